package org.dynglg.prediction;

/** Integrates gaps at the training sites back out of a {@link ResidualPath}. A workspace. */
interface GapLaw {
  /** Takes in a new history. */
  void condition();

  /**
   * Widens the law of some cells, given the history, to that without their own gaps. The cells are
   * of the current batch and of the tile's i-th time, which is a fitted one.
   *
   * @param positions each cell's position among that time's
   * @param covariance the lower triangle
   */
  void widen(int i, Batch batch, int[] positions, double[] mean, double[][] covariance);
}
