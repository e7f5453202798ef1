package org.dynglg.score;

import java.util.List;
import org.dynglg.prediction.Tile;

/**
 * What each draw gives at each group of a tile's cells. It is written by draw and read by group, so
 * the numbers of one draw and group lie together.
 */
final class TileDraws {
  /** Before a cell's samples come its law's mean and standard deviation. */
  private static final int MOMENTS = 2;

  final List<Tile.Group> groups;

  /** How many samples each draw gives. */
  final int samples;

  private final Tile tile;
  private final int fields;
  private final float[][] cells;
  private final double[][] logDensities;

  /** One group's values, as {@code [response][draw or sample]} on the scaled problem. */
  record Values(double[][] means, double[][] sds, double[][] samples, double[] logDensities) {}

  TileDraws(Tile tile, int draws, int samples) {
    this.tile = tile;
    this.samples = samples;
    groups = tile.groups();
    fields = MOMENTS + samples;
    cells = new float[draws][fields * tile.cells()];
    logDensities = new double[draws][groups.size()];
  }

  /** Keeps the log density of a group's responses. */
  void putDensity(int draw, int group, double logDensity) {
    logDensities[draw][group] = logDensity;
  }

  /** Keeps a cell's law. */
  void putLaw(int draw, int cell, double mean, double variance) {
    cells[draw][fields * cell] = (float) mean;
    cells[draw][fields * cell + 1] = variance < 0 ? 0 : (float) Math.sqrt(variance);
  }

  /** Keeps the k-th sample of that law. */
  void putSample(int draw, int cell, int k, double sample) {
    cells[draw][fields * cell + MOMENTS + k] = (float) sample;
  }

  /** Gathers a group from all draws. */
  Values at(int index) {
    Tile.Group group = groups.get(index);
    int count = group.count();
    int size = cells.length;
    Values values =
        new Values(
            new double[count][size],
            new double[count][size],
            new double[count][size * samples],
            new double[size]);
    for (int j = 0; j < count; j++) {
      copy(
          fields * tile.cell(group.i(), group.first() + j),
          values.means[j],
          values.sds[j],
          values.samples[j]);
    }
    for (int draw = 0; draw < size; draw++) {
      values.logDensities[draw] = logDensities[draw][index];
    }
    return values;
  }

  private void copy(int at, double[] means, double[] sds, double[] all) {
    for (int draw = 0; draw < cells.length; draw++) {
      means[draw] = cells[draw][at];
      sds[draw] = cells[draw][at + 1];
      for (int k = 0; k < samples; k++) {
        all[draw * samples + k] = cells[draw][at + MOMENTS + k];
      }
    }
  }
}
