package org.dynglg.prediction;

/**
 * What the responses at a tile's fitted times say about the process at a batch of places, in the
 * paper's model. A workspace. Below, i is a time's position in the tile, and a target is a place's
 * position in the batch.
 */
interface Evidence {
  /** Takes in a new draw, with exp(-v_t) at each of the tile's times. */
  void observe(double[] timeScales);

  /** Takes a batch, with √K_ii at each place. */
  void setPlaces(Batch batch, double[] sds);

  /** What the responses add to a target's mean. */
  double shift(int i, int target);

  /** A target's variance given them, from that without them. Only where places are taken alone. */
  double variance(int i, int target, double prior);

  /** Writes the lower triangle of what they take from the covariance of some targets. */
  void explain(int i, int[] targets, int count, double[][] out);

  /** θ's W_{J+1} under discounting, which takes a pass of the filter over the data. */
  double[][] nextEvolution();
}
