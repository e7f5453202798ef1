package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.dynglg.kernel.Small;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * Fits a {@link Warp} to warm-up positions and the log posterior's gradients there. Gradients tell
 * the posterior's shape from a few dozen draws, where positions alone would need thousands.
 */
final class WarpFit {
  /** The weight, in draws, of the belief that the globals need no stretch. */
  private static final double SHRINKAGE = 20;

  private static final double MOST_REACH = 4;

  private final Coordinates coordinates;
  private final List<double[]> positions;
  private final List<double[]> slopes;
  private final Warp warp;

  WarpFit(Coordinates coordinates, List<double[]> positions, List<double[]> slopes, Warp warp) {
    this.coordinates = coordinates;
    this.positions = positions;
    this.slopes = slopes;
    this.warp = warp;
  }

  /**
   * Fits the globals' stretch and shift, by the Gaussian nearest in Fisher divergence: with X the
   * covariance of positions and G that of gradients, the Σ for which Σ G Σ = X.
   *
   * @return how much wider than that Gaussian the posterior is, in its least Gaussian direction
   */
  double globals() {
    int k = warp.shift.length;
    double[] meanSlope = new double[k];
    RealMatrix falls = centredGlobals(slopes, meanSlope).scalarMultiply(-1);
    RealMatrix offsets = centredGlobals(positions, warp.shift);
    RealMatrix root = power(covariance(falls, falls), Math::sqrt);
    RealMatrix middle = root.multiply(covariance(offsets, offsets)).multiply(root);
    RealMatrix precision = root.multiply(power(middle, d -> 1 / Math.sqrt(d))).multiply(root);
    precision = power(precision, d -> Math.max(1e-3, Math.min(1e3, d)));
    Small.invert(new CholeskyDecomposition(symmetric(precision)).getLT().getData(), warp.stretch);
    addMultiple(1, power(precision, d -> 1 / d).operate(meanSlope), warp.shift);

    // Positions and gradients have canonical correlations of 1 just when the posterior is Gaussian.
    RealMatrix canonical =
        power(covariance(offsets, offsets), d -> 1 / Math.sqrt(d))
            .multiply(covariance(offsets, falls))
            .multiply(power(root, d -> 1 / d));
    double least = new SingularValueDecomposition(canonical).getSingularValues()[k - 1];
    return Math.min(MOST_REACH, 1 / Math.sqrt(least));
  }

  /**
   * Widens the globals a little, last of all. A trajectory then turns them further, which makes up
   * for the drag that their ties to u and v put on them.
   */
  void hasten(double reach) {
    for (int i = coordinates.level + 1; i < coordinates.dense; i++) {
      warp.scale[i] = Math.min(1.25, reach * reach);
    }
  }

  /** Fits each coordinate's scale and skew, after {@link #globals}. */
  void skews() {
    int level = coordinates.level;
    for (int d = 0; d < positions.size(); d++) {
      double[] z = positions.get(d);
      warp.inverse(z);
      warp.pullBack(z, slopes.get(d), new double[z.length]);
    }
    for (int i = 0; i < coordinates.size; i++) {
      double[] fitted = regress(i);
      // A gradient of -λ z + κ (z² - 1)/2 belongs to z = (w + κ (w² - 1)/(6 λ^1.5)) / √λ.
      double precision = Math.max(0.5, Math.min(2, 1 - fitted[0]));
      boolean global = i >= level && i < coordinates.dense;
      warp.scale[i] = global ? 1 : 1 / Math.sqrt(precision);
      double skew = fitted[1] / 3 * Math.pow(warp.scale[i], 3);
      warp.skew[i] = Math.max(-Warp.MOST_SKEW, Math.min(Warp.MOST_SKEW, skew));
    }
  }

  /**
   * The slopes of one coordinate's gradient, less the standard normal's, on z and z². Each is
   * shrunk by its own standard error, so that noise adds no warp.
   */
  private double[] regress(int i) {
    double[][] cross = new double[3][3];
    double[] moments = new double[3];
    double squares = 0;
    for (int d = 0; d < positions.size(); d++) {
      double z = positions.get(d)[i];
      double residual = slopes.get(d)[i] + z;
      double[] terms = {z, z * z - 1, 1};
      for (int j = 0; j < 3; j++) {
        addMultiple(terms[j], terms, cross[j]);
      }
      addMultiple(residual, terms, moments);
      squares += residual * residual;
    }
    // The weight of one draw on zero slopes keeps the matrix regular if the chain never moved.
    cross[0][0] += 1;
    cross[1][1] += 2;
    cross[2][2] += 1e-6;
    double[][] inverse = new double[3][3];
    double[] fitted = new double[3];
    Small.invert(cross, inverse);
    Small.apply(inverse, moments, fitted);
    double noise =
        2 * Math.max(0, squares - Small.dot(fitted, moments)) / Math.max(1, positions.size() - 3);
    for (int j = 0; j < 2; j++) {
      double signal = fitted[j] * fitted[j];
      fitted[j] *= signal > 0 ? signal / (signal + noise * inverse[j][j]) : 0;
    }
    return fitted;
  }

  /** The globals' part of each row, less its mean, which is written too. */
  private RealMatrix centredGlobals(List<double[]> rows, double[] mean) {
    double[][] parts =
        rows.stream()
            .map(row -> Arrays.copyOfRange(row, coordinates.level, coordinates.dense))
            .toArray(double[][]::new);
    for (double[] part : parts) {
      addMultiple(1.0 / parts.length, part, mean);
    }
    for (double[] part : parts) {
      addMultiple(-1, mean, part);
    }
    return MatrixUtils.createRealMatrix(parts);
  }

  /** Of centred rows, shrunk towards the identity. */
  private static RealMatrix covariance(RealMatrix a, RealMatrix b) {
    RealMatrix prior =
        MatrixUtils.createRealIdentityMatrix(a.getColumnDimension()).scalarMultiply(SHRINKAGE);
    return a.transposeMultiply(b)
        .add(prior)
        .scalarMultiply(1.0 / (a.getRowDimension() + SHRINKAGE));
  }

  /** A function of a positive definite matrix, through its eigenvalues. */
  private static RealMatrix power(RealMatrix matrix, DoubleUnaryOperator f) {
    var eigen = new EigenDecompositionSymmetric(symmetric(matrix));
    double[] values =
        Arrays.stream(eigen.getEigenvalues()).map(d -> Math.max(d, 1e-12)).map(f).toArray();
    return eigen
        .getV()
        .multiply(MatrixUtils.createRealDiagonalMatrix(values))
        .multiply(eigen.getVT());
  }

  private static RealMatrix symmetric(RealMatrix matrix) {
    return matrix.add(matrix.transpose()).scalarMultiply(0.5);
  }
}
