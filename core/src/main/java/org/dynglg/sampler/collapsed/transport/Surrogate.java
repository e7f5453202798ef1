package org.dynglg.sampler.collapsed.transport;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.VectorIo;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.density.Quadratic;
import org.jspecify.annotations.Nullable;

/**
 * What warm-up learns of the posterior's shape around one mode: a quadratic that stands in for the
 * log likelihood and the globals' priors, and two corrections for what no quadratic can show. It
 * must not change once a {@link Transport} has been built on it.
 */
public final class Surrogate {
  /**
   * The {@link #tilt}'s formula leaves out the uncertainty of η and the second derivative of D.
   * This allowance for them gave the best acceptance on simulated Gaussian data.
   */
  private static final double TILT_SIZE = 1.25;

  public final Quadratic quadratic;
  public final Warp warp;

  /** The derivative of the quadratic's D along the nugget's ridge; zero if there is none. */
  final double[] diagonalDerivative;

  /** The Hessian in the levels, if there are any. Their linear term is in the quadratic's. */
  @Nullable LevelCurvature levels;

  /** The nugget's coordinate, and ν2, at which the tilt is zero. */
  private double pivotNugget;

  private double pivotNu2 = 1;

  private final Coordinates coordinates;

  Surrogate(Coordinates coordinates) {
    this.coordinates = coordinates;
    quadratic = new Quadratic(coordinates);
    warp = new Warp(coordinates);
    diagonalDerivative = new double[coordinates.vSize];
  }

  /** A copy of the Hessian, with no linear term and no warp yet. */
  public Surrogate sameCurvature() {
    Surrogate copy = new Surrogate(coordinates);
    copy.quadratic.copyHessian(quadratic);
    System.arraycopy(diagonalDerivative, 0, copy.diagonalDerivative, 0, coordinates.vSize);
    copy.levels = levels;
    return copy;
  }

  /**
   * The coefficient, at a ν2, of an extra term that is linear in the nugget's coordinate less
   * {@link #pivotNugget}. The larger the nugget, the less the data say of v, so the spread of v
   * pulls on it, by -Σ D'_t Var(v_t)/2. Without this, E alone would tie τ² to ν2 far too tightly.
   */
  public double tilt(double nu2) {
    double[] d = quadratic.diagonal;
    double sum = 0;
    for (int t = 0; t < d.length; t++) {
      sum += diagonalDerivative[t] * (1 / (1 / pivotNu2 + d[t]) - 1 / (1 / nu2 + d[t]));
    }
    return TILT_SIZE * sum / 2;
  }

  /** The nugget's coordinate about which the {@link #tilt} acts. */
  public double pivotNugget() {
    return pivotNugget;
  }

  /** Sets the linear term so that the surrogate has this gradient at x and ν2. */
  public void matchGradient(double[] x, double nu2, double[] gradient) {
    pivotNugget = coordinates.hasNugget() ? x[coordinates.nuggetAt] : 0;
    pivotNu2 = nu2;
    quadratic.matchGradient(x, gradient);
    if (levels != null) {
      levels.addProduct(x, quadratic.linear);
    }
  }

  /** Writes it bit for bit. */
  public void save(DataOutput out) throws IOException {
    Quadratic q = quadratic;
    double[] pivot = {pivotNugget, pivotNu2};
    VectorIo.write(
        out, q.dense.values, q.coupling, q.diagonal, diagonalDerivative, pivot, q.linear);
    warp.save(out);
    if (levels != null) {
      VectorIo.write(out, levels.position);
    }
  }

  /** Reads what {@link #save} wrote. */
  public static Surrogate restore(DataInput in, Posterior posterior) throws IOException {
    Coordinates coordinates = posterior.coordinates;
    Surrogate surrogate = new Surrogate(coordinates);
    Quadratic q = surrogate.quadratic;
    VectorIo.read(in, q.dense.values, q.coupling, q.diagonal, surrogate.diagonalDerivative);
    surrogate.pivotNugget = in.readDouble();
    surrogate.pivotNu2 = in.readDouble();
    VectorIo.read(in, q.linear);
    surrogate.warp.restore(in);
    if (coordinates.levelsSize > 0) {
      double[] position = new double[coordinates.size];
      VectorIo.read(in, position);
      surrogate.levels = LevelCurvature.at(posterior, position);
    }
    return surrogate;
  }
}
