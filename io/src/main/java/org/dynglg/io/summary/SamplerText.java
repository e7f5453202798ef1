package org.dynglg.io.summary;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dynglg.Fit;
import org.dynglg.model.Sampler;
import org.dynglg.sampler.ChainReport;

/**
 * What the default sampler's draws cannot show by themselves, in plain words: its divergent
 * trajectories, and that its chains share one search for modes. Neither changes the verdict.
 */
public final class SamplerText {
  private SamplerText() {}

  /** Whether any trajectory is known to have diverged, even if not all of them were counted. */
  public static boolean anyDiverged(Fit fit) {
    return fit.reports().stream().anyMatch(report -> report.divergences() > 0);
  }

  /** How many trajectories diverged; nothing for the paper's sampler, which has none. */
  public static Optional<String> divergences(Fit fit) {
    if (fit.settings().sampler() == Sampler.PAPER) {
      return Optional.empty();
    }
    long watched = fit.reports().stream().mapToLong(ChainReport::trajectories).sum();
    long diverged = fit.reports().stream().mapToLong(ChainReport::divergences).sum();
    if (watched == 0) {
      return Optional.of("Divergences: not counted by the earlier release that made these draws.");
    }
    String count = "Divergences: %s of %s trajectories".formatted(diverged, watched);
    return Optional.of(
        fit.divergences().isPresent()
            ? count + " after warm-up."
            : count + ". An earlier release made the other draws, and did not count theirs.");
  }

  /** What to try about divergences, if there were any. */
  public static Optional<String> divergenceAdvice(Fit fit) {
    if (!anyDiverged(fit)) {
      return Optional.empty();
    }
    // These shape the posterior as they near zero, where its curvature changes fastest.
    List<String> variances =
        Stream.of("nu1", "nu2", "tau2").filter(fit.variables()::contains).toList();
    return Optional.of(
        "A divergence marks a region that the chains may visit too rarely, which more draws will"
            + " not mend. Fit again with a longer --warmup, and see whether the estimates move. If"
            + " divergences remain, try a firmer --prior for "
            + (variances.isEmpty() ? "phi" : String.join(" or ", variances))
            + ", or a simpler model.");
  }

  /**
   * What R-hat cannot show; nothing for the paper's sampler or neighbours: their chains start
   * apart.
   */
  public static Optional<String> sharedSearch(Fit fit) {
    return fit.settings().sampler() == Sampler.PAPER || fit.problem().isApproximate()
        ? Optional.empty()
        : Optional.of(
            "All chains start from one search for modes, so R-hat cannot show a mode that it"
                + " missed. To check, fit again with another --seed and compare.");
  }
}
