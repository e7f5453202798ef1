package org.dynglg;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.data.Panel;
import org.dynglg.forward.RollingForecasts;
import org.dynglg.parallel.Pool;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.JointDraws;
import org.dynglg.prediction.Marginals;
import org.dynglg.prediction.PeriodSummaries;
import org.dynglg.prediction.PeriodSummaries.Standard;
import org.dynglg.prediction.Periods;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.problem.Limits;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.Scorer;
import org.dynglg.work.Blocks;

/**
 * Predicts responses from a {@link Fit}, on their original scale, and scores it. Immutable: each
 * {@code with} method returns a changed copy. No result depends on the number of threads.
 *
 * <p>The places to predict come as a {@link Panel}, such as {@link Panel#unobserved}, with the
 * model's covariates. A site that has the name of one in the fitted data is that site, and needs no
 * covariate that those data give. Times count from 0 at the first fitted one.
 */
public final class Predictor {
  private static final int PREDICTION_DRAWS = 250;

  /**
   * Scores and periods rest on one sample of each draw, not on its whole law, so they need more.
   */
  private static final int SAMPLED_DRAWS = 1000;

  private static final String REMEDY = "Add those values to the panel.";

  private final Fit fit;
  private int draws;
  private long seed;
  private int threads;
  private double[] probabilities = {0.025, 0.5, 0.975};
  private double threshold = Double.NaN;
  private double variogramOrder = 0.25;

  Predictor(Fit fit) {
    this.fit = fit;
    seed = fit.seed();
    threads = fit.settings().threads();
  }

  private Predictor changed(Consumer<Predictor> change) {
    Predictor copy = new Predictor(fit);
    copy.draws = draws;
    copy.seed = seed;
    copy.threads = threads;
    copy.probabilities = probabilities;
    copy.threshold = threshold;
    copy.variogramOrder = variogramOrder;
    change.accept(copy);
    return copy;
  }

  /** Sets the most posterior draws to use: by default 250, or 1,000 for scores and periods. */
  public Predictor withDraws(int count) {
    return changed(p -> p.draws = checkedDraws(count));
  }

  /** Sets the seed. */
  public Predictor withSeed(long value) {
    return changed(p -> p.seed = value);
  }

  /** Sets the most threads that work at once. */
  public Predictor withThreads(int count) {
    return changed(p -> p.threads = fit.settings().withThreads(count).threads());
  }

  /** Sets the probabilities of the quantiles, which are 0.025, 0.5 and 0.975 by default. */
  public Predictor withQuantiles(double... values) {
    for (double value : values) {
      if (!(value >= 1e-6 && value <= 1 - 1e-6)) {
        throw new InputException(
            "A quantile's probability must be from 0.000001 to 0.999999, not " + value + ".");
      }
    }
    return changed(p -> p.probabilities = Arrays.stream(values).distinct().sorted().toArray());
  }

  /** Asks for the probability that each response, or a period's mean or count, is above a value. */
  public Predictor withThreshold(double value) {
    if (!Double.isFinite(value)) {
      throw new InputException("The threshold must be a finite number, not " + value + ".");
    }
    return changed(p -> p.threshold = value);
  }

  /** Sets the order of the variogram score, which is 0.25 by default. */
  public Predictor withVariogramOrder(double order) {
    return changed(p -> p.variogramOrder = checkedOrder(order));
  }

  static int checkedDraws(int count) {
    if (count < 1) {
      throw new InputException("The number of draws must be at least 1, not " + count + ".");
    }
    return count;
  }

  static double checkedOrder(double order) {
    if (!(order > 0 && order <= 4)) {
      throw new InputException(
          "The variogram score's order must be above 0 and at most 4, not " + order + ".");
    }
    return order;
  }

  /**
   * Predicts every cell of a panel whose times start at {@code firstTime}, and may run past the
   * fitted ones. Its responses are not read; a cell that the fit saw is known, and has sd 0.
   *
   * @throws InputException that names every covariate that is lacking, and where
   */
  public Prediction predict(Panel at, int firstTime) {
    return summarise(query(at, firstTime).requireComplete(REMEDY), at.times(), firstTime);
  }

  /** Predicts a panel whose times start just after the fitted ones. */
  public Prediction forecast(Panel at) {
    return predict(at, fit.problem().timeCount());
  }

  /** Forecasts at the sites of the fitted data, if no covariate changes over time. */
  public Prediction forecast(int horizon) {
    if (horizon < 1 || horizon > Query.HORIZON) {
      throw new InputException(
          "The horizon must be from 1 to " + Query.HORIZON + ", not " + horizon + ".");
    }
    return forecast(Panel.unobserved(fit.problem().panel().sites(), horizon));
  }

  /** The fitted panel with its gaps filled. A gap that lacks a covariate is NaN, with a notice. */
  public Prediction fillGaps() {
    Panel panel = fit.problem().panel();
    return summarise(query(panel, 0), panel.times(), 0);
  }

  /**
   * Predicts the mean of the response over periods, at each site of a panel that is as for {@link
   * #predict}. A response that the fit saw stands for itself. The result has one time for each
   * period, and its exceedance is the probability of a mean above {@link #withThreshold}.
   *
   * @param lengths the number of times in each period, such as 31, 28 and 31, which must add up to
   *     the panel's; with none, the whole panel is one period
   */
  public Prediction periodMeans(Panel at, int firstTime, int... lengths) {
    return overPeriods(at, firstTime, lengths, new Standard(threshold, Double.NaN, Double.NaN), 0);
  }

  /**
   * As {@link #periodMeans}, for the number of times in each period at which the response is above
   * a value. Here {@link #withThreshold} sets the number that is allowed.
   */
  public Prediction periodCounts(Panel at, int firstTime, double above, int... lengths) {
    if (!Double.isFinite(above)) {
      throw new InputException("The value to count above must be finite, not " + above + ".");
    }
    return overPeriods(
        at,
        firstTime,
        lengths,
        new Standard(Double.NaN, above, threshold),
        PeriodSummaries.countAt(probabilities.length));
  }

  private Prediction overPeriods(
      Panel at, int firstTime, int[] lengths, Standard standard, int offset) {
    Query query = query(at, firstTime).requireComplete(REMEDY);
    int[] own = lengths.length == 0 ? new int[] {at.times()} : lengths;
    if (Arrays.stream(own).anyMatch(length -> length < 1)
        || Arrays.stream(own).asLongStream().sum() != at.times()) {
      throw new InputException(
          "The periods' lengths must be at least 1 and add up to the panel's %s times, not %s."
              .formatted(at.times(), Arrays.toString(own)));
    }
    int[] starts = new int[own.length + 1];
    Arrays.setAll(starts, k -> k == 0 ? firstTime : starts[k - 1] + own[k - 1]);
    int columns = Marginals.QUANTILES + probabilities.length;
    double[][] values = newValues(query, own.length);
    try (Pool pool = new Pool(threads)) {
      new PeriodSummaries(
              query, sampledEnsemble(pool), new Periods(starts), probabilities, standard)
          .run(
              (site, rows) -> {
                for (int i = 0; i < rows.length; i++) {
                  System.arraycopy(rows[i], offset, values[site], i * columns, columns);
                }
              });
    }
    return new Prediction(query, own.length, probabilities, !Double.isNaN(threshold), values);
  }

  /**
   * Draws of the cells of {@link #predict}, joint over sites and times, as {@code
   * [draw][time][site]}. The limits are 1,000 sites and 25 million values.
   */
  public double[][][] jointDraws(Panel at, int firstTime) {
    Query query = query(at, firstTime).requireComplete(REMEDY);
    double[][] flat;
    try (Pool pool = new Pool(threads)) {
      flat = JointDraws.of(query, ensemble(pool));
    }
    double[][][] shaped = new double[flat.length][][];
    for (int draw = 0; draw < flat.length; draw++) {
      shaped[draw] = new double[at.times()][at.sites().size()];
      for (int cell = 0; cell < flat[draw].length; cell++) {
        shaped[draw][cell % at.times()][cell / at.times()] = flat[draw][cell];
      }
      flat[draw] = new double[0];
    }
    return shaped;
  }

  /**
   * Scores the fit on every response of a panel that it has not seen: at other sites, at later
   * times, or in its gaps. The panel's times start at the first fitted one.
   */
  public Scores score(Panel truth) {
    Scorer scorer = new Scorer(fit.problem(), truth);
    try (Pool pool = new Pool(threads)) {
      return new Scores(score(scorer, pool));
    }
  }

  /** Scores on the caller's threads. */
  @Internal
  public ScoreSheet score(Scorer scorer, Blocks blocks) {
    return scorer.score(
        ensemble(SAMPLED_DRAWS / Scorer.samplesPerDraw(fit.problem()), blocks), variogramOrder);
  }

  /** Scores forecasts from several origins, with about as many samples as other scores have. */
  List<ScoreSheet> score(RollingForecasts forecasts, Blocks blocks) {
    int samples = draws > 0 ? draws : SAMPLED_DRAWS;
    Predictor few = withDraws((samples - 1) / RollingForecasts.PATHS + 1);
    return forecasts.score(few.ensemble(blocks), variogramOrder);
  }

  /** The draws that predictions use. */
  @Internal
  public Ensemble ensemble(Blocks blocks) {
    return ensemble(PREDICTION_DRAWS, blocks);
  }

  /** The draws that scores and periods use. */
  @Internal
  public Ensemble sampledEnsemble(Blocks blocks) {
    return ensemble(SAMPLED_DRAWS, blocks);
  }

  private Ensemble ensemble(int usual, Blocks blocks) {
    return new Ensemble(fit.problem(), fit.allDraws(), draws > 0 ? draws : usual, seed, blocks);
  }

  /** The summaries of a query, ready to run. */
  @Internal
  public Marginals marginals(Query query, Ensemble ensemble) {
    return new Marginals(query, ensemble, probabilities, threshold);
  }

  /** The probabilities of the quantiles, in increasing order. */
  @Internal
  public double[] probabilities() {
    return probabilities.clone();
  }

  private Query query(Panel at, int firstTime) {
    if (firstTime < 0 || firstTime > fit.problem().timeCount() + Query.HORIZON) {
      throw new InputException(
          "The first time must be from 0 to %s, not %s."
              .formatted(fit.problem().timeCount() + Query.HORIZON, firstTime));
    }
    return new Query(fit.problem(), Request.of(at, firstTime, (time, site) -> true));
  }

  /** Room for each site's rows at so many times. */
  private double[][] newValues(Query query, int times) {
    int columns = Marginals.QUANTILES + probabilities.length;
    long cells = (long) query.sites().size() * times;
    Limits.requireBytes("A prediction of " + cells + " cells", Double.BYTES * cells * columns);
    return new double[query.sites().size()][times * columns];
  }

  private Prediction summarise(Query query, int times, int firstTime) {
    int columns = Marginals.QUANTILES + probabilities.length;
    double[][] values = newValues(query, times);
    try (Pool pool = new Pool(threads)) {
      marginals(query, ensemble(pool))
          .run(
              (site, rows) -> {
                Arrays.fill(values[site], Double.NaN);
                int[] own = query.times(site);
                for (int i = 0; i < rows.length; i++) {
                  System.arraycopy(
                      rows[i], 0, values[site], (own[i] - firstTime) * columns, columns);
                }
              });
    }
    return new Prediction(query, times, probabilities, !Double.isNaN(threshold), values);
  }
}
