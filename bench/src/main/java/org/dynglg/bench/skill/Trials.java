package org.dynglg.bench.skill;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.Fit;
import org.dynglg.Fitting;
import org.dynglg.Predictor;
import org.dynglg.RunSettings;
import org.dynglg.baseline.Baselines;
import org.dynglg.baseline.Rule;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.forward.Origins;
import org.dynglg.forward.RollingForecasts;
import org.dynglg.model.Model;
import org.dynglg.parallel.Pool;
import org.dynglg.prediction.Marginals;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.problem.Problem;
import org.hipparchus.distribution.continuous.NormalDistribution;

/** One model's attempts at the tasks on one data set. */
final class Trials {
  static final int HORIZON = 7;

  /** The posterior draws that are filtered forward: twice a comparison's, for less noise. */
  private static final int FILTERS = 100;

  private final Panel panel;
  private final Model model;
  private final RunSettings settings;
  private final Pool pool;
  private boolean converged = true;

  Trials(Panel panel, Model model, RunSettings settings, Pool pool) {
    this.panel = panel;
    this.model = model;
    this.settings = settings;
    this.pool = pool;
  }

  /** Whether every fit so far has converged. */
  boolean converged() {
    return converged;
  }

  Fit fit(Panel training) {
    Fit fit = Fitting.fit(Problem.of(training, model), settings, pool);
    converged &= fit.converged();
    return fit;
  }

  /** Predicts all readings of some sites. A listed site with no reading may not be in the panel. */
  Tally sites(List<List<String>> rows) {
    List<String> names = panel.sites().names();
    Set<String> held = new HashSet<>(rows.stream().map(row -> row.get(0)).toList());
    return interpolate((t, s) -> held.contains(names.get(s)));
  }

  /** Predicts the readings at some sites and dates, every one of which must be there. */
  Tally gaps(List<List<String>> rows) {
    Set<List<String>> held = new HashSet<>(rows);
    Tally tally =
        interpolate(
            (t, s) ->
                held.contains(List.of(panel.sites().names().get(s), panel.timeLabels().get(t))));
    if (tally.cells() != held.size()) {
      throw new InputException(
          "The data have only %s of the %s listed readings. See bench/skill/README.md for their source."
              .formatted(tally.cells(), held.size()));
    }
    return tally;
  }

  private Tally interpolate(BiPredicate<Integer, Integer> held) {
    Panel training =
        Panel.of(
                panel.sites(), table((t, s) -> held.test(t, s) ? Double.NaN : panel.response(t, s)))
            .withTimeLabels(panel.timeLabels());
    for (String name : panel.covariateNames()) {
      training = training.withCovariate(name, table((t, s) -> panel.covariate(name, t, s)));
    }
    Tally tally = new Tally();
    predict(fit(training), held, tally);
    return tally;
  }

  private double[][] table(ToDoubleBiFunction<Integer, Integer> value) {
    double[][] table = new double[panel.times()][panel.sites().size()];
    for (int t = 0; t < table.length; t++) {
      int time = t;
      Arrays.setAll(table[t], s -> value.applyAsDouble(time, s));
    }
    return table;
  }

  private boolean isRead(int t, int site) {
    return !Double.isNaN(panel.response(t, site));
  }

  private void predict(Fit fit, BiPredicate<Integer, Integer> wanted, Tally tally) {
    Query query =
        new Query(fit.problem(), Request.of(panel, 0, wanted.and(this::isRead)))
            .requireComplete("These are not the benchmark's data.");
    if (query.cells() == 0) {
      return;
    }
    Predictor predictor = fit.predictor().withQuantiles(Tally.PROBABILITIES);
    predictor
        .marginals(query, predictor.ensemble(pool))
        .run(
            (site, rows) -> {
              for (int i = 0; i < rows.length; i++) {
                tally.add(
                    panel.response(query.times(site)[i], site),
                    Arrays.copyOfRange(rows[i], Marginals.QUANTILES, rows[i].length));
              }
            });
  }

  /** The number of times up to the last reading. */
  private int end() {
    int end = panel.times();
    for (; end > 0; end--) {
      int t = end - 1;
      if (IntStream.range(0, panel.sites().size()).anyMatch(s -> isRead(t, s))) {
        break;
      }
    }
    return end;
  }

  /**
   * Forecasts from the last origins, with a tally for each horizon. A site that opened after a fit
   * is forecast as a new one from that fit's last time, so that no reading is left out.
   */
  List<Tally> ahead(int origins, boolean refit) {
    List<Tally> tallies = Stream.generate(Tally::new).limit(HORIZON).toList();
    Panel truth = panel.timeRange(0, end());
    for (Origins run : Origins.last(origins, truth.times(), refit)) {
      Fit fit = fit(truth.timeRange(0, run.fitted()));
      new RollingForecasts(fit.problem(), truth, run.count(), HORIZON)
          .run(
              fit.predictor().withDraws(FILTERS).ensemble(pool),
              forecast -> {
                Tally tally = tallies.get(forecast.horizon() - 1);
                for (int j = 0; j < forecast.observed().length; j++) {
                  tally.addSamples(forecast.observed()[j], forecast.samples()[j]);
                }
              });
      for (int step = 0; step < HORIZON; step++) {
        int first = run.fitted() + step;
        predict(
            fit,
            (t, s) ->
                t >= first
                    && t < first + run.count()
                    && !fit.sites().contains(panel.sites().names().get(s)),
            tallies.get(step));
      }
    }
    return tallies;
  }

  /** A baseline on the cells of {@link #ahead}, trained on the times before them all. */
  Tally baseline(Rule rule, int origins, int horizon) {
    int end = end();
    Baselines baselines = new Baselines(panel, model.transform(), end - origins);
    double[] deviates =
        Arrays.stream(Tally.PROBABILITIES)
            .map(new NormalDistribution()::inverseCumulativeProbability)
            .toArray();
    Tally tally = new Tally();
    for (int t = end - origins + horizon - 1; t < end; t++) {
      for (int s = 0; s < panel.sites().size(); s++) {
        if (isRead(t, s)) {
          Baselines.Law law = baselines.predict(rule, t - horizon, t, s);
          tally.add(
              panel.response(t, s),
              Arrays.stream(deviates).map(z -> baselines.quantile(law, z)).toArray());
        }
      }
    }
    return tally;
  }
}
