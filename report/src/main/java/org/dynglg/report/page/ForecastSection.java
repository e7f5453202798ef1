package org.dynglg.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dynglg.check.OneStepForecasts;
import org.dynglg.check.OneStepForecasts.Series;
import org.dynglg.io.time.Timeline;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;

/** One-step forecasts of the last fitted times against what happened, and against persistence. */
final class ForecastSection {
  /** Two months of days, in which single days can still be told apart. */
  private static final int MOST_TIMES = 60;

  /** The sites that the reader can choose from. The errors are those of all. */
  private static final int MOST_SITES = 150;

  private ForecastSection() {}

  /** The section at one draw; empty if that cannot be used. */
  static Optional<Data> of(Problem problem, Parameters x, Timeline timeline) {
    // The first half is left to the filter, which starts from a vague prior.
    int count = Math.min(MOST_TIMES, problem.timeCount() / 2);
    return OneStepForecasts.at(problem, x, count)
        .flatMap(forecasts -> of(problem, forecasts, timeline));
  }

  private static Optional<Data> of(Problem problem, OneStepForecasts all, Timeline timeline) {
    Scale scale = problem.responseScale();
    List<Data> sites = new ArrayList<>();
    Stride offered = Stride.of(problem.siteCount(), MOST_SITES);
    for (int i = 0; i < offered.count(); i++) {
      int s = i * offered.step();
      if (Errors.of(all.sites()[s]).count() > 0) {
        sites.add(series(all.sites()[s], scale).text("name", problem.sites().names().get(s)));
      }
    }
    if (sites.isEmpty()) {
      return Optional.empty();
    }
    Stride times = new Stride(1, problem.timeCount() - all.first());
    return Optional.of(
        new Data()
            .child("times", Axes.times(timeline, times, i -> all.first() + i))
            .child("errors", Errors.of(all.sites()).data(scale))
            .child("network", series(all.network(), scale))
            .children("sites", sites)
            .number("siteStep", offered.step()));
  }

  private static Data series(Series series, Scale scale) {
    Band band = new Band(series.mean().length);
    for (int i = 0; i < series.mean().length; i++) {
      double mean = scale.invert(series.mean()[i]);
      double reach = scale.spread() * series.reach()[i];
      band.set(i, mean - reach, mean, mean + reach);
    }
    return band.data()
        .plotted("observed", Arrays.stream(series.observed()).map(scale::invert).toArray())
        .plotted("persistence", Arrays.stream(series.persistence()).map(scale::invert).toArray())
        .child("errors", Errors.of(series).data(scale));
  }

  /** Sums of the two forecasts' absolute errors, over the readings that both have forecast. */
  record Errors(int count, double model, double persistence, int covered) {
    static Errors of(Series... all) {
      int count = 0;
      double model = 0;
      double persistence = 0;
      int covered = 0;
      for (Series series : all) {
        for (int i = 0; i < series.mean().length; i++) {
          if (!Double.isNaN(series.persistence()[i])) {
            double error = Math.abs(series.observed()[i] - series.mean()[i]);
            count++;
            model += error;
            persistence += Math.abs(series.observed()[i] - series.persistence()[i]);
            covered += error <= series.reach()[i] ? 1 : 0;
          }
        }
      }
      return new Errors(count, model, persistence, covered);
    }

    Data data(Scale scale) {
      return new Data()
          .number("count", count)
          .number("model", scale.spread() * model / count)
          .number("persistence", scale.spread() * persistence / count)
          .number("coverage", (double) covered / count);
    }
  }
}
