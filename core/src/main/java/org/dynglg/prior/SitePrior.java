package org.dynglg.prior;

import static org.dynglg.kernel.Small.dot;

import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.model.Prior;
import org.dynglg.problem.Problem;

/**
 * The equation of u = ln λ1: u ~ N(-ν1/2 + F1'β, ν1 C) with C_ij = exp(-d_ij/γ).
 *
 * <p>The static methods state it. An instance is a workspace at the training sites that remembers
 * its last γ, and gives the density in the forms that the samplers need.
 */
public final class SitePrior {
  /** Added to C's diagonal at a site that repeats another's position, or C would be singular. */
  private static final double COINCIDENT_JITTER = 1e-8;

  /** Beyond so many ranges the correlation, exp(-37), is below the rounding of 1. */
  private static final double NEGLIGIBLE_RANGES = 37;

  private final Problem problem;
  private final Kernel kernel = Kernels.create();
  private final int n;
  private final Cholesky cholesky;
  private final Square precision;
  private final Square scratch;
  private final double[] residual;
  private final double[] whitened;

  /** F1, a row for each covariate. */
  private final double[][] design;

  private boolean inverted;
  private double gamma = Double.NaN;
  private double logDeterminant = Double.NaN;

  /** A workspace for a problem. */
  public SitePrior(Problem problem) {
    this.problem = problem;
    n = problem.siteCount();
    cholesky = new Cholesky(kernel, n);
    precision = new Square(n);
    scratch = new Square(n);
    residual = new double[precision.width];
    whitened = new double[precision.width];
    design = new double[problem.spaceSize()][n];
    for (int k = 0; k < design.length; k++) {
      for (int s = 0; s < n; s++) {
        design[k][s] = problem.spaceDesign(s, k);
      }
    }
  }

  /** The mean of u where F1'β is zero, which gives λ1 a mean of 1. */
  public static double shift(double nu1) {
    return -nu1 / 2;
  }

  /** u at a site from its departure from the mean, and from the site's column of F1. */
  public static double value(double nu1, double departure, double[] design, double[] beta) {
    double u = shift(nu1) + departure;
    for (int k = 0; k < beta.length; k++) {
      u += design[k] * beta[k];
    }
    return u;
  }

  /** The correlation of u at a distance. */
  public static double correlation(double distance, double gamma) {
    return Math.exp(-distance / gamma);
  }

  /** An element of C, for two training sites. */
  public static double correlation(Problem problem, int site, int other, double gamma) {
    if (site == other) {
      return problem.repeatsPosition(site) ? 1 + COINCIDENT_JITTER : 1;
    }
    return correlation(problem.distance(site, other), gamma);
  }

  /** The fast form of the correlation. γ is often short, so it skips the negligible ones. */
  public static void correlations(double[] distances, double gamma, double[] out) {
    double rate = 1 / gamma;
    for (int j = 0; j < distances.length; j++) {
      double ranges = rate * distances[j];
      out[j] = ranges > NEGLIGIBLE_RANGES ? 0 : Math.exp(-ranges);
    }
  }

  /** Writes u less its mean, at each training site. */
  public void residual(double[] u, double[] beta, double nu1, double[] out) {
    for (int s = 0; s < n; s++) {
      out[s] = u[s] - shift(nu1);
      for (int k = 0; k < beta.length; k++) {
        out[s] -= design[k][s] * beta[k];
      }
    }
  }

  /** Sets γ; false if C cannot be inverted there. */
  public boolean setRange(double range) {
    if (range != gamma) {
      gamma = range;
      for (int i = 0; i < n; i++) {
        for (int j = i; j < n; j++) {
          scratch.set(i, j, correlation(problem, i, j, gamma));
        }
      }
      logDeterminant = cholesky.decompose(scratch) ? cholesky.logDeterminant() : Double.NaN;
      inverted = false;
    }
    return !Double.isNaN(logDeterminant);
  }

  /** The Cholesky decomposition of C, as the last {@link #setRange} left it. */
  public Cholesky factor() {
    return cholesky;
  }

  /** C⁻¹. */
  private Square precision() {
    if (!inverted) {
      inverted = true;
      cholesky.invert(precision, scratch);
    }
    return precision;
  }

  /** The log density of u, up to a constant that no parameter enters. */
  public double logDensity(double[] u, double[] beta, double nu1) {
    residual(u, beta, nu1, residual);
    System.arraycopy(residual, 0, whitened, 0, whitened.length);
    cholesky.solveTransposed(whitened);
    cholesky.solve(whitened);
    double square = kernel.dot(residual, 0, whitened, 0, residual.length);
    return -(square / nu1 + n * Math.log(nu1) + logDeterminant) / 2;
  }

  /**
   * Writes the gradient of ln p(u | β) + ln p(β), at the arguments of the last {@link #logDensity}.
   *
   * @param gradient takes the derivatives for u, and after them those for β
   */
  public void gradient(double[] beta, double nu1, double[] gradient) {
    for (int s = 0; s < n; s++) {
      gradient[s] = -whitened[s] / nu1;
    }
    for (int k = 0; k < beta.length; k++) {
      gradient[n + k] =
          Densities.gradientOfNormal(problem.priors().beta(), beta[k]) - dot(design[k], gradient);
    }
  }

  /**
   * Multiplies a Gaussian function exp(c + b'y - y'P y/2) by the joint prior of u and β, which are
   * the first elements of y. Factors that hold no parameter are left out.
   *
   * @param joint P, of which only the upper triangle is kept up to date
   * @param linear b
   * @param constant c
   * @return the new c
   */
  public double multiply(double logNu1, Square joint, double[] linear, double constant) {
    Square inverse = precision();
    double scale = Math.exp(-logNu1);
    double mean = shift(1 / scale);
    double sum = constant - (n * logNu1 + logDeterminant) / 2;
    for (int s = 0; s < n; s++) {
      double rowSum = 0;
      for (int other = 0; other < n; other++) {
        rowSum += inverse.get(s, other);
        joint.add(s, other, scale * inverse.get(s, other));
      }
      linear[s] += scale * mean * rowSum;
      sum -= scale * mean * mean * rowSum / 2;
      for (int j = 0; j < design.length; j++) {
        double product = 0;
        for (int other = 0; other < n; other++) {
          product += scale * inverse.get(s, other) * design[j][other];
        }
        joint.add(s, n + j, -product);
        linear[n + j] -= mean * product;
        for (int i = 0; i <= j; i++) {
          joint.add(n + i, n + j, design[i][s] * product);
        }
      }
    }
    Prior prior = problem.priors().beta();
    for (int j = n; j < n + design.length; j++) {
      joint.add(j, j, 1 / (prior.second() * prior.second()));
      linear[j] += prior.first() / (prior.second() * prior.second());
    }
    return sum;
  }

  /**
   * The law of β given u, which is N(P⁻¹ b, P⁻¹): a generalised least-squares regression of u +
   * ν1/2 on F1, under β's normal prior.
   *
   * @param conditional takes P, and must be zero
   * @param linear takes b, and must be zero
   */
  public void betaGiven(double[] u, double nu1, double[][] conditional, double[] linear) {
    Prior prior = problem.priors().beta();
    double weight = 1 / (prior.second() * prior.second());
    Square inverse = precision();
    for (int k = 0; k < design.length; k++) {
      conditional[k][k] += weight;
      linear[k] += weight * prior.first();
      for (int s = 0; s < n; s++) {
        double product = 0;
        for (int other = 0; other < n; other++) {
          product += inverse.get(s, other) * design[k][other] / nu1;
        }
        linear[k] += product * (u[s] - shift(nu1));
        for (int j = 0; j < design.length; j++) {
          conditional[k][j] += product * design[j][s];
        }
      }
    }
  }
}
