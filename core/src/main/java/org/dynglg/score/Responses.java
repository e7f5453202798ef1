package org.dynglg.score;

import org.dynglg.model.Transform;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;

/**
 * One group's held-out responses, sorted by their {@link Kind}, as the joint density needs them.
 *
 * @param order the position of each among the time's cells in the tile
 * @param observed on the original scale
 * @param modelled transformed, and on the scaled problem
 * @param exact how many have a density
 * @param end how many have a density or a probability
 * @param logJacobian what takes the log density on the scaled problem to that on the original scale
 */
record Responses(
    int[] order, double[] observed, double[] modelled, int exact, int end, double logJacobian) {

  /** What the model's law gives a response. */
  enum Kind {
    /** A density, as for most. */
    DENSITY,
    /** A probability: under a square root, every draw below zero gives the response 0. */
    PROBABILITY,
    /** Nothing, since the transform cannot give this value. */
    IMPOSSIBLE;

    static Kind of(Transform transform, double response) {
      if (transform == Transform.NONE || response > 0) {
        return DENSITY;
      }
      return transform == Transform.SQRT && response == 0 ? PROBABILITY : IMPOSSIBLE;
    }
  }

  /**
   * Sorts and transforms a group's responses, which come on the original scale.
   *
   * @param first the position of the first among the time's cells
   */
  static Responses of(Problem problem, int first, double[] values) {
    Transform transform = problem.model().transform();
    Scale scale = problem.responseScale();
    int[] order = new int[values.length];
    double[] observed = new double[values.length];
    double[] modelled = new double[values.length];
    int next = 0;
    int exact = 0;
    int end = 0;
    double logJacobian = 0;
    for (Kind kind : Kind.values()) {
      for (int j = 0; j < values.length; j++) {
        double y = values[j];
        if (Kind.of(transform, y) == kind) {
          order[next] = first + j;
          observed[next] = y;
          modelled[next++] = scale.apply(transform.apply(y));
          if (kind == Kind.DENSITY) {
            logJacobian -= Math.log(scale.spread() * derivative(transform, y));
            exact++;
          }
          end += kind == Kind.IMPOSSIBLE ? 0 : 1;
        }
      }
    }
    return new Responses(order, observed, modelled, exact, end, logJacobian);
  }

  /** The derivative of the response with respect to its transform. */
  private static double derivative(Transform transform, double response) {
    return switch (transform) {
      case NONE -> 1;
      case LOG -> response;
      case SQRT -> 2 * Math.sqrt(response);
    };
  }
}
