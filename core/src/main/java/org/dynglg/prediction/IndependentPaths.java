package org.dynglg.prediction;

import java.util.stream.IntStream;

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
    double[] z = new double[tile.places.size()];
    int[][] orders =
        IntStream.range(0, tile.size())
            .mapToObj(i -> IntStream.range(0, tile.count(i)).toArray())
            .toArray(int[][]::new);
    return (draw, values) -> {
      law.load(draw, true);
      law.drawFactors(ensemble.stream(Ensemble.Noise.SITES, draw, 0));
      for (int i = 0; i < tile.size(); i++) {
        law.at(i, orders[i]);
        law.sample(ensemble.stream(Ensemble.Noise.RESPONSE, draw, tile.time(i)), z);
        System.arraycopy(z, 0, values, tile.cell(i, 0), tile.count(i));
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
