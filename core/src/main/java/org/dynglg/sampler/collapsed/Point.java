package org.dynglg.sampler.collapsed;

import org.dynglg.filter.Grams;

/** A position of the chain, with all that has been computed there. */
final class Point {
  final double[] w;
  final double[] x;

  double logLikelihood;

  /** The gradient of the log likelihood with respect to x. */
  final double[] likelihoodSlope;

  /** The B_t here, from which θ is drawn. */
  final Grams grams;

  /** The log posterior of x and the hyperparameters. */
  double logPosterior;

  /** The log posterior of w and the hyperparameters; NaN if it could not be computed. */
  double logDensity;

  /** Its gradient with respect to w. */
  final double[] slope;

  Point(Coordinates coordinates) {
    w = new double[coordinates.size];
    x = new double[coordinates.size];
    likelihoodSlope = new double[coordinates.size];
    slope = new double[coordinates.size];
    grams = new Grams(1 + coordinates.problem.meanSize(), coordinates.problem.timeCount());
  }
}
