package org.dynglg.sampler.collapsed.warmup;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.transport.Warp;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * Fits a warp to warm-up positions and the log posterior's gradients there. Gradients tell the
 * posterior's shape from a few dozen draws, where positions alone would need thousands. nutpie
 * adapts its metric in the same way.
 */
final class WarpFit {
  /** The weight, in draws, of the belief that the globals need no stretch. */
  private static final double SHRINKAGE = 20;

  /** Caps the width ratio, and so the length of a trajectory, where the draws say little. */
  private static final double MOST_WIDTH_RATIO = 4;

  // The globals' fitted precision stays within these, in case a chain has hardly moved.
  private static final double LEAST_PRECISION = 1e-3;
  private static final double MOST_PRECISION = 1e3;

  /** The most that {@link #widenGlobals} widens by, since stiffer dynamics need more steps. */
  private static final double MOST_WIDENING = 1.25;

  /** One coordinate's precision is corrected by at most this factor: the warp is to be mild. */
  private static final double MOST_CORRECTION = 2;

  /** A regression's noise variance is inflated by this, since warm-up draws are autocorrelated. */
  private static final double NOISE_INFLATION = 2;

  /** A negligible prior precision, which only keeps the regression's intercept computable. */
  private static final double INTERCEPT_PRECISION = 1e-6;

  /** Keeps the inverse powers of a nearly singular matrix finite. */
  private static final double LEAST_EIGENVALUE = 1e-12;

  private final Coordinates coordinates;
  private final List<double[]> positions;
  private final List<double[]> gradients;
  private final Warp warp;

  WarpFit(Coordinates coordinates, List<double[]> positions, List<double[]> gradients, Warp warp) {
    this.coordinates = coordinates;
    this.positions = positions;
    this.gradients = gradients;
    this.warp = warp;
  }

  /**
   * Fits the whole warp; returns the width ratio that {@link #fitGlobals} finds. A warp only speeds
   * a chain up, so it stays neutral if there is no draw to fit it to, or a decomposition fails.
   */
  double fit() {
    boolean finite =
        Stream.concat(positions.stream(), gradients.stream())
            .flatMapToDouble(Arrays::stream)
            .allMatch(Double::isFinite);
    double widthRatio;
    try {
      widthRatio = finite && !positions.isEmpty() ? fitGlobals() : Double.NaN;
    } catch (MathRuntimeException failedDecomposition) {
      widthRatio = Double.NaN;
    }
    if (Double.isNaN(widthRatio)) {
      Arrays.fill(warp.shift, 0);
      Small.setDiagonal(warp.stretch, 1);
      return 1;
    }
    fitSkews();
    widenGlobals(widthRatio);
    return widthRatio;
  }

  /**
   * Fits the globals' stretch and shift, by the Gaussian nearest in Fisher divergence: with X the
   * covariance of positions and G that of gradients, the Σ for which Σ G Σ = X.
   *
   * @return how much wider than that Gaussian the posterior is, in its least Gaussian direction
   */
  private double fitGlobals() {
    int k = warp.shift.length;
    double[] meanGradient = new double[k];
    RealMatrix negatedGradients = centredGlobals(gradients, meanGradient).scalarMultiply(-1);
    RealMatrix offsets = centredGlobals(positions, warp.shift);
    RealMatrix root = power(covariance(negatedGradients, negatedGradients), Math::sqrt);
    RealMatrix middle = root.multiply(covariance(offsets, offsets)).multiply(root);
    RealMatrix precision = root.multiply(power(middle, d -> 1 / Math.sqrt(d))).multiply(root);
    precision = power(precision, d -> Math.max(LEAST_PRECISION, Math.min(MOST_PRECISION, d)));
    Small.invert(new CholeskyDecomposition(symmetric(precision)).getLT().getData(), warp.stretch);
    addMultiple(1, power(precision, d -> 1 / d).operate(meanGradient), warp.shift);

    // Positions and gradients have canonical correlations of 1 just when the posterior is Gaussian.
    RealMatrix canonical =
        power(covariance(offsets, offsets), d -> 1 / Math.sqrt(d))
            .multiply(covariance(offsets, negatedGradients))
            .multiply(power(root, d -> 1 / d));
    double least = new SingularValueDecomposition(canonical).getSingularValues()[k - 1];
    return Math.min(MOST_WIDTH_RATIO, 1 / Math.sqrt(least));
  }

  /**
   * Widens the globals other than ln σ² a little, last of all. A trajectory then turns them
   * further, which makes up for the drag that their ties to u and v put on them.
   */
  private void widenGlobals(double widthRatio) {
    for (int i = coordinates.sigma2At + 1; i < coordinates.denseSize; i++) {
      warp.scale[i] = Math.min(MOST_WIDENING, widthRatio * widthRatio);
    }
  }

  /** Fits each coordinate's scale and skew, after {@link #fitGlobals}. */
  private void fitSkews() {
    for (int d = 0; d < positions.size(); d++) {
      double[] z = positions.get(d);
      warp.inverse(z);
      warp.pullBack(z, gradients.get(d), new double[z.length]);
    }
    for (int i = 0; i < warp.scale.length; i++) {
      double[] fitted = regress(i);
      // A gradient of -λ z + κ (z² - 1)/2 belongs to z = (w + κ (w² - 1)/(6 λ^1.5)) / √λ.
      double precision = Math.max(1 / MOST_CORRECTION, Math.min(MOST_CORRECTION, 1 - fitted[0]));
      warp.scale[i] = coordinates.isGlobal(i) ? 1 : 1 / Math.sqrt(precision);
      double skew = fitted[1] / 3 * Math.pow(warp.scale[i], 3);
      warp.skew[i] = Math.max(-Warp.MOST_SKEW, Math.min(Warp.MOST_SKEW, skew));
    }
  }

  /**
   * The coefficients of a regression of one coordinate's gradient, less the standard normal's, on z
   * and z². Each is shrunk by its own standard error, so that noise adds no warp.
   */
  private double[] regress(int i) {
    double[][] cross = new double[3][3];
    double[] moments = new double[3];
    double squares = 0;
    for (int d = 0; d < positions.size(); d++) {
      double z = positions.get(d)[i];
      double residual = gradients.get(d)[i] + z;
      double[] terms = {z, z * z - 1, 1};
      for (int j = 0; j < 3; j++) {
        addMultiple(terms[j], terms, cross[j]);
      }
      addMultiple(residual, terms, moments);
      squares += residual * residual;
    }
    // The weight of one draw on zero coefficients keeps the matrix regular if the chain never
    // moved.
    cross[0][0] += 1;
    cross[1][1] += 2;
    cross[2][2] += INTERCEPT_PRECISION;
    double[][] inverse = new double[3][3];
    double[] fitted = new double[3];
    Small.invert(cross, inverse);
    Small.apply(inverse, moments, fitted);
    double noise =
        NOISE_INFLATION
            * Math.max(0, squares - Small.dot(fitted, moments))
            / Math.max(1, positions.size() - 3);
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
            .map(row -> Arrays.copyOfRange(row, coordinates.globalsAt, coordinates.denseSize))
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
        Arrays.stream(eigen.getEigenvalues())
            .map(d -> Math.max(d, LEAST_EIGENVALUE))
            .map(f)
            .toArray();
    return eigen
        .getV()
        .multiply(MatrixUtils.createRealDiagonalMatrix(values))
        .multiply(eigen.getVT());
  }

  private static RealMatrix symmetric(RealMatrix matrix) {
    return matrix.add(matrix.transpose()).scalarMultiply(0.5);
  }
}
