package org.dynglg.prior;

import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Problem;

/** u ~ N(-ν1/2 + F1'β, ν1 C) with C_ij = exp(-d_ij/γ). A workspace that remembers its last γ. */
public final class SitePrior {
  private final Problem problem;
  private final Kernel kernel = Kernels.create();
  private final int n;
  private final Cholesky cholesky;
  private final Square precision;
  private final Square scratch;
  private final double[] residual;
  private final double[] whitened;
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
  }

  /** The mean of u where F1'β is zero, which gives λ1 a mean of 1. */
  public static double shift(double nu1) {
    return -nu1 / 2;
  }

  /** Sets γ; false if C cannot be inverted there. */
  public boolean setRange(double range) {
    if (range != gamma) {
      gamma = range;
      for (int i = 0; i < n; i++) {
        for (int j = i; j < n; j++) {
          scratch.set(i, j, problem.mixingCorrelation(i, j, gamma));
        }
      }
      logDeterminant = cholesky.decompose(scratch) ? cholesky.logDeterminant() : Double.NaN;
      inverted = false;
    }
    return !Double.isNaN(logDeterminant);
  }

  /** C⁻¹. */
  public Square precision() {
    if (!inverted) {
      inverted = true;
      cholesky.invertFactor(precision);
      scratch.transposeOf(precision);
      precision.clear();
      precision.addLower(kernel, n, scratch.values, 0, scratch.values, 0);
      precision.mirrorLower();
    }
    return precision;
  }

  /** ln|C|. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** The log density of u, up to a constant that no parameter enters. */
  public double logDensity(double[] u, double[] beta, double nu1) {
    for (int s = 0; s < n; s++) {
      residual[s] = u[s] - shift(nu1);
      for (int k = 0; k < beta.length; k++) {
        residual[s] -= problem.spaceDesign(s, k) * beta[k];
      }
    }
    System.arraycopy(residual, 0, whitened, 0, whitened.length);
    cholesky.solveTransposed(whitened);
    cholesky.solve(whitened);
    double square = kernel.dot(residual, 0, whitened, 0, residual.length);
    return -(square / nu1 + n * Math.log(nu1) + logDeterminant) / 2;
  }

  /** C⁻¹ (u - its mean) at a site, as the last {@link #logDensity} found it. */
  public double whitenedResidual(int site) {
    return whitened[site];
  }
}
