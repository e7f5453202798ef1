package org.dynglg.check;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dynglg.filter.FilteredState;
import org.dynglg.kernel.Small;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.work.Blocks;

/**
 * Forecasts of the last fitted times, each from the responses before it, on the scaled problem. θ,
 * the gaps and the time's own variance factor are forecast. All other parameters are one draw's,
 * which has seen those times, so this flatters the model a little. With neighbours the gaps are the
 * draw's too.
 *
 * @param first the first time that is forecast
 * @param network the mean over the sites observed at each time
 * @param sites each fitted site, with NaN at its gaps
 */
public record OneStepForecasts(int first, Series network, Series[] sites) {
  /**
   * What happened at each time from the first, and what was forecast.
   *
   * @param reach half the width of the central 95% interval
   * @param persistence the latest earlier reading; for a site that has none, the network's
   */
  public record Series(double[] observed, double[] mean, double[] reach, double[] persistence) {
    private Series(int count) {
      this(unknown(count), unknown(count), unknown(count), unknown(count));
    }

    private static double[] unknown(int count) {
      double[] values = new double[count];
      Arrays.fill(values, Double.NaN);
      return values;
    }
  }

  /** Those of the last {@code count} times, fewer than all; empty if the draw cannot be used. */
  public static Optional<OneStepForecasts> at(Problem problem, Parameters x, int count) {
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    Optional<OneStepModel> model =
        Double.isNaN(likelihood.value(x))
            ? Optional.empty()
            : OneStepModel.of(problem, x, likelihood);
    if (model.isEmpty()) {
      return Optional.empty();
    }
    IntFunction<FilteredState> filtered;
    if (problem.model().hasAdditions()) {
      filtered = likelihood.lagged()::filtered;
    } else {
      FilteredState[] states =
          FilteredState.atEveryTime(
              problem.meanDynamics(), likelihood.independent().grams(), x.delta1);
      if (states.length == 0) {
        return Optional.empty();
      }
      filtered = t -> states[t];
    }
    Series[] sites = new Series[problem.siteCount()];
    Arrays.setAll(sites, s -> new Series(count));
    var forecasts = new OneStepForecasts(problem.timeCount() - count, new Series(count), sites);
    Filler filler = new Filler(problem, x, model.get());
    for (int t = 0; t < problem.timeCount(); t++) {
      if (t >= forecasts.first) {
        filler.fill(
            forecasts, t, new OneStepLaw(problem, x, model.get(), t, filtered.apply(t - 1)));
      }
      filler.remember(t);
    }
    return Optional.of(forecasts);
  }

  /** Adds the innovation to each time's law, and keeps the latest readings. */
  private static final class Filler {
    private final Problem problem;
    private final OneStepModel model;
    private final NextTimeFactor timeFactor;
    private final double[] latest;
    private double latestMean = Double.NaN;

    Filler(Problem problem, Parameters x, OneStepModel model) {
      this.problem = problem;
      this.model = model;
      timeFactor = new NextTimeFactor(problem, x);
      latest = Series.unknown(problem.siteCount());
    }

    private int[] observed(int t) {
      return IntStream.range(0, latest.length).filter(s -> problem.isObserved(t, s)).toArray();
    }

    void remember(int t) {
      int[] seen = observed(t);
      Arrays.stream(seen).forEach(s -> latest[s] = problem.response(t, s));
      latestMean = Arrays.stream(seen).mapToDouble(s -> latest[s]).average().orElse(latestMean);
    }

    void fill(OneStepForecasts forecasts, int t, OneStepLaw law) {
      int[] seen = observed(t);
      for (int s : seen) {
        average(new int[] {s}, t, law, forecasts.sites[s], t - forecasts.first);
      }
      if (seen.length > 0) {
        average(seen, t, law, forecasts.network, t - forecasts.first);
      }
    }

    /** Writes place i of the series of the mean over some sites. */
    private void average(int[] sites, int t, OneStepLaw law, Series series, int i) {
      double weight = 1.0 / sites.length;
      double[] loading = new double[law.loadings[0].length];
      double[] design = new double[problem.meanSize()];

      series.observed[i] = 0;
      series.mean[i] = 0;
      series.persistence[i] = 0;
      for (int s : sites) {
        series.observed[i] += weight * problem.response(t, s);
        series.mean[i] += weight * law.mean[s];
        series.persistence[i] += weight * (Double.isNaN(latest[s]) ? latestMean : latest[s]);
        Small.addMultiple(weight, law.loadings[s], loading);
        Small.addMultiple(weight, law.design[s], design);
      }
      OneStepModel.Variance innovation = model.ofMean(sites);
      series.reach[i] =
          timeFactor.reach(
              law.variance(loading, design) + innovation.steady(),
              innovation.scaled() * ProcessCovariance.timeScale(timeFactor.expected(t)));
    }
  }
}
