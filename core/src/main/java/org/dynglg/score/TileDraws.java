package org.dynglg.score;

import org.dynglg.prediction.Tile;

/**
 * What each draw gives at each time of a tile. It is written by draw and read by time, so the
 * numbers of one draw and time lie together.
 */
final class TileDraws {
  /** For each cell: its law's mean and standard deviation, and a sample. */
  private static final int FIELDS = 3;

  private final Tile tile;
  private final float[][] cells;
  private final double[][] logDensities;

  /** One time's values, as {@code [response][draw]} on the scaled problem. */
  record Time(double[][] means, double[][] sds, double[][] samples, double[] logDensities) {}

  TileDraws(Tile tile, int draws) {
    this.tile = tile;
    cells = new float[draws][FIELDS * tile.cells()];
    logDensities = new double[draws][tile.size()];
  }

  /** Keeps the log density of the responses at the tile's i-th time. */
  void put(int draw, int i, double logDensity) {
    logDensities[draw][i] = logDensity;
  }

  /** Keeps a cell's law and a sample of it. */
  void put(int draw, int cell, double mean, double variance, double sample) {
    float[] row = cells[draw];
    row[FIELDS * cell] = (float) mean;
    row[FIELDS * cell + 1] = variance < 0 ? 0 : (float) Math.sqrt(variance);
    row[FIELDS * cell + 2] = (float) sample;
  }

  /** Gathers the tile's i-th time from all draws. */
  Time at(int i) {
    int count = tile.count(i);
    int size = cells.length;
    Time time =
        new Time(
            new double[count][size],
            new double[count][size],
            new double[count][size],
            new double[size]);
    for (int j = 0; j < count; j++) {
      copy(FIELDS * tile.cell(i, j), time.means[j], time.sds[j], time.samples[j]);
    }
    for (int draw = 0; draw < size; draw++) {
      time.logDensities[draw] = logDensities[draw][i];
    }
    return time;
  }

  private void copy(int at, double[] means, double[] sds, double[] samples) {
    for (int draw = 0; draw < cells.length; draw++) {
      means[draw] = cells[draw][at];
      sds[draw] = cells[draw][at + 1];
      samples[draw] = cells[draw][at + 2];
    }
  }
}
