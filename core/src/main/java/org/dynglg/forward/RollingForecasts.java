package org.dynglg.forward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.score.SampleSheet;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.Scorer;

/**
 * Forecasts at the fitted sites from successive origins, the first of which is the last fitted
 * time. No forecast sees a response later than its origin, and none depends on the threads.
 *
 * <p>The filter's covariance is dense over the sites. So a fit with neighbours serves only its own
 * last time as an origin, and is scored by the {@link Scorer}.
 */
public final class RollingForecasts {
  /**
   * The paths that each posterior draw gives. A draw's filter costs as much as some hundred paths,
   * and a forecast's spread comes far more from the future than from the parameters.
   */
  public static final int PATHS = 20;

  /** The samples that wait to be scored take at most one part in so many of the heap. */
  private static final int HEAP_PARTS = 8;

  /** A filter holds about so many matrices of the sites' size, if it follows their drift. */
  private static final int FILTER_MATRICES = 45;

  private final Problem problem;
  private final Panel truth;
  private final LaterData data;
  private final int origins;
  private final int horizon;
  private final int times;
  private final List<String> notices = new ArrayList<>();

  /**
   * Prepares forecasts of a panel that starts at the first fitted time, and refuses one that lacks
   * a covariate where it has a response. It needs no draws.
   */
  public RollingForecasts(Problem problem, Panel truth, int origins, int horizon) {
    if (problem.isApproximate() && origins > 1) {
      throw new InputException(
          "A fit with neighbours cannot be filtered forward. Fit again at each origin, or fit exactly.");
    }
    this.problem = problem;
    this.truth = truth;
    this.origins = origins;
    this.horizon = horizon;
    times = truth.times();
    int first = problem.timeCount();
    int end = Math.min(times, first + origins + horizon - 1);
    List<String> names = truth.sites().names();
    int[] fitted = names.stream().mapToInt(problem.sites()::indexOf).toArray();
    BiPredicate<Integer, Integer> read =
        (t, s) -> t >= first && t < end && !Double.isNaN(truth.response(t, s));
    notices.addAll(
        new Query(problem, Request.of(truth, 0, read.and((t, s) -> fitted[s] >= 0)))
            .requireComplete("They are to be forecast. Fill those values in, or drop their rows.")
            .notices());
    data = new LaterData(problem, truth, end);
    for (int s = 0; s < fitted.length; s++) {
      int site = s;
      if (fitted[s] < 0 && IntStream.range(first, end).anyMatch(t -> read.test(t, site))) {
        notices.add(
            "Site '%s' is not scored from an origin whose fit has none of its readings."
                .formatted(names.get(s)));
      }
    }
    if (!problem.isApproximate()
        && IntStream.range(first, first + origins)
            .anyMatch(t -> data.continuous(t).length < data.scored(t).length)) {
      notices.add(
          "The LPS leaves out responses of zero or less, which have no density under the"
              + " transform; the other scores keep them.");
    }
  }

  /** Refuses a panel in which no fitted site has a response after the fitted times. */
  public static void requireCells(Problem problem, Panel truth) {
    for (String name : problem.sites().names()) {
      int site = truth.sites().indexOf(name);
      if (IntStream.range(problem.timeCount(), truth.times())
          .anyMatch(t -> !Double.isNaN(truth.response(t, site)))) {
        return;
      }
    }
    throw new InputException(
        "No fitted site has a response after the first origin, so there is nothing to score. Ask"
            + " for more origins, or cut the data at their last reading.");
  }

  /** Refuses filters that would not fit in the heap, so many at once. */
  public void requireHeap(int threads) {
    long n = problem.isApproximate() ? 0 : problem.siteCount();
    Limits.requireBytes(
        "Filtering " + n + " sites forward on " + threads + " thread(s)",
        Double.BYTES * FILTER_MATRICES * n * n * threads);
  }

  /** A sheet for each horizon. The LPS and the variogram score are only on the first. */
  public List<ScoreSheet> score(Ensemble ensemble, double variogramOrder) {
    if (problem.isApproximate()) {
      return scoreWithoutFilter(ensemble, variogramOrder);
    }
    List<SampleSheet> sheets =
        IntStream.range(0, horizon).mapToObj(h -> new SampleSheet(times, h == 0)).toList();
    run(
        ensemble,
        forecast -> {
          SampleSheet sheet = sheets.get(forecast.horizon() - 1);
          double[] observed = forecast.observed();
          for (int j = 0; j < observed.length; j++) {
            sheet.add(forecast.sites().get(j), forecast.time(), observed[j], forecast.samples()[j]);
          }
          if (forecast.horizon() == 1) {
            sheet.addDensity(problem, forecast.time(), observed, forecast.logDensities());
            sheet.addVariogram(forecast.time(), observed, forecast.samples(), variogramOrder);
          }
        });
    return sheets.stream().map(sheet -> sheet.finish(notices)).toList();
  }

  private List<ScoreSheet> scoreWithoutFilter(Ensemble ensemble, double variogramOrder) {
    int first = problem.timeCount();
    List<String> all = new ArrayList<>(notices);
    all.add("With neighbours no fit is filtered forward, so each origin has a fit of its own.");
    List<String> names = truth.sites().names();
    ScoreSheet whole =
        IntStream.range(first, data.end).allMatch(t -> data.scored(t).length == 0)
            ? new SampleSheet(times, true).finish(List.of())
            : new Scorer(
                    problem,
                    truth,
                    (t, s) ->
                        t >= first && t < data.end && problem.sites().indexOf(names.get(s)) >= 0)
                .score(ensemble, PATHS, variogramOrder);
    return IntStream.range(0, horizon).mapToObj(h -> whole.at(first + h, h == 0, all)).toList();
  }

  /**
   * Gives each forecast of an exact fit, with {@link #PATHS} samples for each draw, to a sink on
   * any thread.
   */
  public void run(Ensemble ensemble, Consumer<Forecast> sink) {
    long bytes = (long) Float.BYTES * ensemble.size() * PATHS * horizon * problem.siteCount();
    long room = Runtime.getRuntime().maxMemory() / HEAP_PARTS / bytes;
    run(ensemble, (int) Math.max(1, Math.min(origins, room)), sink);
  }

  /**
   * Takes the origins in batches. Each batch filters from the start, on the same random numbers.
   */
  void run(Ensemble ensemble, int batch, Consumer<Forecast> sink) {
    for (int from = 0; from < origins; from += batch) {
      int first = from;
      int count = Math.min(batch, origins - from);
      Outlook[][] outlooks = new Outlook[count][ensemble.size()];
      ensemble.blocks().run(ensemble.size(), draw -> filter(ensemble, draw, first, outlooks));
      ensemble.blocks().run(count, i -> gather(first + i, outlooks[i], sink));
    }
  }

  /** One draw's samples from one origin, as {@code [step][site * PATHS + path]}. */
  private record Outlook(float[][] samples, double logDensity) {}

  private void filter(Ensemble ensemble, int draw, int first, Outlook[][] outlooks) {
    Parameters x = new Parameters(problem);
    ensemble.read(draw, ensemble.newRow(), x);
    int start = problem.timeCount();
    ForwardFilter filter =
        new ForwardFilter(
            data, x, PATHS, ensemble.stream(Ensemble.Noise.RESPONSE, draw, start - 1));
    for (int i = 0; i < first + outlooks.length; i++) {
      int t = start + i;
      int steps = i < first ? 0 : Math.min(horizon, data.end - t);
      double[][][] samples = filter.forecast(steps, ensemble.stream(Ensemble.Noise.PATH, draw, t));
      double density =
          filter.advance(ensemble.stream(Ensemble.Noise.RESPONSE, draw, t)).logDensity();
      if (i >= first) {
        float[][] packed =
            Arrays.stream(samples).map(RollingForecasts::pack).toArray(float[][]::new);
        outlooks[i - first][draw] = new Outlook(packed, density);
      }
    }
  }

  private static float[] pack(double[][] samples) {
    float[] packed = new float[samples.length * PATHS];
    for (int i = 0; i < packed.length; i++) {
      packed[i] = (float) samples[i / PATHS][i % PATHS];
    }
    return packed;
  }

  private void gather(int origin, Outlook[] outlooks, Consumer<Forecast> sink) {
    for (int step = 0; step < outlooks[0].samples.length; step++) {
      int t = problem.timeCount() + origin + step;
      int[] sites = data.scored(t);
      if (sites.length == 0) {
        continue;
      }
      double[][] samples = new double[sites.length][outlooks.length * PATHS];
      for (int j = 0; j < sites.length; j++) {
        for (int i = 0; i < samples[j].length; i++) {
          double z = outlooks[i / PATHS].samples[step][j * PATHS + i % PATHS];
          samples[j][i] = problem.model().transform().invert(problem.responseScale().invert(z));
        }
      }
      sink.accept(
          new Forecast(
              t,
              step + 1,
              Arrays.stream(sites).mapToObj(problem.sites().names()::get).toList(),
              Arrays.stream(sites).mapToDouble(s -> data.observed(t, s)).toArray(),
              samples,
              Arrays.stream(outlooks, 0, step == 0 ? outlooks.length : 0)
                  .mapToDouble(Outlook::logDensity)
                  .toArray()));
    }
  }
}
