package org.dynglg.score;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.JointLaw;
import org.dynglg.prediction.LawSeries;
import org.dynglg.prediction.Tile;
import org.jspecify.annotations.Nullable;

/**
 * Fills in {@link TileDraws}, a draw at a time. A workspace.
 *
 * <p>No score joins two times, so each has its own u at the new sites. Their Monte Carlo errors
 * then average out rather than add up.
 */
final class Drawer implements IntConsumer {
  private final Tile tile;
  private final Ensemble ensemble;
  private final List<Responses> responses;
  private final TileDraws out;
  private final JointLaw law;
  private final @Nullable LawSeries series;

  /** The times that the series takes: those within its reach whose responses all have a density. */
  private final boolean[] together;

  private final double[] sample;

  Drawer(Tile tile, Ensemble ensemble, List<Responses> responses, TileDraws out) {
    this.tile = tile;
    this.ensemble = ensemble;
    this.responses = responses;
    this.out = out;
    law = new JointLaw(tile, ensemble);
    int reach = LawSeries.reach(tile);
    series = reach > 0 ? new LawSeries(tile, law) : null;
    together = new boolean[tile.size()];
    int most = 0;
    for (int i = 0; i < tile.size(); i++) {
      together[i] = i < reach && responses.get(i).exact() == tile.count(i);
      most = Math.max(most, tile.count(i));
    }
    sample = new double[most];
  }

  @Override
  public void accept(int draw) {
    law.load(draw, false);
    boolean solved = series != null && solve(draw, series);
    for (int i = 0; i < tile.size(); i++) {
      if (series != null && solved && together[i]) {
        keep(draw, i, series);
      } else {
        drawAlone(draw, i);
      }
    }
  }

  private boolean solve(int draw, LawSeries all) {
    for (int i = 0; i < tile.size(); i++) {
      if (together[i]) {
        all.set(i, stream(draw, i), responses.get(i).modelled());
      }
    }
    return all.solve();
  }

  private void keep(int draw, int i, LawSeries all) {
    out.put(draw, i, all.logDensity(i));
    for (int j = 0; j != tile.count(i); j++) {
      out.put(draw, tile.cell(i, j), all.mean(i, j), all.variance(i, j), all.sample(i, j));
    }
  }

  private void drawAlone(int draw, int i) {
    Responses own = responses.get(i);
    SplittableRandom random = stream(draw, i);
    law.drawFactors(random);
    law.at(i, own.order());
    law.sample(random, sample);
    out.put(draw, i, law.logDensity(own.modelled(), own.exact(), own.end(), random));
    for (int j = 0; j < tile.count(i); j++) {
      out.put(draw, tile.cell(i, j), law.mean(j), law.covariance(j, j), sample[j]);
    }
  }

  private SplittableRandom stream(int draw, int i) {
    return ensemble.stream(Ensemble.Noise.RESPONSE, draw, tile.time(i));
  }
}
