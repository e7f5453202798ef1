package org.dynglg.sampler.collapsed.density;

import org.dynglg.filter.Grams;
import org.dynglg.parameter.Coordinates;

/** A position of the chain, with all that has been computed there. */
public final class Point {
  /** The position in the transport's coordinates, in which it is roughly standard normal. */
  public final double[] w;

  /** The position in the model's unconstrained coordinates. */
  public final double[] x;

  public double logLikelihood;

  /** The gradient of the log likelihood with respect to x. */
  public final double[] likelihoodGradient;

  /** The Gram matrices B_t here, from which θ is drawn in the paper's model. */
  public final Grams grams;

  /** The log posterior of x and the hyperparameters. */
  public double logPosterior;

  /** The log posterior of w and the hyperparameters; NaN if it could not be computed. */
  public double logDensity;

  /** The gradient of {@link #logDensity} with respect to w. */
  public final double[] gradient;

  /** A point at the origin, not yet evaluated. */
  public Point(Coordinates coordinates) {
    w = new double[coordinates.size];
    x = new double[coordinates.size];
    likelihoodGradient = new double[coordinates.size];
    gradient = new double[coordinates.size];
    grams = new Grams(1 + coordinates.problem.meanSize(), coordinates.problem.timeCount());
  }
}
