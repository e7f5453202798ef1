package org.dynglg.io.draws;

import static org.dynglg.io.summary.SummaryTable.ess;
import static org.dynglg.io.summary.SummaryTable.rhat;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.diagnostics.Thinning;
import org.dynglg.diagnostics.Verdict;

/** The burn-in and thinning to use, or what is still needed, in plain words. */
public final class ThinningText {
  /** Beyond this R-hat the chains sample different things, and no length can be foreseen. */
  private static final double FAR_APART = 1.1;

  private ThinningText() {}

  /** The advice, for a choice made after so many draws of each chain had been dropped already. */
  public static List<String> lines(Thinning thinning, int dropped) {
    Verdict kept = thinning.verdict();
    String target = "For a bulk ESS of " + ess(kept.targetEss()) + ": ";
    int burnIn = dropped + thinning.burnIn();
    if (kept.converged()) {
      return List.of(
          target
              + "burn-in %s, thin %s. That keeps %s draws of each chain."
                  .formatted(burnIn, thinning.interval(), thinning.kept()),
          "They meet the target, with least bulk ESS %s and largest R-hat %s."
              .formatted(ess(kept.minEssBulk()), rhat(kept.maxRhat())));
    }
    if (kept.moreDraws().isEmpty()) {
      return List.of(target + remedy(kept));
    }
    long more = kept.moreDraws().getAsLong();
    List<String> lines = new ArrayList<>();
    lines.add(
        target
            + "about %s more draws are needed in each chain, with burn-in %s and no thinning."
                .formatted(roundUp(more), burnIn));
    if (kept.maxRhat() > FAR_APART) {
      lines.add(
          "The chains disagree so much that this is a guess. Look at their traces for separate"
              + " modes or a drift.");
    }
    return lines;
  }

  private static String remedy(Verdict kept) {
    if (!kept.nonFiniteVariables().isEmpty()) {
      return "no burn-in removes the values that are not finite. Find their cause, or leave"
          + " those columns out.";
    }
    if (!kept.stuckChains().isEmpty()) {
      return "more draws of a stuck chain will not help. Find why it stopped, and run it again.";
    }
    return kept.slowVariables().isEmpty()
        ? "nothing varies, so there is nothing to measure. Check that these are the right draws."
        : "many more draws are needed; these are too few to say how many.";
  }

  /** Up to two significant digits, which is all that the estimate is worth. */
  private static long roundUp(long count) {
    long unit = 1;
    while (count / unit >= 100) {
      unit *= 10;
    }
    return (count + unit - 1) / unit * unit;
  }
}
