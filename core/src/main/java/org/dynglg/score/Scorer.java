package org.dynglg.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.kernel.Bins;
import org.dynglg.kernel.Small;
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

/**
 * Scores a fit on the responses of a panel that it has not seen. With neighbours the LPS and the
 * variogram score are sums over {@link Tile.Group}s of nearby sites, which keeps them proper.
 */
public final class Scorer {
  /** The samples that each draw of a fit with neighbours gives, since its kriging is dear. */
  private static final int NEIGHBOUR_SAMPLES = 5;

  /** The most cells times samples in a tile. Each takes up to twelve bytes, so 48 MB in all. */
  private static final int TILE_VALUES = 4 << 20;

  private final Problem problem;
  private final Panel truth;
  private final Query query;
  private final Transform transform;
  private final Scale scale;

  /** Finds the unseen responses of a panel whose times start at the first fitted one. */
  public Scorer(Problem problem, Panel truth) {
    this(problem, truth, (t, s) -> true);
  }

  /** The same among some cells, which are given by their time and their site in the panel. */
  public Scorer(Problem problem, Panel truth, BiPredicate<Integer, Integer> wanted) {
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
                wanted.test(t, s)
                    && !Double.isNaN(truth.response(t, s))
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

  /** How many samples each posterior draw usually gives. */
  public static int samplesPerDraw(Problem problem) {
    return problem.isApproximate() ? NEIGHBOUR_SAMPLES : 1;
  }

  /** Scores, with a variogram score of the given order. */
  public ScoreSheet score(Ensemble ensemble, double variogramOrder) {
    return score(ensemble, samplesPerDraw(problem), variogramOrder);
  }

  /** The same, with so many samples from each draw. */
  public ScoreSheet score(Ensemble ensemble, int samples, double variogramOrder) {
    double[][] sums = new double[truth.times()][Score.values().length];
    List<ScoredCell> cells = new ArrayList<>();
    Tile.cover(
        query,
        IntStream.range(0, truth.sites().size()).toArray(),
        true,
        Tile.values(problem, TILE_VALUES) / ensemble.size() / samples,
        tile -> cells.addAll(scoreTile(tile, ensemble, samples, variogramOrder, sums)));
    return new ScoreSheet(sums, cells, notices(sums, cells));
  }

  /** Samples a tile in parallel over draws, and then scores it in parallel over groups. */
  private List<ScoredCell> scoreTile(
      Tile tile, Ensemble ensemble, int samples, double variogramOrder, double[][] sums) {
    TileDraws all = new TileDraws(tile, ensemble.size(), samples);
    List<Responses> responses = all.groups.stream().map(group -> responses(tile, group)).toList();
    ensemble.forEach(() -> new TileSampler(tile, ensemble, responses, all));
    ScoredCell[] scored = new ScoredCell[tile.cells()];
    double[][] groupSums = new double[responses.size()][Score.values().length];
    ensemble
        .blocks()
        .run(
            groupSums.length,
            index -> {
              Responses own = responses.get(index);
              TileDraws.Values draws = all.at(index);
              for (double[] each : draws.samples()) {
                untransform(each);
              }
              double[] sum = groupSums[index];
              sum[Score.LPS.ordinal()] = -Rules.logMean(draws.logDensities()) - own.logJacobian();
              sum[Score.VS.ordinal()] =
                  Rules.variogram(draws.samples(), own.observed(), variogramOrder);
              scoreCells(tile, all.groups.get(index), own, draws, ensemble, sum, scored);
            });
    for (int index = 0; index < groupSums.length; index++) {
      Small.addMultiple(1, groupSums[index], sums[tile.time(all.groups.get(index).i())]);
    }
    return List.of(scored);
  }

  private Responses responses(Tile tile, Tile.Group group) {
    double[] values = new double[group.count()];
    int i = group.i();
    Arrays.setAll(values, j -> truth.response(tile.time(i), tile.site(i, group.first() + j)));
    return Responses.of(problem, group.first(), values);
  }

  private void untransform(double[] samples) {
    for (int draw = 0; draw < samples.length; draw++) {
      samples[draw] = transform.invert(scale.invert(samples[draw]));
    }
  }

  /** Adds the scores of each cell of a group to its sums. */
  private void scoreCells(
      Tile tile,
      Tile.Group group,
      Responses own,
      TileDraws.Values draws,
      Ensemble ensemble,
      double[] sum,
      ScoredCell[] scored) {
    Mixture mixture = new Mixture(problem, ensemble.size());
    int i = group.i();
    RandomGenerator ties = ensemble.stream(Ensemble.Noise.TIES, group.batch(), tile.time(i));
    for (int j = 0; j < own.order().length; j++) {
      double y = own.observed()[j];
      double[] sorted = Bins.sorted(draws.samples()[j]);
      mixture.set(draws.means()[j], draws.sds()[j]);
      double[] ends = Rules.addMarginal(sorted, mixture.mean(), y, sum);
      // A response with a probability of its own takes a uniform share of that.
      boolean tied = Kind.of(transform, y) == Kind.PROBABILITY;
      double pit = (1 - mixture.exceedance(y)) * (tied ? ties.nextDouble() : 1);
      String site = truth.sites().names().get(tile.site(i, own.order()[j]));
      scored[tile.cell(i, group.first() + j)] =
          new ScoredCell(
              site, tile.time(i), y, mixture.mean(), mixture.sd(), ends[0], ends[1], pit);
    }
  }

  private List<String> notices(double[][] sums, List<ScoredCell> cells) {
    List<String> notices = new ArrayList<>(query.notices());
    if (problem.isApproximate()) {
      notices.add(
          "With neighbours the LPS and VS are sums over groups of nearby sites. Compare them only"
              + " between fits that have the same --neighbours.");
    }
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
