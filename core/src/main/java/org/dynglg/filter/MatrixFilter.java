package org.dynglg.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.problem.Dynamics;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/**
 * Forward filtering and backward sampling (Carter and Kohn, 1994; Frühwirth-Schnatter, 1994) on
 * ojAlgo's matrices, for every G and W. This is the statement of the method; the other filters are
 * its fast forms, and the tests hold them to it.
 *
 * <p>The symbols are West and Harrison's (1997, chapter 4). The data of a time enter through A = F
 * V⁻¹ F' and b = F V⁻¹ z, so that no n by n matrix is needed:
 *
 * <pre>
 * prior       a = G m_{t-1}     R = G C_{t-1} G' / δ,  or  G C_{t-1} G' + W
 * posterior   T = (I + R A)⁻¹   C_t = T R     r = b - A a     m_t = a + C_t r
 * density     -2 ln L_t = z'V⁻¹z - a'(b + r) - r' C_t r - ln|T|
 * </pre>
 *
 * Neither R nor A is inverted, so G, W and the design may each be singular.
 */
final class MatrixFilter extends StateFilter {
  /** One time of the forward pass: a, R, A, r, T, m_t and C_t, and -2 ln L_t. */
  private record Step(
      MatrixStore<Double> priorMean,
      MatrixStore<Double> priorCovariance,
      MatrixStore<Double> precision,
      MatrixStore<Double> residual,
      MatrixStore<Double> shrinkage,
      MatrixStore<Double> mean,
      MatrixStore<Double> covariance,
      double deviance) {}

  private final MatrixStore<Double> g;
  private final MatrixStore<Double> w;
  private final MatrixStore<Double> identity;
  private final BackwardSampler backward;
  private final List<Step> steps = new ArrayList<>();

  MatrixFilter(Dynamics dynamics, int times) {
    super(dynamics, times);
    g = matrix(dynamics.transition());
    w = matrix(dynamics.covariance());
    identity = R064Store.FACTORY.makeEye(p, p);
    backward = new BackwardSampler(dynamics);
  }

  @Override
  public double filter(Grams grams, double delta) {
    discount = dynamics.isDiscounted() ? delta : 1;
    failedAt = -1;
    steps.clear();
    R064Store initial = R064Store.FACTORY.make(p, 1);
    initial.fillAll(dynamics.initialMean());
    MatrixStore<Double> mean = initial;
    MatrixStore<Double> covariance = identity.multiply(dynamics.initialVariance());
    double deviance = 0;
    for (int t = 0; t < times; t++) {
      MatrixStore<Double> moved = sandwich(g, covariance);
      Step step = update(g.multiply(mean), moved.multiply(1 / discount).add(w), gram(grams, t));
      deviance += step.deviance();
      if (!Double.isFinite(deviance)) {
        failedAt = t;
        return Double.NaN;
      }
      steps.add(step);
      mean = step.mean();
      covariance = step.covariance();
    }
    return -deviance / 2;
  }

  private Step update(MatrixStore<Double> a, MatrixStore<Double> prior, MatrixStore<Double> gram) {
    MatrixStore<Double> precision = gram.offsets(1, 1).copy();
    MatrixStore<Double> b = gram.offsets(1, 0).limits(p, 1).copy();
    MatrixStore<Double> r = b.subtract(precision.multiply(a));
    LU<Double> lu = LU.R064.make(identity);
    if (!lu.decompose(identity.add(prior.multiply(precision)))) {
      return new Step(a, prior, precision, r, identity, a, prior, Double.NaN);
    }
    MatrixStore<Double> shrinkage = lu.getInverse();
    MatrixStore<Double> c = symmetric(shrinkage.multiply(prior));
    MatrixStore<Double> shift = c.multiply(r);
    double deviance = gram.doubleValue(0, 0) - a.dot(b.add(r)) - r.dot(shift);
    for (int i = 0; i < p; i++) {
      deviance += Math.log(Math.abs(lu.getU().doubleValue(i, i)));
    }
    return new Step(a, prior, precision, r, shrinkage, a.add(shift), c, deviance);
  }

  /**
   * Reverse-mode differentiation of the forward pass. A name that ends in "Bar" is the derivative
   * of -2 ln L with respect to that quantity.
   */
  @Override
  public double gradient(Grams moments) {
    Arrays.fill(moments.entry(0, 0), 1);
    MatrixStore<Double> meanBar = R064Store.FACTORY.make(p, 1);
    MatrixStore<Double> covarianceBar = R064Store.FACTORY.make(p, p);
    double byDiscount = 0;
    for (int t = times - 1; t >= 0; t--) {
      Step step = steps.get(t);
      MatrixStore<Double> a = step.priorMean();
      MatrixStore<Double> r = step.residual();
      MatrixStore<Double> c = step.covariance();
      MatrixStore<Double> shiftBar = meanBar.subtract(r.multiply(2.0));
      MatrixStore<Double> residualBar = c.multiply(shiftBar);
      covarianceBar = covarianceBar.add(symmetric(meanBar.subtract(r).multiply(r.transpose())));
      MatrixStore<Double> precisionBar =
          c.add(symmetric(a.subtract(residualBar).multiply(a.transpose())))
              .subtract(sandwich(c, covarianceBar));
      for (int i = 0; i < p; i++) {
        moments.entry(i + 1, 0)[t] = residualBar.doubleValue(i) / 2 - a.doubleValue(i);
        for (int j = 0; j <= i; j++) {
          moments.entry(i + 1, j + 1)[t] = precisionBar.doubleValue(i, j);
        }
      }
      MatrixStore<Double> priorBar =
          sandwich(step.shrinkage().transpose(), covarianceBar)
              .add(symmetric(step.precision().multiply(step.shrinkage())));
      byDiscount += priorBar.dot(step.priorCovariance()) / (2 * discount);
      meanBar = g.transpose().multiply(shiftBar.subtract(step.precision().multiply(residualBar)));
      covarianceBar = sandwich(g.transpose(), priorBar).multiply(1 / discount);
    }
    return dynamics.isLearned() ? byDiscount : 0;
  }

  @Override
  public void sample(RandomGenerator random, double[][] states) {
    backward.sample(
        discount,
        steps.stream().map(step -> step.precision().toRawCopy2D()).toArray(double[][][]::new),
        steps.stream().map(step -> step.residual().toRawCopy1D()).toArray(double[][]::new),
        steps.stream().map(step -> step.mean().toRawCopy1D()).toArray(double[][]::new),
        random,
        states);
  }

  @Override
  public double[] lastMean() {
    return steps.get(times - 1).mean().toRawCopy1D();
  }

  @Override
  public MatrixStore<Double> lastCovariance() {
    return steps.get(times - 1).covariance();
  }

  private MatrixStore<Double> gram(Grams grams, int t) {
    R064Store gram = R064Store.FACTORY.make(p + 1, p + 1);
    for (int i = 0; i <= p; i++) {
      for (int j = 0; j <= p; j++) {
        gram.set(i, j, grams.entry(i, j)[t]);
      }
    }
    return gram;
  }

  /** A S A'. */
  private static MatrixStore<Double> sandwich(MatrixStore<Double> a, MatrixStore<Double> s) {
    return a.multiply(s).multiply(a.transpose());
  }

  private static MatrixStore<Double> symmetric(MatrixStore<Double> a) {
    return a.add(a.transpose()).multiply(0.5);
  }
}
