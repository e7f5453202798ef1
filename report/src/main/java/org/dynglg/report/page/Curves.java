package org.dynglg.report.page;

import org.dynglg.Fit;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.spatial.Nugget;

/**
 * The curves that join several variables, and so cannot be had from the summaries.
 *
 * @param deviation the standard deviation over time of a residual, or with memory of its new part,
 *     where the site and noise factors are 1
 * @param drift η's intercept less its mean over time, which unlike its level the data identify
 * @param correlation the process's correlation at equal steps from 0 to {@code width}
 * @param draws how many draws are behind them
 */
record Curves(Band deviation, Band drift, Band correlation, double width, int draws) {
  private static final int MOST_DRAWS = 400;

  /** Draws are taken in aligned runs of this many, since neighbours come from the disk together. */
  private static final int RUN = 8;

  private static final int DISTANCES = 61;

  static Curves of(Fit fit, Stride times) {
    Draws all = fit.allDraws();
    Variables layout = fit.layout();
    int factors = layout.start("time_factor");
    int eta = layout.start("eta");
    int nugget = layout.start("tau2");
    int shape = layout.start("alpha");
    boolean scaledNugget = Nugget.isScaled(fit.model());
    long total = (long) all.chains() * all.length();
    int count = (int) Math.min(total, MOST_DRAWS);
    double width = fit.problem().width();
    double[][] deviations = new double[factors < 0 ? 1 : times.count()][count];
    double[][] drifts = new double[eta < 0 ? 0 : times.count()][count];
    double[][] correlations = new double[DISTANCES][count];
    double[] row = new double[layout.width()];
    for (int i = 0; i < count; i++) {
      long first = (i - i % RUN) * total / count;
      long position = first - (total > 2L * count ? first % all.length() % RUN : 0) + i % RUN;
      all.row((int) (position / all.length()), (int) (position % all.length()), row);
      double scale2 = row[layout.start("scale2")];
      double tau2 = nugget < 0 ? 0 : row[nugget];
      for (int t = 0; t < deviations.length; t++) {
        double factor = factors < 0 ? 1 : row[factors + t * times.step()];
        deviations[t][i] =
            Math.sqrt(scale2 * factor * factor + tau2 * (scaledNugget ? factor * factor : 1));
      }
      double level = eta < 0 ? 0 : mean(row, eta, fit.problem().timeCount());
      for (int t = 0; t < drifts.length; t++) {
        drifts[t][i] = row[eta + t * times.step()] - level;
      }
      double phi = row[layout.start("phi")];
      double alpha = shape < 0 ? 1 : row[shape];
      for (int d = 0; d < DISTANCES; d++) {
        correlations[d][i] = fit.model().correlation().at(width * d / (DISTANCES - 1), phi, alpha);
      }
    }
    return new Curves(
        Band.ofDraws(deviations), Band.ofDraws(drifts), Band.ofDraws(correlations), width, count);
  }

  /** The mean of {@code count} values, from a position on. */
  static double mean(double[] values, int from, int count) {
    double sum = 0;
    for (int i = from; i < from + count; i++) {
      sum += values[i];
    }
    return sum / count;
  }
}
