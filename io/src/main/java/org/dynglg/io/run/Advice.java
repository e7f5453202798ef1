package org.dynglg.io.run;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.io.summary.SamplerText;
import org.dynglg.model.Sampler;
import org.dynglg.parallel.Ridges;

/** What to try when a run has not converged, or has had divergences. */
public final class Advice {
  /** Beyond this R-hat the chains are in different places, and not merely short. */
  private static final double DISAGREEMENT = 1.1;

  private Advice() {}

  /** The suggestions, the simplest first; none for a run that has converged without divergences. */
  public static List<String> of(RunFolder run) {
    List<String> advice = new ArrayList<>(toConverge(run));
    SamplerText.divergenceAdvice(run.fit()).ifPresent(advice::add);
    return advice;
  }

  private static List<String> toConverge(RunFolder run) {
    Fit fit = run.fit();
    Verdict verdict = fit.verdict();
    if (verdict.converged()) {
      return List.of();
    }
    if (run.isPart()) {
      return List.of("These are only some of the run's chains. Join them with 'dynglg merge'.");
    }
    if (Ridges.aloneMissTheTarget(fit.settings().sampler(), fit.verdict(), fit.layout())) {
      return List.of(Ridges.EXPLANATION);
    }
    List<String> advice = new ArrayList<>();
    if (!verdict.nonFiniteVariables().isEmpty()) {
      advice.add("Look for wild values with 'dynglg check', and narrow any very wide --prior.");
    } else {
      advice.add("Draw more, keeping what is there: " + longer(run, verdict));
    }
    if (fit.settings().sampler() == Sampler.PAPER) {
      advice.add(
          "Leave out --sampler paper. On large data it never mixes in sigma2, lambda1, lambda2 and"
              + " eta's intercept, and the default sampler is much faster in the rest.");
      return advice;
    }
    // A short run says little about how well the chains mix.
    if (verdict.draws() < 200) {
      return advice;
    }
    if (!verdict.stuckChains().isEmpty() || verdict.maxRhat() > DISAGREEMENT) {
      advice.add(
          "The chains disagree. Fit again with a longer --warmup, and compare their traces in the"
              + " report: the posterior may have several modes.");
    }
    if (verdict.minEssBulk() < 0.05 * verdict.chains() * verdict.draws()) {
      List<String> slowest =
          verdict.slowVariables().stream()
              .limit(3)
              .map(v -> fit.layout().name(v).replaceAll("\\[.*", ""))
              .toList();
      // A slow nugget drags the other variances along with it.
      (slowest.contains("tau2") ? List.of("tau2") : slowest)
          .stream().map(Advice::cause).distinct().forEach(advice::add);
    }
    return advice;
  }

  private static String longer(RunFolder run, Verdict verdict) {
    RunSettings settings = run.fit().settings();
    long needed = verdict.draws() + verdict.moreDraws().orElse(verdict.draws());
    // A limit costs nothing unless it is reached, so it can be generous.
    long limit = Math.min(100_000_000, Math.min(2 * needed, 10L * verdict.draws()));
    int usual = settings.withDefaultLength().drawLimit();
    return run.resumeCommand()
        + (limit <= usual
            ? " --target-ess " + settings.targetEss()
            : " --max-draws " + (limit + 99) / 100 * 100);
  }

  private static String cause(String family) {
    return switch (family) {
      case "tau2" ->
          "The data say little about the nugget. Try --no-nugget, or a firmer --prior for tau2.";
      case "phi", "alpha", "scale2", "sigma2" ->
          "The variance and the range trade off. Try --discount auto, --correlation exponential,"
              + " or a firmer --prior for phi.";
      case "nu1", "gamma", "beta", "lambda1", "site_factor" ->
          "The variance over space is weakly determined. Try a model without it (Dyn or CovDyn),"
              + " or a firmer --prior for nu1 and gamma.";
      case "nu2", "lambda2", "time_factor", "eta" ->
          "The variance over time is weakly determined. Try fewer --time-variance covariates, a"
              + " model without it (GLG), or a firmer --prior for nu2.";
      default ->
          "The mean is weakly determined. Try fewer --mean covariates, or a --discount nearer 1.";
    };
  }
}
