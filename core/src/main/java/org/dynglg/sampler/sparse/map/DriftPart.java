package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.SymmetricEigen;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;

/**
 * The drifts, from the innovations of the two AR(1) series in {@link LevelPrior}. The network's are
 * globals. A site's own are independent under the prior, and in the eigenvectors of their
 * information under the data too, so there they are a {@link Shrinkage}.
 */
final class DriftPart {
  private final Layout layout;
  private final int knots;
  private final int n;

  /** L, which takes innovations of unit variance to an AR(1) series over the knots. */
  private final double[][] root;

  /** By site, the eigenvectors as rows. */
  private final double[][][] vectors;

  // By site and then eigenvector: w, and the derivatives by the innovations and by w.
  private final double[] turned;
  private final double[] byValue;
  private final double[] byTurned;

  private Shrinkage own = Shrinkage.NONE;
  private double[] siteFactors = new double[0];

  /** The sum of all the squared innovations. */
  private double squares;

  DriftPart(Layout layout) {
    this.layout = layout;
    knots = layout.networkDrift.size();
    n = layout.problem.siteCount();
    root = new double[knots][knots];
    for (int k = 0; k < knots; k++) {
      for (int j = 0; j <= k; j++) {
        root[k][j] =
            Math.pow(LevelPrior.PERSISTENCE, k - j) * (j == 0 ? 1 : Math.sqrt(LevelPrior.RENEWAL));
      }
    }
    vectors = new double[n][knots][knots];
    turned = new double[n * knots];
    byValue = new double[turned.length];
    byTurned = new double[turned.length];
  }

  /** As {@link Part#fit}, given each site's information on its drifts. */
  void fit(Parameters centre, Evaluation point, IntFunction<double[][]> information) {
    double[] factors = centre.siteFactors();
    double[] eigenvalues = new double[turned.length];
    double[] values = new double[turned.length];
    double[][] transposed = Small.transpose(root, new double[knots][knots]);
    double[][] inverse = new double[knots][knots];
    Small.invert(Small.transpose(transposed, new double[knots][knots]), inverse);
    double[] series = new double[knots];
    double[] innovations = new double[knots];
    for (int s = 0; s < n; s++) {
      double[][] matrix = information.apply(s);
      Small.sandwich(transposed, matrix, new double[knots][knots], matrix);
      SymmetricEigen eigen =
          SymmetricEigen.of(R064Store.FACTORY.copy(RawStore.wrap(matrix))).orElseThrow();
      for (int k = 0; k < knots; k++) {
        series[k] = centre.drift[k][s] / factors[s];
      }
      Small.apply(inverse, series, innovations);
      Arrays.setAll(innovations, k -> innovations[k] - point.y[layout.networkDrift.from() + k]);
      for (int e = 0; e < knots; e++) {
        vectors[s][e] = eigen.vectors().sliceColumn(e).toRawCopy1D();
        eigenvalues[s * knots + e] = Math.max(0, eigen.values()[e]) * factors[s] * factors[s];
        values[s * knots + e] = Small.dot(vectors[s][e], innovations);
      }
    }
    own = new Shrinkage(eigenvalues, values, Math.pow(centre.driftSd, -2));
  }

  /**
   * As {@link Part#forward}. w is turned first, so that it does not depend on the eigenvectors'
   * signs.
   */
  void forward(Evaluation point) {
    Parameters x = point.x;
    siteFactors = x.siteFactors();
    for (int i = 0; i < turned.length; i += knots) {
      for (int e = 0; e < knots; e++) {
        turned[i + e] =
            Small.dot(vectors[i / knots][e], 0, point.y, layout.drift.from() + i, knots);
      }
    }
    double precision = Math.pow(x.driftSd, -2);
    point.logMap += own.forward(turned, 0, precision);
    double[] network =
        Arrays.copyOfRange(point.y, layout.networkDrift.from(), layout.networkDrift.to());
    squares = Small.dot(network, network) + Small.dot(own.values, own.values);
    point.logPosterior -= precision * squares / 2 + (n + 1) * knots * Math.log(x.driftSd);
    double[] innovations = new double[knots];
    for (int s = 0; s < n; s++) {
      for (int k = 0; k < knots; k++) {
        double sum = network[k];
        for (int e = 0; e < knots; e++) {
          sum += own.values[s * knots + e] * vectors[s][e][k];
        }
        innovations[k] = sum;
        x.drift[k][s] = siteFactors[s] * Small.dot(root[k], 0, innovations, 0, k + 1);
      }
    }
  }

  /** As {@link Part#pullBack}. */
  void pullBack(Evaluation point) {
    Parameters x = point.x;
    double precision = Math.pow(x.driftSd, -2);
    double[] byNetwork = new double[knots];
    double[] byInnovation = new double[knots];
    double[] byU = new double[n];
    for (int s = 0; s < n; s++) {
      for (int j = 0; j < knots; j++) {
        double sum = 0;
        for (int k = j; k < knots; k++) {
          sum += root[k][j] * point.byX.drift[k][s];
        }
        byInnovation[j] = siteFactors[s] * sum;
        byNetwork[j] += byInnovation[j];
        byU[s] -= point.byX.drift[j][s] * x.drift[j][s] / 2;
      }
      for (int e = 0, i = s * knots; e < knots; e++, i++) {
        byValue[i] = Small.dot(vectors[s][e], byInnovation) - precision * own.values[i];
      }
    }
    Coordinates.centre(byU, 0, n);
    Small.addMultiple(1, byU, point.byX.u);
    double byLogSd =
        precision * (squares - 2 * own.pullBack(byValue, byTurned, 0)) - (n + 1) * knots;
    for (int s = 0; s < n; s++) {
      for (int e = 0; e < knots; e++) {
        for (int k = 0; k < knots; k++) {
          point.byY[layout.drift.from() + s * knots + k] +=
              byTurned[s * knots + e] * vectors[s][e][k];
        }
      }
    }
    for (int k = 0, at = layout.networkDrift.from(); k < knots; k++, at++) {
      point.byY[at] = byNetwork[k] - precision * point.y[at];
    }
    point.addDerivative(layout.unknowns.levels.driftSd(), byLogSd);
  }
}
