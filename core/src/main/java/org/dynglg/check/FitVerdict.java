package org.dynglg.check;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.model.FitCheck;
import org.dynglg.model.Model;
import org.dynglg.model.Season;
import org.dynglg.problem.Problem;

/**
 * Judges a {@link PredictiveCheck} and words the result. A check fails when its discrepancy is
 * beyond all the replicates' and is also large enough to matter.
 */
final class FitVerdict {
  /**
   * The share of the residuals' variance that a pattern must take, beyond what it takes in the
   * replicates. A model that caught a smaller one would cut the error of its predictions by under
   * 2.5%, and a long record shows such flaws in any model.
   */
  private static final double MATTERS = 0.05;

  /** Memory has one lag. Two more show whether it then fades as the model says. */
  private static final int JUDGED_LAGS = 3;

  private final Problem problem;
  private final Model model;
  private final PredictiveCheck check;

  FitVerdict(Problem problem, PredictiveCheck check) {
    this.problem = problem;
    this.check = check;
    model = problem.model();
  }

  List<FitCheck> checks() {
    FitCheck levels = siteLevels();
    FitCheck memory = memory();
    return List.of(mean(!levels.passed(), !memory.passed()), levels, memory, season());
  }

  private FitCheck mean(boolean levelsLeft, boolean memoryLeft) {
    if (!fails(Patterns::stretchShare, Patterns::stretchShare)) {
      return new FitCheck("mean", true, "The mean follows the data.");
    }
    double[] means = check.realised(Patterns::stretchMeans);
    int worst = largest(means.length, i -> Math.abs(means[i]));
    List<String> times =
        IntStream.range(0, problem.timeCount())
            .filter(t -> PatternFinder.stretch(t, problem.timeCount()) == worst)
            .mapToObj(problem.panel().timeLabels()::get)
            .toList();
    String faster =
        problem.meanDynamics().isLearned()
            ? "a covariate of the mean that explains it"
            : "--discount auto, which lets the mean move faster";
    String remedy;
    if (levelsLeft && !model.hasSiteLevels()) {
      remedy = "Add --site-levels: a model without them moves its mean away to imitate them.";
    } else if (memoryLeft && !model.hasMemory()) {
      remedy = "Add --memory, which carries such spells into forecasts, or " + faster + ".";
    } else {
      remedy = "Add " + faster + ", or --season if it is a cycle.";
    }
    return failure(
        "mean",
        "The mean does not follow the data: from %s to %s it lies %s %s the readings%s. %s",
        times.get(0),
        times.get(times.size() - 1),
        inUnits(Math.abs(means[worst])),
        means[worst] > 0 ? "below" : "above",
        scale(),
        remedy);
  }

  private FitCheck siteLevels() {
    if (!fails(Patterns::siteShare, Patterns::siteShare)) {
      return new FitCheck("site_levels", true, "No site levels are left over.");
    }
    double[] means = check.realised(Patterns::siteMeans);
    int worst = largest(means.length, s -> Math.abs(means[s]));
    return failure(
        "site_levels",
        "Site levels are left over: they make up %.0f%% of how the sites' residuals differ, where"
            + " the model expects %.0f%%. %s stays %s %s the rest%s. %s",
        100 * check.realised(only(Patterns::siteShare))[0],
        100 * check.expected(only(Patterns::siteShare))[0],
        "Site '" + problem.sites().names().get(worst) + "'",
        inUnits(Math.abs(means[worst])),
        means[worst] > 0 ? "above" : "below",
        scale(),
        model.hasSiteLevels()
            ? "The levels are held too near 0: check that site's readings, and any --prior on level_sd."
            : "Add --site-levels.");
  }

  /** How far an autocorrelation lies from the model's, at the lag (from 1) where that is most. */
  private record Misfit(String of, int lag, double realised, double expected, boolean fails) {
    /** An autocorrelation's square is the share of the variance that it predicts. */
    double share() {
      return (realised - expected) * (realised - expected);
    }
  }

  private Misfit misfit(String of, Function<Patterns, double[]> part) {
    double[] expected = check.expected(part);
    Function<double[], Misfit> worst =
        found -> {
          int lags = Math.min(JUDGED_LAGS, found.length);
          int i = largest(lags, k -> Math.abs(found[k] - expected[k]));
          return new Misfit(of, i + 1, found[i], expected[i], false);
        };
    Misfit mean = worst.apply(check.realised(part));
    boolean fails =
        mean.share() >= MATTERS
            && check.isBeyondReplicates(one -> worst.apply(part.apply(one)).share());
    return new Misfit(of, mean.lag(), mean.realised(), mean.expected(), fails);
  }

  private FitCheck memory() {
    List<String> found =
        Stream.of(
                misfit("the network's mean residual", Patterns::regional),
                misfit("a site's departure from the network", Patterns::local))
            .filter(Misfit::fails)
            .map(
                misfit ->
                    String.format(
                        Locale.ROOT,
                        "%s has an autocorrelation of %s at lag %d, where the model expects %s",
                        misfit.of(),
                        correlation(misfit.realised()),
                        misfit.lag(),
                        correlation(misfit.expected())))
            .toList();
    if (found.isEmpty()) {
      return new FitCheck("memory", true, "No memory is left over.");
    }
    String remedy;
    if (!model.hasMemory()) {
      remedy = "Add --memory.";
    } else if (!model.hasSiteLevels()) {
      remedy = "Add --site-levels: without levels the memory has to imitate them.";
    } else {
      remedy =
          "One lag of memory does not capture this, so trust forecasts less beyond one step. A"
              + " covariate of the mean, or --season for a cycle, may explain it.";
    }
    return failure(
        "memory",
        "%s: %s. %s",
        model.hasMemory() ? "The memory does not match the data's" : "Memory is left over",
        String.join("; ", found),
        remedy);
  }

  private FitCheck season() {
    if (!fails(one -> one.cycle().evidence(), one -> one.cycle().share())) {
      return new FitCheck(
          "season", true, "No daily, weekly or yearly cycle shows in what is left.");
    }
    List<Patterns> all = check.realised();
    CycleFinder.Cycle cycle =
        all.get(largest(all.size(), i -> all.get(i).cycle().evidence())).cycle();
    Season found = new Season(cycle.period(), 1);
    String remedy;
    if (model.seasons().stream().anyMatch(season -> hasWave(season, found.period()))) {
      remedy =
          "The mean has that wave, at one size for all sites, and its true size may differ between"
              + " them. Trust long forecasts less, or add a covariate that holds each site's cycle.";
    } else {
      remedy =
          Stream.concat(model.seasons().stream(), Stream.of(found))
              .map(Season::toString)
              .collect(
                  Collectors.joining(
                      ",", model.seasons().isEmpty() ? "Add --season " : "Give --season ", "."));
    }
    return failure(
        "season",
        "A cycle of %s steps is left over: it makes up %.0f%% of the variance of the network's mean"
            + " residual. %s",
        found,
        100 * check.realised(only(one -> one.cycle().share()))[0],
        remedy);
  }

  /** Whether one of a season's harmonics has a period, as nearly as 52 is to 52.18. */
  private static boolean hasWave(Season season, double period) {
    return IntStream.rangeClosed(1, season.harmonics())
        .anyMatch(h -> Math.abs(season.period() / h / period - 1) < 0.01);
  }

  private boolean fails(ToDoubleFunction<Patterns> discrepancy, ToDoubleFunction<Patterns> share) {
    return check.realised(only(share))[0] - check.expected(only(share))[0] >= MATTERS
        && check.isBeyondReplicates(discrepancy);
  }

  private static Function<Patterns, double[]> only(ToDoubleFunction<Patterns> number) {
    return patterns -> new double[] {number.applyAsDouble(patterns)};
  }

  private static int largest(int count, IntToDoubleFunction size) {
    return IntStream.range(0, count)
        .boxed()
        .max(Comparator.comparingDouble(size::applyAsDouble))
        .orElseThrow();
  }

  private static FitCheck failure(String name, String format, Object... values) {
    return new FitCheck(name, false, String.format(Locale.ROOT, format, values));
  }

  /** A difference on the scaled problem, in the transformed response's units and to two digits. */
  private String inUnits(double difference) {
    return new BigDecimal(difference * problem.responseScale().spread(), new MathContext(2))
        .toPlainString();
  }

  private String scale() {
    return switch (model.transform()) {
      case NONE -> "";
      case LOG -> ", on the log scale";
      case SQRT -> ", on the square-root scale";
    };
  }

  /** To two places, and never -0.00. */
  private static String correlation(double value) {
    return BigDecimal.valueOf(Math.round(100 * value), 2).toPlainString();
  }
}
