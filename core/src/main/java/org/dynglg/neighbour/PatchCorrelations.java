package org.dynglg.neighbour;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;
import org.dynglg.model.Correlation;

/**
 * The correlations below the diagonal of a patch's small matrices, and their derivatives. The two
 * usual families have fast forms of {@link Correlation}'s formulas, on whole rows at once.
 */
final class PatchCorrelations {
  /** Laid out as the patch's distances are. */
  final double[][] values;

  private final Kernel kernel;
  private final Patch patch;
  private final double[] slopes;
  private final double[] sums;
  private Correlation family = Correlation.EXPONENTIAL;
  private double range = Double.NaN;
  private double shape;

  PatchCorrelations(Kernel kernel, Patch patch) {
    this.kernel = kernel;
    this.patch = patch;
    values = Arrays.stream(patch.distances).map(double[]::clone).toArray(double[][]::new);
    slopes = new double[values[values.length - 1].length];
    sums = new double[patch.width];
  }

  void set(Correlation nextFamily, double nextRange, double nextShape) {
    if (nextFamily == family && nextRange == range && nextShape == shape) {
      return;
    }
    family = nextFamily;
    range = nextRange;
    shape = nextShape;
    for (int j = 0; j < values.length; j++) {
      double[] row = values[j];
      double[] distances = patch.distances[j];
      switch (family) {
        case CAUCHY -> {
          kernel.exp(patch.logDistances[j], shape, -shape * Math.log(range), row, row.length);
          kernel.reciprocal(row, 1, 1, row, 0, row.length);
        }
        case EXPONENTIAL -> kernel.exp(distances, -1 / range, 0, row, row.length);
        default -> Arrays.setAll(row, i -> family.at(distances[i], range, shape));
      }
    }
  }

  /**
   * The derivatives of Σ t'C a, over the patch's matrices C, for two vectors with a strip a row.
   */
  PatchFactor.ByCorrelation differentiate(double[] t, double[] a) {
    double byLogRange = 0;
    double weightedByLogs = 0;
    for (int j = 1; j < values.length; j++) {
      double unit = setSlopes(j);
      byLogRange += unit * bothSides(j, t, a);
      if (family == Correlation.CAUCHY) {
        kernel.weigh(slopes, 0, patch.logDistances[j], 0, slopes, 0, values[j].length);
        weightedByLogs += unit * bothSides(j, t, a);
      }
    }
    // The Cauchy correlation is a function of α ln(d/φ).
    double byShape =
        family == Correlation.CAUCHY ? (Math.log(range) * byLogRange - weightedByLogs) / shape : 0;
    return new PatchFactor.ByCorrelation(byLogRange, byShape);
  }

  /** Writes a row's derivatives by the logarithm of the range, in the unit that it returns. */
  private double setSlopes(int j) {
    double[] row = values[j];
    double[] distances = patch.distances[j];
    if (family == Correlation.CAUCHY) {
      kernel.weigh(row, 0, row, 0, slopes, 0, row.length);
      kernel.add(1, row, 0, -1, slopes, 0, row.length);
      return shape;
    }
    if (family == Correlation.EXPONENTIAL) {
      kernel.weigh(row, 0, distances, 0, slopes, 0, row.length);
      return 1 / range;
    }
    for (int i = 0; i < row.length; i++) {
      slopes[i] = family.byLogRange(distances[i] / range, shape, row[i]);
    }
    return 1;
  }

  private double bothSides(int j, double[] t, double[] a) {
    return oneSide(j, t, a) + oneSide(j, a, t);
  }

  private double oneSide(int j, double[] own, double[] earlier) {
    Arrays.fill(sums, 0);
    kernel.addProducts(j, 1, slopes, 0, patch.width, earlier, 0, sums, 0, patch.width);
    return kernel.dot(sums, 0, own, j * patch.width, patch.width);
  }
}
