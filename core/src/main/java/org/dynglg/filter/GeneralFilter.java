package org.dynglg.filter;

import static org.dynglg.kernel.Small.apply;
import static org.dynglg.kernel.Small.dot;
import static org.dynglg.kernel.Small.sandwich;
import static org.dynglg.kernel.Small.timesTransposed;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Dynamics;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * The forward pass of {@link MatrixFilter} and its gradient, step for step, on flat arrays and
 * without allocation. It serves any G, with discounting or a given W.
 */
final class GeneralFilter extends StateFilter {
  private final double[][] g;
  private final double[][] gTransposed;
  private final BackwardSampler backward;

  // By time: a, R, A, r, T, C and m.
  private final double[][] priorMeans;
  private final double[][][] priorCovariances;
  private final double[][][] precisions;
  private final double[][] residuals;
  private final double[][][] shrinkages;
  private final double[][][] covariances;
  private final double[][] means;

  // The derivatives of -2 ln L with respect to m, C, a and r.
  private final double[] meanBar;
  private final double[][] covarianceBar;
  private final double[] priorMeanBar;
  private final double[] residualBar;

  private final double[] vector;
  private final double[][] first;
  private final double[][] second;

  GeneralFilter(Dynamics dynamics, int times) {
    super(dynamics, times);
    g = dynamics.transition();
    gTransposed = Small.transpose(g, new double[p][p]);
    backward = new BackwardSampler(dynamics);
    priorMeans = new double[times][p];
    priorCovariances = new double[times][p][p];
    precisions = new double[times][p][p];
    residuals = new double[times][p];
    shrinkages = new double[times][p][p];
    covariances = new double[times][p][p];
    means = new double[times][p];
    meanBar = new double[p];
    covarianceBar = new double[p][p];
    priorMeanBar = new double[p];
    residualBar = new double[p];
    vector = new double[p];
    first = new double[p][p];
    second = new double[p][p];
  }

  @Override
  public double filter(Grams grams, double delta) {
    discount = dynamics.isDiscounted() ? delta : 1;
    failedAt = -1;
    Arrays.fill(vector, dynamics.initialMean());
    Small.setDiagonal(second, dynamics.initialVariance());
    double deviance = 0;
    for (int t = 0; t < times; t++) {
      evolve(t, t == 0 ? vector : means[t - 1], t == 0 ? second : covariances[t - 1]);
      deviance += update(t, grams);
      if (!Double.isFinite(deviance)) {
        failedAt = t;
        return Double.NaN;
      }
    }
    return -deviance / 2;
  }

  private void evolve(int t, double[] mean, double[][] covariance) {
    double[][] prior = priorCovariances[t];
    apply(g, mean, priorMeans[t]);
    sandwich(g, covariance, first, prior);
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        prior[i][j] = prior[i][j] / discount + dynamics.covariance()[i][j];
      }
    }
  }

  private double update(int t, Grams grams) {
    double[] a = priorMeans[t];
    double[] r = residuals[t];
    double[][] precision = precisions[t];
    double[][] c = covariances[t];
    double deviance = grams.entry(0, 0)[t];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        precision[i][j] = grams.entry(i + 1, j + 1)[t];
      }
      double b = grams.entry(i + 1, 0)[t];
      r[i] = b - dot(precision[i], a);
      deviance -= a[i] * (b + r[i]);
    }
    timesTransposed(priorCovariances[t], precision, first);
    for (int i = 0; i < p; i++) {
      first[i][i] += 1;
    }
    deviance += Small.invert(first, shrinkages[t]);
    timesTransposed(shrinkages[t], priorCovariances[t], c);
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < i; j++) {
        c[i][j] = (c[i][j] + c[j][i]) / 2;
        c[j][i] = c[i][j];
      }
    }
    for (int i = 0; i < p; i++) {
      double step = dot(c[i], r);
      means[t][i] = a[i] + step;
      deviance -= r[i] * step;
    }
    return deviance;
  }

  /** Reverse-mode differentiation of the forward pass. */
  @Override
  public double gradient(Grams moments) {
    Arrays.fill(meanBar, 0);
    Small.setDiagonal(covarianceBar, 0);
    Arrays.fill(moments.entry(0, 0), 1);
    double derivative = 0;
    for (int t = times - 1; t >= 0; t--) {
      reverseUpdate(t, moments);
      for (int i = 0; i < p; i++) {
        for (int j = 0; j < p; j++) {
          covarianceBar[i][j] /= discount;
          derivative += covarianceBar[i][j] * priorCovariances[t][i][j] / 2;
        }
      }
      apply(gTransposed, priorMeanBar, meanBar);
      sandwich(gTransposed, covarianceBar, first, covarianceBar);
    }
    return dynamics.isLearned() ? derivative : 0;
  }

  /** Writes M_t, and turns the derivatives for (m, C) into those for (a, R). */
  private void reverseUpdate(int t, Grams moments) {
    double[] a = priorMeans[t];
    double[] r = residuals[t];
    double[][] c = covariances[t];
    for (int i = 0; i < p; i++) {
      vector[i] = meanBar[i] - 2 * r[i];
      for (int j = 0; j < p; j++) {
        covarianceBar[i][j] += (meanBar[i] * r[j] + r[i] * meanBar[j]) / 2 - r[i] * r[j];
      }
    }
    apply(c, vector, residualBar);
    sandwich(c, covarianceBar, first, second);
    for (int i = 0; i < p; i++) {
      priorMeanBar[i] = vector[i] - dot(precisions[t][i], residualBar);
      moments.entry(i + 1, 0)[t] = residualBar[i] / 2 - a[i];
      for (int j = 0; j <= i; j++) {
        double cross = (residualBar[i] * a[j] + a[i] * residualBar[j]) / 2;
        moments.entry(i + 1, j + 1)[t] = c[i][j] + a[i] * a[j] - second[i][j] - cross;
      }
    }
    sandwich(Small.transpose(shrinkages[t], second), covarianceBar, first, covarianceBar);
    timesTransposed(precisions[t], second, first);
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        covarianceBar[i][j] += (first[i][j] + first[j][i]) / 2;
      }
    }
  }

  @Override
  public void sample(RandomGenerator random, double[][] states) {
    backward.sample(discount, precisions, residuals, means, random, states);
  }

  FilteredState filtered(int t) {
    return new FilteredState(means[t], covariances[t]);
  }

  @Override
  public double[] lastMean() {
    return means[times - 1].clone();
  }

  @Override
  public MatrixStore<Double> lastCovariance() {
    return matrix(covariances[times - 1]);
  }
}
