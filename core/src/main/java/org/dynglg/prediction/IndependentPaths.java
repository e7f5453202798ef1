package org.dynglg.prediction;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Paths in the paper's model. Given a draw, u at the new sites and one future of θ and v, the times
 * are independent.
 */
final class IndependentPaths {
  private IndependentPaths() {}

  static Laws.Path of(Tile tile, Ensemble ensemble) {
    return tile.places.joint ? together(tile, ensemble) : apart(tile, ensemble);
  }

  private static Laws.Path together(Tile tile, Ensemble ensemble) {
    IndependentLaw law = new IndependentLaw(tile, ensemble);
    Relay relay = new Relay(tile.places, tile.size());
    double[] z = new double[tile.places.batchSize];
    List<Tile.Group> groups = tile.groups();
    RandomGenerator[] streams = new RandomGenerator[tile.size()];
    return (draw, values) -> {
      law.load(draw, true);
      Arrays.setAll(streams, i -> ensemble.stream(Ensemble.Noise.RESPONSE, draw, tile.time(i)));
      int next = 0;
      // A batch with no cell in this tile still draws its u, on which later batches depend.
      for (Batch batch : tile.places.batches) {
        if (batch.index() > 0) {
          law.select(batch);
        }
        law.drawFactors(ensemble.stream(Ensemble.Noise.SITES, draw, batch.index()));
        for (; next < groups.size() && groups.get(next).batch() == batch.index(); next++) {
          Tile.Group group = groups.get(next);
          int i = group.i();
          law.at(i, group.positions());
          relay.draw(
              i,
              group.count(),
              j -> tile.placesAt[i][group.first() + j],
              law.root,
              law::mean,
              j -> streams[i].nextGaussian(),
              z);
          for (int j = 0; j < group.count(); j++) {
            values[tile.cell(i, group.first() + j)] = law.mean(j) + z[j];
          }
        }
      }
    };
  }

  /** All places share each time's deviate, so none depends on which others were asked for. */
  private static Laws.Path apart(Tile tile, Ensemble ensemble) {
    IndependentMarginals laws = new IndependentMarginals(tile, ensemble, true);
    float[] means = new float[tile.cells()];
    float[] sds = new float[tile.cells()];
    return (draw, values) -> {
      laws.compute(draw, means, sds);
      for (int i = 0; i < tile.size(); i++) {
        double deviate =
            ensemble.stream(Ensemble.Noise.RESPONSE, draw, tile.time(i)).nextGaussian();
        for (int cell = tile.cell(i, 0); cell < tile.cell(i, tile.count(i)); cell++) {
          values[cell] = means[cell] + deviate * sds[cell];
        }
      }
    };
  }
}
