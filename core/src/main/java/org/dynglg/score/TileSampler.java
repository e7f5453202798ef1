package org.dynglg.score;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.JointLaw;
import org.dynglg.prediction.LawSeries;
import org.dynglg.prediction.Laws;
import org.dynglg.prediction.Tile;
import org.jspecify.annotations.Nullable;

/**
 * Fills in {@link TileDraws}, one posterior draw at a time: each group's law, samples from it, and
 * the density of its responses. A workspace.
 */
final class TileSampler implements IntConsumer {
  private final Tile tile;
  private final Ensemble ensemble;
  private final List<Responses> responses;
  private final TileDraws out;
  private final JointLaw law;
  private final @Nullable LawSeries series;

  /**
   * Whether the fast form, whose groups are the times, takes each: it must reach it, and all
   * responses need a density.
   */
  private final boolean[] inSeries;

  private final double[] sample;

  /** Each time's stream, which its groups use in turn. */
  private final RandomGenerator[] streams;

  TileSampler(Tile tile, Ensemble ensemble, List<Responses> responses, TileDraws out) {
    this.tile = tile;
    this.ensemble = ensemble;
    this.responses = responses;
    this.out = out;
    law = Laws.joint(tile, ensemble);
    series = out.samples == 1 ? LawSeries.of(tile, law).orElse(null) : null;
    int reach = series == null ? 0 : series.reach();
    inSeries = new boolean[out.groups.size()];
    for (int i = 0; i < reach; i++) {
      inSeries[i] = responses.get(i).exact() == tile.count(i);
    }
    sample = new double[out.groups.stream().mapToInt(Tile.Group::count).max().orElseThrow()];
    streams = new RandomGenerator[tile.size()];
  }

  @Override
  public void accept(int draw) {
    law.load(draw);
    boolean solved = series != null && solve(draw, series);
    Arrays.fill(streams, null);
    for (int group = 0; group < inSeries.length; group++) {
      if (series != null && solved && inSeries[group]) {
        copyFromSeries(draw, group, series);
      } else {
        sampleGroup(draw, group);
      }
    }
  }

  private boolean solve(int draw, LawSeries all) {
    for (int i = 0; i < tile.size(); i++) {
      if (inSeries[i]) {
        all.set(i, stream(draw, i), responses.get(i).modelled());
      }
    }
    return all.solve();
  }

  private void copyFromSeries(int draw, int i, LawSeries all) {
    out.putDensity(draw, i, all.logDensity(i));
    for (int j = 0; j != tile.count(i); j++) {
      out.putLaw(draw, tile.cell(i, j), all.mean(i, j), all.variance(i, j));
      out.putSample(draw, tile.cell(i, j), 0, all.sample(i, j));
    }
  }

  private void sampleGroup(int draw, int index) {
    Tile.Group group = out.groups.get(index);
    Responses own = responses.get(index);
    int i = group.i();
    int first = tile.cell(i, group.first());
    if (streams[i] == null) {
      streams[i] = stream(draw, i);
    }
    law.at(i, own.order(), streams[i]);
    for (int k = 0; k < out.samples; k++) {
      law.sample(streams[i], sample);
      for (int j = 0; j < group.count(); j++) {
        out.putSample(draw, first + j, k, sample[j]);
      }
    }
    out.putDensity(draw, index, law.logDensity(own.modelled(), own.exact(), own.end(), streams[i]));
    for (int j = 0; j < group.count(); j++) {
      out.putLaw(draw, first + j, law.mean(j), law.covariance(j, j));
    }
  }

  private RandomGenerator stream(int draw, int i) {
    return ensemble.stream(Ensemble.Noise.RESPONSE, draw, tile.time(i));
  }
}
