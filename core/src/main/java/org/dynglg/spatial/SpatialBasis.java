package org.dynglg.spatial;

import java.util.Arrays;
import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Eigen;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.model.Correlation;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The {@link ProcessCovariance} K over the training sites, and a basis Q in which every V_t is
 * diagonal:
 *
 * <pre>
 * V_t⁻¹ = Q diag(1 / (d exp(-v_t) + τ²)) Q'
 * </pre>
 *
 * With a nugget Q and d are K's eigenvectors and eigenvalues. Without one, Q is the inverse of K's
 * upper Cholesky factor and d = 1.
 *
 * <p>With site levels or memory the nugget is {@link Nugget#isScaled scaled} like the process. It
 * then joins K's diagonal, and the basis is that of a model without a nugget.
 */
public final class SpatialBasis {
  /** A correlation takes as long as about this many of a product's multiply-adds. */
  private static final double CORRELATION_WORK = 200;

  private final Problem problem;
  private final Correlation family;
  private final Products products;
  private final int n;

  // By pair of sites, row by row below the diagonal.
  private final double[] logDistances;
  private final double[] correlations;

  private final double[] deviations;
  private final Square covariance;
  private final Square basis;
  private final Square transposed;
  private final Square half;
  private final @Nullable Cholesky cholesky;
  private final @Nullable Eigen eigen;
  private final double[] values;

  /** What scaled nuggets add to K's diagonal, or nothing. */
  private final double[] scaledNuggets;

  private double phi = Double.NaN;
  private double alpha = Double.NaN;

  /** A workspace that stays on the calling thread. */
  public SpatialBasis(Problem problem) {
    this(problem, Blocks.SERIAL);
  }

  /** A workspace that shares out its largest steps. */
  public SpatialBasis(Problem problem, Blocks blocks) {
    this.problem = problem;
    products = new Products(blocks);
    Kernel kernel = Kernels.create();
    family = problem.model().correlation();
    n = problem.siteCount();
    logDistances = new double[n * (n - 1) / 2];
    correlations = new double[logDistances.length];
    for (int i = 1, pair = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        // Finite at distance 0, so that its product with a zero derivative is 0.
        logDistances[pair++] = Math.max(Math.log(problem.distance(i, j)), -1e100);
      }
    }
    deviations = new double[n];
    covariance = new Square(n);
    half = new Square(n);
    scaledNuggets = new double[Nugget.isScaled(problem.model()) ? n : 0];
    eigen =
        problem.model().hasNugget() && scaledNuggets.length == 0
            ? new Eigen(kernel, n, blocks)
            : null;
    cholesky = eigen == null ? new Cholesky(kernel, n) : null;
    basis = eigen == null ? new Square(n) : eigen.columns();
    transposed = eigen == null ? new Square(n) : eigen.rows();
    values = new double[basis.width];
    Arrays.fill(values, 1);
  }

  /** Builds and decomposes K from σ², φ, α and u; false if that fails. */
  public boolean decompose(Parameters x) {
    if (x.phi != phi || x.alpha != alpha) {
      correlate(x.phi, x.alpha);
    }
    for (int i = 0, pair = 0; i < n; i++) {
      deviations[i] = ProcessCovariance.sd(x.sigma2, x.u[i]);
      for (int j = 0; j < i; j++) {
        covariance.set(i, j, deviations[i] * deviations[j] * correlations[pair++]);
      }
      covariance.set(i, i, deviations[i] * deviations[i]);
    }
    covariance.mirrorLower();
    if (cholesky != null && cholesky.decompose(withScaledNuggets(x))) {
      cholesky.invertFactor(basis);
      return true;
    }
    if (eigen != null && eigen.decompose(covariance)) {
      for (int i = 0; i < n; i++) {
        values[i] = Math.max(eigen.values()[i], 0);
      }
      return true;
    }
    return false;
  }

  private Square withScaledNuggets(Parameters x) {
    if (scaledNuggets.length == 0) {
      return covariance;
    }
    half.copyFrom(covariance);
    double typical = Nugget.beforeTimeFactor(x);
    for (int s = 0; s < n; s++) {
      scaledNuggets[s] = typical * Math.exp(x.noise[s]);
      half.add(s, s, scaledNuggets[s]);
    }
    return half;
  }

  /** The τ² of the formula for V_t⁻¹: the part of the nugget that the basis does not hold. */
  public double separateNugget(Parameters x) {
    return scaledNuggets.length == 0 ? x.tau2 : 0;
  }

  private void correlate(double range, double shape) {
    phi = range;
    alpha = shape;
    double logPhi = Math.log(phi);
    products.byRows(
        n, CORRELATION_WORK * correlations.length, (kernel, i) -> correlateRow(i, logPhi));
  }

  private void correlateRow(int i, double logPhi) {
    for (int j = 0, pair = i * (i - 1) / 2; j < i; j++, pair++) {
      correlations[pair] =
          family == Correlation.CAUCHY
              ? Correlation.cauchy(logDistances[pair] - logPhi, alpha)
              : family.at(problem.distance(i, j), phi, alpha);
    }
  }

  /** K. */
  Square covariance() {
    return covariance;
  }

  /** Q, with a row for each site. */
  public Square basis() {
    return basis;
  }

  /** Q⁻¹, which takes a row of independent terms back to the sites. */
  public Square inverseBasis() {
    return cholesky == null ? transposed : cholesky.upper();
  }

  /** A new matrix R for which V_t = exp(-v_t) R'R + {@link #separateNugget} I. */
  public Square root() {
    Square root = new Square(n);
    root.copyFrom(cholesky == null ? transposed : cholesky.upper());
    for (int i = 0; i < n; i++) {
      double length = Math.sqrt(values[i]);
      for (int j = 0; j < n; j++) {
        root.set(i, j, length * root.get(i, j));
      }
    }
    return root;
  }

  /** d, padded with ones. */
  public double[] values() {
    return values;
  }

  /** The mean over cells of the diagonal of V_t⁻², where the basis was last decomposed. */
  public double meanSquaredPrecision(Parameters x) {
    if (cholesky != null) {
      cholesky.invert(transposed, half);
      double squares = Arrays.stream(x.v).map(v -> Math.exp(2 * v)).sum() / x.v.length;
      return squares * Small.dot(transposed.values, transposed.values) / n;
    }
    double sum = 0;
    for (double v : x.v) {
      double inflation = ProcessCovariance.timeScale(v);
      for (int i = 0; i < n; i++) {
        double variance = values[i] * inflation + x.tau2;
        sum += 1 / (variance * variance);
      }
    }
    return sum / x.v.length / n;
  }

  /** Whether Q is triangular and d = 1, as they are without a nugget. */
  public boolean isTriangular() {
    return cholesky != null;
  }

  /** -2 ln|Q|, the part of ln|V_t| that the diagonal leaves out. */
  public double logDeterminant() {
    return cholesky == null ? 0 : cholesky.logDeterminant();
  }

  /**
   * The chain rule, from ∂ln L/∂K = Q S Q'/2 to σ², φ, α and u, and to scaled nuggets. Their share
   * is added to the derivatives by v.
   *
   * @param s the lower triangle of S, which is overwritten
   */
  public void pullBack(Square s, Gradient gradient) {
    s.mirrorLower();
    if (isTriangular()) {
      transposed.transposeOf(basis);
    }
    products.multiply(basis, s, half);
    s.transposeOf(half);
    products.lower(n, s.values, transposed.values, half);

    double logPhi = Math.log(phi);
    double rangeSum = 0;
    double shapeSum = 0;
    Arrays.fill(gradient.u, 0);
    for (int i = 0, pair = 0; i < n; i++) {
      double own = half.get(i, i) * covariance.get(i, i);
      for (int j = 0; j < i; j++, pair++) {
        double weight = half.get(i, j) * deviations[i] * deviations[j];
        double c = correlations[pair];
        own += weight * c;
        gradient.u[j] -= weight * c / 2;
        if (family == Correlation.CAUCHY) {
          // The derivatives by ln φ and by α share the factor c (1 - c).
          double derivative = weight * c * (1 - c);
          rangeSum += alpha * derivative;
          shapeSum -= (logDistances[pair] - logPhi) * derivative;
        } else {
          rangeSum += weight * family.byLogRange(problem.distance(i, j) / phi, alpha, c);
        }
      }
      gradient.u[i] -= own / 2;
    }
    gradient.logPhi = rangeSum;
    gradient.alpha = shapeSum;
    gradient.logSigma2 = 0;
    for (double derivative : gradient.u) {
      gradient.logSigma2 -= derivative;
    }
    if (scaledNuggets.length > 0) {
      Arrays.setAll(gradient.noise, i -> half.get(i, i) * scaledNuggets[i] / 2);
      gradient.logTau2 = Arrays.stream(gradient.noise).sum();
      Arrays.setAll(gradient.v, t -> gradient.v[t] + gradient.logTau2 / gradient.v.length);
    }
  }
}
