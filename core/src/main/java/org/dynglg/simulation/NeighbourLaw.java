package org.dynglg.simulation;

import java.util.function.IntToDoubleFunction;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.neighbour.Neighbourhood;

/**
 * The law of one Gaussian variable given a few others, which Vecchia's approximation is a product
 * of. It shares no code with the likelihood's conditionals, so that calibration tests those. A
 * workspace.
 */
final class NeighbourLaw {
  /** A conditional variance below this share of the variance is only rounding. */
  private static final double ROUNDING = 1e-13;

  private final SemidefiniteCholesky cholesky;
  private final double[][] matrix;
  private int[] given = {};

  /** A workspace for so many given variables, or fewer. */
  NeighbourLaw(int most) {
    cholesky = new SemidefiniteCholesky(most + 1);
    matrix = new double[most + 1][most + 1];
  }

  /** Draws a field over all the sites, each in its turn given its neighbours. */
  static double[] field(Neighbourhood all, Variates.Element covariance, Variates variates) {
    NeighbourLaw law = new NeighbourLaw(all.size);
    double[] field = new double[all.order.length];
    for (int site : all.order) {
      law.condition(site, all.neighbours[site], covariance);
      field[site] = law.draw(s -> field[s], variates);
    }
    return field;
  }

  /** Takes up the law of one variable given some others. */
  void condition(int variable, int[] others, Variates.Element covariance) {
    given = others;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i <= given.length; i++) {
      int own = i < given.length ? given[i] : variable;
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = covariance.at(own, j == i ? own : given[j]);
      }
      if (!Double.isFinite(matrix[i][i])) {
        throw Variates.overflow();
      }
      least = Math.min(least, matrix[i][i]);
    }
    cholesky.decompose(matrix, given.length + 1, ROUNDING * least);
  }

  /** The conditional mean, at these values of the given variables. */
  double mean(IntToDoubleFunction value) {
    cholesky.clearDeviates();
    for (int i = 0; i < given.length; i++) {
      double sd = cholesky.conditionalSd(i);
      double surprise = value.applyAsDouble(given[i]) - cholesky.conditionalMean(i);
      cholesky.setDeviate(i, sd > 0 ? surprise / sd : 0);
    }
    return cholesky.conditionalMean(given.length);
  }

  /** The conditional standard deviation; 0 if the given variables determine this one. */
  double sd() {
    return cholesky.conditionalSd(given.length);
  }

  double draw(IntToDoubleFunction value, Variates variates) {
    return mean(value) + sd() * variates.normal();
  }
}
