package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.dynglg.kernel.Small;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/** A stretch of warm-up positions, to which the next surrogate is fitted. */
final class Window {
  /** Older positions are dropped, so that a long warm-up needs no more memory than a short one. */
  private static final int MOST = 400;

  /** The weight, in draws, of the belief that the curvature alone is right. */
  private static final double SHRINKAGE = 20;

  private static final double MOST_REACH = 4;

  private record Visit(double[] x, double[] slope, Hyper hyper) {}

  private final Coordinates coordinates;
  private final List<Visit> visits = new ArrayList<>();

  Window(Coordinates coordinates) {
    this.coordinates = coordinates;
  }

  void add(Walker walker) {
    if (visits.size() == MOST) {
      visits.remove(0);
    }
    Point point = walker.point;
    visits.add(
        new Visit(
            point.x.clone(), walker.posterior.surrogateSlope(point), walker.transport.hyper()));
  }

  void dropOlderHalf() {
    visits.subList(0, visits.size() / 2).clear();
  }

  void clear() {
    visits.clear();
  }

  double[] meanPosition() {
    double[] mean = new double[coordinates.size];
    visits.forEach(visit -> addMultiple(1.0 / visits.size(), visit.x(), mean));
    return mean;
  }

  /** Gives the surrogate the true gradient on average, which centres w on zero. */
  void centre(Surrogate surrogate) {
    double[] slope = new double[coordinates.size];
    visits.forEach(visit -> addMultiple(1.0 / visits.size(), visit.slope(), slope));
    surrogate.matchGradient(meanPosition(), slope);
  }

  /**
   * Fits the globals' stretch and shift, which must still be neutral.
   *
   * <p>It takes the Gaussian nearest in Fisher divergence: with X the covariance of positions and G
   * that of gradients, the Σ for which Σ G Σ = X. Unlike X, this is exact for a Gaussian posterior
   * however few the draws.
   *
   * @return how much wider than that Gaussian the posterior is, in its least Gaussian direction
   */
  double fitGlobals(Surrogate surrogate, Transport scratch) {
    int k = coordinates.globals.size();
    List<double[]> positions = new ArrayList<>();
    List<double[]> slopes = new ArrayList<>();
    double[] w = new double[coordinates.size];
    for (Visit visit : visits) {
      if (scratch.set(surrogate, visit.hyper())) {
        scratch.inverse(visit.x(), w);
        positions.add(Arrays.copyOfRange(w, coordinates.level, coordinates.dense));
        scratch.logPrior(visit.x(), w);
        addMultiple(1, visit.slope(), w);
        scratch.pullBack(w);
        slopes.add(Arrays.copyOfRange(w, coordinates.level, coordinates.dense));
      }
    }
    double[] meanSlope = new double[k];
    RealMatrix falls = centred(slopes, meanSlope).scalarMultiply(-1);
    RealMatrix offsets = centred(positions, surrogate.shift);
    RealMatrix root = power(covariance(falls, falls), Math::sqrt);
    RealMatrix middle = root.multiply(covariance(offsets, offsets)).multiply(root);
    RealMatrix precision = root.multiply(power(middle, d -> 1 / Math.sqrt(d))).multiply(root);
    precision = power(precision, d -> Math.max(1e-3, Math.min(1e3, d)));
    Small.invert(
        new CholeskyDecomposition(symmetric(precision)).getLT().getData(), surrogate.stretch);
    addMultiple(1, power(precision, d -> 1 / d).operate(meanSlope), surrogate.shift);

    // Positions and gradients have canonical correlations of 1 just when the posterior is Gaussian.
    RealMatrix canonical =
        power(covariance(offsets, offsets), d -> 1 / Math.sqrt(d))
            .multiply(covariance(offsets, falls))
            .multiply(power(root, d -> 1 / d));
    double least = new SingularValueDecomposition(canonical).getSingularValues()[k - 1];
    return Math.min(MOST_REACH, 1 / Math.sqrt(least));
  }

  /** The rows less their mean, which is written too. */
  private static RealMatrix centred(List<double[]> rows, double[] mean) {
    rows.forEach(row -> addMultiple(1.0 / rows.size(), row, mean));
    rows.forEach(row -> addMultiple(-1, mean, row));
    return MatrixUtils.createRealMatrix(rows.toArray(double[][]::new));
  }

  /** Of centred rows, shrunk towards the identity . */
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
