package org.dynglg.temporal;

import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;

/** The density of all the responses, with the states integrated out. A workspace for one thread. */
public interface TemporalModel {
  /** {@code constant} plus the log density without its powers of 2π, or NaN if it breaks down. */
  double logDensity(Parameters x, double constant);

  /**
   * Writes the gradient at the last point, where the density must have been finite.
   *
   * @param rough whether it may leave out what the uncertainty of θ and of the gaps adds
   */
  void gradient(boolean rough, Gradient gradient);

  /** The time, from 0, at which the filter broke down at the last point, or -1. */
  int failedAt();
}
