package org.dynglg.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.kernel.Bins;
import org.dynglg.model.Score;
import org.dynglg.model.Transform;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.Mixture;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.prediction.Tile;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;
import org.dynglg.score.Responses.Kind;

/** Scores a fit on the responses of a panel that it has not seen. */
public final class Scorer {
  /** The most cells times draws in a tile. Each takes twelve bytes, so 48 MB in all. */
  private static final int TILE_VALUES = 4 << 20;

  private final Problem problem;
  private final Panel truth;
  private final Query query;
  private final Transform transform;
  private final Scale scale;

  /** Finds the unseen responses of a panel whose times start at the first fitted one. */
  public Scorer(Problem problem, Panel truth) {
    this.problem = problem;
    this.truth = truth;
    transform = problem.model().transform();
    scale = problem.responseScale();
    int[] training = truth.sites().names().stream().mapToInt(problem.sites()::indexOf).toArray();
    Request unseen =
        Request.of(
            truth,
            0,
            (t, s) ->
                !Double.isNaN(truth.response(t, s))
                    && (training[s] < 0
                        || t >= problem.timeCount()
                        || !problem.isObserved(t, training[s])));
    query =
        new Query(problem, unseen)
            .requireComplete(
                "They are held out, to be scored. Fill those values in, or hold out others.");
    if (query.cells() == 0) {
      throw new InputException(
          "There is no response to score that the fit has not seen. Hold out sites or times that"
              + " have some.");
    }
  }

  /** Refuses, before any sampling, a panel on which a problem's fit could not be scored. */
  public static void check(Problem problem, Panel truth) {
    new Scorer(problem, truth);
  }

  /** Scores, with a variogram score of the given order. */
  public ScoreSheet score(Ensemble ensemble, double variogramOrder) {
    double[][] sums = new double[truth.times()][Score.values().length];
    List<ScoredCell> cells = new ArrayList<>();
    Tile.cover(
        query,
        IntStream.range(0, truth.sites().size()).toArray(),
        true,
        Tile.values(problem, TILE_VALUES) / ensemble.size(),
        tile -> cells.addAll(scoreTile(tile, ensemble, variogramOrder, sums)));
    return new ScoreSheet(sums, cells, notices(sums, cells));
  }

  /** Samples a tile in parallel over draws, and then scores it in parallel over times. */
  private List<ScoredCell> scoreTile(
      Tile tile, Ensemble ensemble, double variogramOrder, double[][] sums) {
    List<Responses> responses =
        IntStream.range(0, tile.size()).mapToObj(i -> responses(tile, i)).toList();
    TileDraws all = new TileDraws(tile, ensemble.size());
    ensemble.forEach(() -> new TileSampler(tile, ensemble, responses, all));
    ScoredCell[] scored = new ScoredCell[tile.cells()];
    ensemble
        .blocks()
        .run(
            tile.size(),
            i -> {
              Responses own = responses.get(i);
              TileDraws.Time draws = all.at(i);
              for (double[] samples : draws.samples()) {
                untransform(samples);
              }
              double[] sum = sums[tile.time(i)];
              sum[Score.LPS.ordinal()] = -Rules.logMean(draws.logDensities()) - own.logJacobian();
              sum[Score.VS.ordinal()] =
                  Rules.variogram(draws.samples(), own.observed(), variogramOrder);
              scoreCells(tile, i, own, draws, ensemble, sum, scored);
            });
    return List.of(scored);
  }

  private Responses responses(Tile tile, int i) {
    double[] values = new double[tile.count(i)];
    Arrays.setAll(values, j -> truth.response(tile.time(i), tile.site(i, j)));
    return Responses.of(problem, values);
  }

  private void untransform(double[] samples) {
    for (int draw = 0; draw < samples.length; draw++) {
      samples[draw] = transform.invert(scale.invert(samples[draw]));
    }
  }

  /** Adds the scores of each cell at the i-th time to that time's sums. */
  private void scoreCells(
      Tile tile,
      int i,
      Responses own,
      TileDraws.Time draws,
      Ensemble ensemble,
      double[] sum,
      ScoredCell[] scored) {
    Mixture mixture = new Mixture(problem, ensemble.size());
    RandomGenerator ties = ensemble.stream(Ensemble.Noise.TIES, 0, tile.time(i));
    for (int j = 0; j < own.order().length; j++) {
      double y = own.observed()[j];
      double[] sorted = Bins.sorted(draws.samples()[j]);
      mixture.set(draws.means()[j], draws.sds()[j]);
      double[] ends = Rules.addMarginal(sorted, mixture.mean(), y, sum);
      // A response with a probability of its own takes a uniform share of that.
      boolean tied = Kind.of(transform, y) == Kind.PROBABILITY;
      double pit = (1 - mixture.exceedance(y)) * (tied ? ties.nextDouble() : 1);
      String site = truth.sites().names().get(tile.site(i, own.order()[j]));
      scored[tile.cell(i, j)] =
          new ScoredCell(
              site, tile.time(i), y, mixture.mean(), mixture.sd(), ends[0], ends[1], pit);
    }
  }

  private List<String> notices(double[][] sums, List<ScoredCell> cells) {
    List<String> notices = new ArrayList<>(query.notices());
    long impossible =
        cells.stream()
            .filter(cell -> Kind.of(transform, cell.observed()) == Kind.IMPOSSIBLE)
            .count();
    if (impossible > 0) {
      notices.add(
          "The LPS leaves out %s held-out responses that have no %s; the other scores keep them."
              .formatted(impossible, transform == Transform.LOG ? "logarithm" : "square root"));
    }
    if (Arrays.stream(sums).anyMatch(sum -> Double.isNaN(sum[Score.LPS.ordinal()]))) {
      notices.add(
          "There is no LPS: without a nugget, other sites determine a held-out one exactly."
              + " Keep the nugget, or hold out a site that is further from the rest.");
    }
    return notices;
  }
}
