package org.dynglg.model;

/**
 * Which code runs the Kalman filter and the backward sampler (FFBS) for θ and η. The posterior is
 * the same with either.
 */
public enum Filter {
  /** Flat arrays, and a recursion that is many times faster where G = I under discounting. */
  FAST,
  /** The textbook recursions on ojAlgo's matrices, for every G and W. It serves as a check. */
  MATRIX
}
