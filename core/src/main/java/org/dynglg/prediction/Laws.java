package org.dynglg.prediction;

/**
 * The three things that one posterior draw says about a tile's cells, on the scaled problem. Each
 * has one form for the paper's model, whose residuals are independent over time, and one for a
 * model with site levels or memory. This class chooses. Every result is a workspace for one thread.
 */
public final class Laws {

  /** Each cell's own Gaussian law. */
  interface Marginal {
    /** Writes each cell's mean and standard deviation. */
    void compute(int draw, float[] means, float[] sds);
  }

  /** A sample that is joint over times, and over places too if the tile was made for that. */
  interface Path {
    /** Writes each cell's value. */
    void sample(int draw, double[] values);
  }

  private Laws() {}

  static Marginal marginal(Tile tile, Ensemble ensemble) {
    return tile.isPersistent()
        ? new PersistentMarginals(tile, ensemble)
        : new IndependentMarginals(tile, ensemble, false);
  }

  /** The joint law of each time's cells, for a tile that was made for joint laws. */
  public static JointLaw joint(Tile tile, Ensemble ensemble) {
    return tile.isPersistent()
        ? new PersistentLaw(tile, ensemble)
        : new IndependentLaw(tile, ensemble);
  }

  static Path path(Tile tile, Ensemble ensemble) {
    return tile.isPersistent()
        ? new PersistentPaths(tile, ensemble)
        : IndependentPaths.of(tile, ensemble);
  }
}
