package org.dynglg.report.page;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.diagnostics.Summary;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.io.draws.DrawSet;

/** The convergence part of the report, for any sampler's draws. */
public final class DrawsReport {
  /** How such a page begins, and no other. */
  public static final String START = "<!doctype html>\n<!-- dynglg diagnose -->";

  private static final int NAMED_FILES = 3;

  private DrawsReport() {}

  /**
   * Writes the page.
   *
   * @param sources the files or the run that the draws came from
   * @param thinning the advice on burn-in and thinning, as checked on every variable
   */
  public static void write(
      List<Path> sources,
      DrawSet set,
      List<Summary> summaries,
      Verdict verdict,
      List<String> thinning,
      Path file)
      throws IOException {
    ConvergenceSection convergence = new ConvergenceSection(set, summaries, verdict);
    Data data =
        new Data()
            .child(
                "verdict",
                convergence.verdict().texts("advice", verdict.converged() ? List.of() : thinning))
            .texts("warnings", set.notices())
            .child(
                "convergence",
                convergence
                    .data()
                    .child("thinning", ConvergenceSection.thinning(thinning, set.count())));
    List<String> named = sources.stream().limit(NAMED_FILES).map(Path::toString).toList();
    int more = sources.size() - named.size();
    String subtitle = String.join(", ", named) + (more > 0 ? " and " + more + " more" : "");
    new Page("diagnose", "Convergence of the chains", subtitle, convergence.headline(), data)
        .write(file);
  }
}
