package org.dynglg.io.summary;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.Fit;
import org.dynglg.model.FitCheck;

/** The verdict on a fit in plain words. */
public final class FitCheckText {
  private FitCheckText() {}

  /** The verdict, and then a line for each check if any failed. */
  public static List<String> lines(Fit fit) {
    List<String> lines = new ArrayList<>(List.of(headline(fit)));
    if (!fit.checks().stream().allMatch(FitCheck::passed)) {
      fit.checks()
          .forEach(
              check -> lines.add((check.passed() ? "  ok    " : "  FAIL  ") + check.message()));
    }
    return lines;
  }

  /** The verdict in one line. */
  public static String headline(Fit fit) {
    List<FitCheck> checks = fit.checks();
    long failed = checks.stream().filter(check -> !check.passed()).count();
    if (checks.isEmpty()) {
      return "Fit not checked: the fitted covariance is singular.";
    }
    String verdict =
        failed == 0
            ? "Fit checks passed: the mean follows the data, and no site levels, memory or cycle"
                + " are left over."
            : "Poor fit: %s of %s checks fail%s, so predictions may be biased or needlessly wide."
                .formatted(failed, checks.size(), failed == 1 ? "s" : "");
    return fit.converged() ? verdict : verdict + " This is provisional until the run converges.";
  }
}
