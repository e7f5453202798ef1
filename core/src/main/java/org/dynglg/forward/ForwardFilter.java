package org.dynglg.forward;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.filter.StateFilter;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.spatial.TimeTerms;
import org.dynglg.temporal.IndependentResiduals;
import org.dynglg.temporal.PersistentResiduals;
import org.dynglg.work.Blocks;

/**
 * Carries one posterior draw on through later data. The draw's static parameters, u, μ, noise
 * factors and fitted drift are held. θ, the residuals at gaps and the drift at new knots follow the
 * Kalman filter of the {@link StateSpace}, given the v_t that the {@link TimeFactorFilter} draws.
 *
 * <p>Random paths ride along with the mean: each takes noise of its own, and is then corrected by
 * the filter's gain. That keeps them exact draws from the filtered law (Durbin and Koopman, 2002),
 * so a forecast needs no factor of the state's covariance.
 */
final class ForwardFilter {
  private final Kernel kernel = Kernels.create();
  private final LaterData data;
  private final Problem problem;
  private final double discount;
  private final StateSpace model;
  private final TimeFactorFilter timeFactor;
  private final int n;
  private final int pathCount;

  /** A column for each path, and then the mean. */
  private Rows paths;

  /** P. */
  private final Rows covariance;

  private final Rows scratch;

  // For the sites at hand: H P; the responses' covariance less exp(-v) K, that K, and their sum.
  private final Rows cross;
  private final Rows whitenedCross;
  private final Rows crossTransposed;
  private final Rows fixedPart;
  private final Square scaledPart;
  private final Square sum;
  private final Cholesky cholesky;

  /** The last time that the filter has seen. */
  private int origin;

  /** Starts at the last fitted time, from the filtered law of θ and the residuals. */
  ForwardFilter(LaterData data, Parameters x, int pathCount, RandomGenerator random) {
    this.data = data;
    this.pathCount = pathCount;
    problem = data.problem;
    discount = x.delta1;
    n = problem.siteCount();
    origin = problem.timeCount() - 1;
    SpatialBasis space = new SpatialBasis(problem);
    double[] mean = new double[n + problem.meanSize()];
    double[][] spread = new double[mean.length][mean.length];
    filterFittedTimes(x, space, mean, spread);
    model = new StateSpace(data, x, space);
    timeFactor = new TimeFactorFilter(data, x);
    paths = new Rows(model.size, pathCount + 1);
    covariance = new Rows(model.size, model.size);
    scratch = new Rows(model.size, model.size);
    cross = new Rows(n, model.size);
    whitenedCross = new Rows(n, model.size);
    crossTransposed = new Rows(model.size, n);
    fixedPart = new Rows(n, n);
    scaledPart = new Square(n);
    sum = new Square(n);
    cholesky = new Cholesky(kernel, n);
    for (int i = 0; i < mean.length; i++) {
      System.arraycopy(spread[i], 0, covariance.values, covariance.at(i), mean.length);
    }
    SemidefiniteCholesky root = Coefficients.root(spread);
    for (int path = 0; path <= pathCount; path++) {
      double[] state = model.start(mean);
      if (path < pathCount) {
        root.addDraw(random, state);
      }
      for (int i = 0; i < state.length; i++) {
        paths.set(i, path, state[i]);
      }
    }
  }

  /** Writes the law of (r, θ) at the last fitted time. The paper's model forgets r. */
  private void filterFittedTimes(
      Parameters x, SpatialBasis space, double[] mean, double[][] spread) {
    if (problem.model().hasAdditions()) {
      PersistentResiduals series = new PersistentResiduals(problem, space, Blocks.SERIAL);
      require(Double.isFinite(series.logDensity(x, 0)));
      series.lastLaw(mean, spread);
      return;
    }
    IndependentResiduals series =
        new IndependentResiduals(problem, TimeTerms.ofData(problem, space, Blocks.SERIAL));
    require(Double.isFinite(series.logDensity(x, 0)));
    StateFilter filter = series.filter();
    System.arraycopy(filter.lastMean(), 0, mean, n, problem.meanSize());
    double[][] theta = filter.lastCovariance().toRawCopy2D();
    for (int k = 0; k < theta.length; k++) {
      System.arraycopy(theta[k], 0, spread[n + k], n, theta.length);
    }
  }

  static void require(boolean sound) {
    if (!sound) {
      throw new IllegalStateException("The forward filter broke down for a posterior draw.");
    }
  }

  /** θ's next W. */
  private double[][] evolution() {
    double[][] theta = new double[model.p][model.p];
    for (int k = 0; k < model.p; k++) {
      System.arraycopy(covariance.values, covariance.at(n + k) + n, theta[k], 0, model.p);
    }
    return Coefficients.evolution(problem.meanDynamics(), discount, theta);
  }

  /**
   * Draws the scaled responses of the next times, as {@code [step][site][path]}, at the sites that
   * are scored then. As in every forecast, W is held at its next value.
   */
  double[][][] forecast(int steps, RandomGenerator random) {
    SemidefiniteCholesky evolutionRoot = Coefficients.root(evolution());
    double[][] v = timeFactor.forecast(origin, steps, pathCount, random);
    double[][][] samples = new double[steps][][];
    Rows ahead = paths;
    for (int step = 0; step < steps; step++) {
      int t = origin + 1 + step;
      ahead = evolved(t, ahead);
      model.drawNoise(t, evolutionRoot, v[step], random, ahead);
      int[] sites = data.scored(t);
      Rows responses = responses(t, sites, ahead);
      samples[step] = new double[sites.length][];
      for (int j = 0; j < sites.length; j++) {
        int at = responses.at(sites[j]);
        samples[step][j] = Arrays.copyOfRange(responses.values, at, at + pathCount);
      }
    }
    return samples;
  }

  private Rows evolved(int t, Rows states) {
    Rows next = new Rows(states.count, states.length);
    model.evolve(t, states, next);
    return next;
  }

  /** μ + H_t x for each column, at some sites. */
  private Rows responses(int t, int[] sites, Rows states) {
    Rows out = new Rows(n, states.length);
    model.respond(t, sites, states, out);
    for (int s : sites) {
      for (int i = out.at(s), end = i + out.length; i < end; i++) {
        out.values[i] += model.level(s);
      }
    }
    return out;
  }

  /**
   * Takes in the next time's responses.
   *
   * @return the v_t that was drawn, and the density that the forecast gave the responses
   */
  TimeFactorFilter.Posterior advance(RandomGenerator random) {
    int t = ++origin;
    double[][] w = evolution();
    paths = evolved(t, paths);
    model.evolve(t, covariance, scratch);
    transpose(scratch, covariance);
    model.evolve(t, covariance, scratch);
    transpose(scratch, covariance);
    model.addSlowNoise(t, w, covariance);
    timeFactor.advance();

    int[] sites = data.usable(t);
    int[] continuous = data.continuous(t);
    boolean same = continuous.length == sites.length;
    double density = same ? Double.NaN : weigh(t, continuous, random).logDensity();
    TimeFactorFilter.Posterior posterior = weigh(t, sites, random);
    timeFactor.observe(t, posterior.v());

    double[] v = new double[pathCount];
    Arrays.fill(v, posterior.v());
    model.drawNoise(t, Coefficients.root(w), v, random, paths);
    model.addInnovation(posterior.v(), covariance);
    factor(posterior.v());
    condition(t, sites);
    return same ? posterior : new TimeFactorFilter.Posterior(posterior.v(), density);
  }

  /**
   * Finds v_t's posterior given the responses at some sites. Every other site stands in the
   * matrices as an independent standard normal at its mean, so that their size never changes.
   */
  private TimeFactorFilter.Posterior weigh(int t, int[] sites, RandomGenerator random) {
    model.respond(t, sites, covariance, cross);
    transpose(cross, crossTransposed);
    model.respond(t, sites, crossTransposed, fixedPart);
    scaledPart.clear();
    for (int s = 0; s < n; s++) {
      fixedPart.values[fixedPart.at(s) + s] += Arrays.binarySearch(sites, s) < 0 ? 1 : model.nugget;
    }
    Rows expected = responses(t, sites, paths);
    double[] errors = new double[sum.width];
    for (int s : sites) {
      errors[s] = data.response(t, s) - expected.get(s, pathCount);
      for (int other : sites) {
        scaledPart.set(s, other, model.process.get(s, other));
      }
    }
    return timeFactor.posterior(t, sites.length, v -> logDensity(errors, sites.length, v), random);
  }

  private double logDensity(double[] errors, int count, double v) {
    factor(v);
    double[] whitened = errors.clone();
    cholesky.solveTransposed(whitened);
    double deviance = cholesky.logDeterminant() + Small.dot(whitened, whitened);
    return -(deviance + count * Math.log(2 * Math.PI)) / 2;
  }

  /** Decomposes the responses' covariance given v_t as U'U. */
  private void factor(double v) {
    int length = n * sum.width;
    System.arraycopy(fixedPart.values, 0, sum.values, 0, length);
    kernel.add(ProcessCovariance.timeScale(v), scaledPart.values, 0, 1, sum.values, 0, length);
    require(cholesky.decompose(sum));
  }

  /** With Y = U'⁻¹ H P, each column gains Y' U'⁻¹ times its error, and P loses Y'Y. */
  private void condition(int t, int[] sites) {
    cholesky.invertFactor(sum);
    model.respond(t, sites, covariance, cross);
    whitenedCross.clear();
    model.multiply(sum, true, cross, whitenedCross);
    Rows excess = responses(t, sites, paths);
    for (int s : sites) {
      double z = data.response(t, s);
      for (int i = excess.at(s), end = i + excess.length; i < end; i++) {
        excess.values[i] -= z;
      }
    }
    Rows whitenedExcess = new Rows(n, excess.length);
    model.multiply(sum, true, excess, whitenedExcess);
    subtractCrossTimes(whitenedExcess, paths);
    subtractCrossTimes(whitenedCross, covariance);
  }

  /** out -= Y'B. */
  private void subtractCrossTimes(Rows b, Rows out) {
    Rows y = whitenedCross;
    int rows = Rows.height(model.size);
    kernel.multiply(
        rows, n, b.width, -1, y.values, 0, 1, y.width, b.values, 0, out.values, 0, b.width);
  }

  private static void transpose(Rows in, Rows out) {
    for (int i = 0; i < in.count; i++) {
      RowAlgebra.copyToColumn(in, i, out, i);
    }
  }
}
