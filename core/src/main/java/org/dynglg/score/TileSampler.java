package org.dynglg.score;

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
 * Fills in {@link TileDraws}, one posterior draw at a time: each time's law, a sample from it, and
 * the density of its responses. A workspace.
 */
final class TileSampler implements IntConsumer {
  private final Tile tile;
  private final Ensemble ensemble;
  private final List<Responses> responses;
  private final TileDraws out;
  private final JointLaw law;
  private final @Nullable LawSeries series;

  /** Whether the fast form takes each time: it must reach it, and all responses need a density. */
  private final boolean[] inSeries;

  private final double[] sample;

  TileSampler(Tile tile, Ensemble ensemble, List<Responses> responses, TileDraws out) {
    this.tile = tile;
    this.ensemble = ensemble;
    this.responses = responses;
    this.out = out;
    law = Laws.joint(tile, ensemble);
    series = LawSeries.of(tile, law).orElse(null);
    int reach = series == null ? 0 : series.reach();
    inSeries = new boolean[tile.size()];
    int most = 0;
    for (int i = 0; i < tile.size(); i++) {
      inSeries[i] = i < reach && responses.get(i).exact() == tile.count(i);
      most = Math.max(most, tile.count(i));
    }
    sample = new double[most];
  }

  @Override
  public void accept(int draw) {
    law.load(draw);
    boolean solved = series != null && solve(draw, series);
    for (int i = 0; i < tile.size(); i++) {
      if (series != null && solved && inSeries[i]) {
        copyFromSeries(draw, i, series);
      } else {
        sampleOneTime(draw, i);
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
    out.put(draw, i, all.logDensity(i));
    for (int j = 0; j != tile.count(i); j++) {
      out.put(draw, tile.cell(i, j), all.mean(i, j), all.variance(i, j), all.sample(i, j));
    }
  }

  private void sampleOneTime(int draw, int i) {
    Responses own = responses.get(i);
    RandomGenerator random = stream(draw, i);
    law.at(i, own.order(), random);
    law.sample(random, sample);
    out.put(draw, i, law.logDensity(own.modelled(), own.exact(), own.end(), random));
    for (int j = 0; j < tile.count(i); j++) {
      out.put(draw, tile.cell(i, j), law.mean(j), law.covariance(j, j), sample[j]);
    }
  }

  private RandomGenerator stream(int draw, int i) {
    return ensemble.stream(Ensemble.Noise.RESPONSE, draw, tile.time(i));
  }
}
