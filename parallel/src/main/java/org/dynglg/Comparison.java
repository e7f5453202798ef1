package org.dynglg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.baseline.Baselines;
import org.dynglg.baseline.Rule;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.data.Panel;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.forward.Origins;
import org.dynglg.forward.RollingForecasts;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.dynglg.parallel.Pool;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.Scorer;
import org.dynglg.work.Streams;

/**
 * Fits several models on one pool, and scores them on the same held-out responses, beside simple
 * baselines. Immutable: each {@code with} method returns a changed copy.
 */
public final class Comparison {
  /** A week of days. */
  private static final int USUAL_HORIZON = 7;

  /** The sites of a fold that a message names. */
  private static final int NAMED_SITES = 10;

  private final Map<String, Model> models;
  private List<String> holdout = List.of();
  private int holdoutLast;
  private int folds;
  private int origins;
  private int horizon;
  private boolean refit;
  private RunSettings settings = RunSettings.defaults();
  private UnaryOperator<Predictor> draws = UnaryOperator.identity();
  private UnaryOperator<Predictor> order = UnaryOperator.identity();

  /**
   * What one fit of each model leaves out: some sites, and so many of the last times.
   *
   * @param origins how many origins it forecasts from; 0 if it predicts all that it left out at
   *     once
   */
  @Internal
  public record Split(List<String> sites, int last, int origins) {}

  /** One model, to be fitted to one of so many splits. They count from 0. */
  @Internal
  public record Trial(String name, Model model, Split split, int index, int splits) {}

  /** A trial's scores, with origins a sheet for each horizon, and whether to trust them. */
  @Internal
  public record Outcome(List<ScoreSheet> sheets, Verdict verdict) {}

  /** Carries out a trial, wherever it keeps the draws. It is called from several threads. */
  @Internal
  public interface Fitter {
    /** Fits the problem, and scores the fit with {@code judge}. */
    Outcome fit(Trial trial, Problem problem, RunSettings settings, Function<Fit, Outcome> judge);

    /**
     * Refuses, before any fit, draws that there is no room for. By default they are on the heap.
     *
     * @param widths the values in a draw of each trial
     * @param splits the trials of each model
     * @param atOnce the fits that run at the same time
     */
    default void requireRoom(int[] widths, int splits, int atOnce, RunSettings settings) {
      long widest = Arrays.stream(widths).max().orElse(0);
      Limits.requireDraws(settings.chains(), settings.leastDraws(), widest * atOnce);
    }
  }

  private Comparison(Map<String, Model> models) {
    this.models = models;
  }

  /** Compares the named models, in the map's order. */
  public static Comparison of(Map<String, Model> models) {
    if (models.isEmpty()) {
      throw new InputException("There is no model to compare. Name at least one.");
    }
    return new Comparison(new LinkedHashMap<>(models));
  }

  private Comparison changed(Consumer<Comparison> change) {
    Comparison copy = new Comparison(models);
    copy.holdout = holdout;
    copy.holdoutLast = holdoutLast;
    copy.folds = folds;
    copy.origins = origins;
    copy.horizon = horizon;
    copy.refit = refit;
    copy.settings = settings;
    copy.draws = draws;
    copy.order = order;
    change.accept(copy);
    return copy;
  }

  /** Holds these sites out. */
  public Comparison withHoldout(Collection<String> sites) {
    return changed(c -> c.holdout = List.copyOf(sites));
  }

  /** Holds the last times out, to score forecasts. */
  public Comparison withHoldoutLast(int times) {
    return changed(c -> c.holdoutLast = times);
  }

  /** Deals the sites into folds, at random by the seed, and holds each fold out in turn. */
  public Comparison withFolds(int count) {
    if (count < 2) {
      throw new InputException("There must be at least 2 folds, not " + count + ".");
    }
    return changed(c -> c.folds = count);
  }

  /**
   * Forecasts each of the last so many times from the one before it, and the times after it too. A
   * fit serves origins for up to a quarter of its own length, and is filtered forward through them.
   * If any model has neighbours, each origin has a fit of its own.
   */
  public Comparison withOrigins(int count) {
    if (count < 1) {
      throw new InputException("There must be at least 1 origin, not " + count + ".");
    }
    return changed(c -> c.origins = count);
  }

  /** Sets the most steps to forecast from each origin: by default 7, or as many as the origins. */
  public Comparison withHorizon(int steps) {
    if (steps < 1) {
      throw new InputException("The horizon must be at least 1, not " + steps + ".");
    }
    return changed(c -> c.horizon = steps);
  }

  /** Sets whether to fit again at every origin, rather than filter a fit forward. */
  public Comparison withRefit(boolean value) {
    return changed(c -> c.refit = value);
  }

  /** Sets how every model is sampled. All fits share its seed. */
  public Comparison withSettings(RunSettings value) {
    return changed(c -> c.settings = value);
  }

  /**
   * Sets the most posterior draws that a fit is scored on, which is 1,000 by default, or 200 with
   * neighbours.
   */
  public Comparison withScoreDraws(int count) {
    Predictor.checkedDraws(count);
    return changed(c -> c.draws = predictor -> predictor.withDraws(count));
  }

  /** Sets the order of the variogram score, which is 0.25 by default. */
  public Comparison withVariogramOrder(double value) {
    Predictor.checkedOrder(value);
    return changed(c -> c.order = predictor -> predictor.withVariogramOrder(value));
  }

  /**
   * Fits and scores, on threads that have all ended when it returns. A model that stops short of
   * its target is still scored: ask {@link Ranking#converged}.
   *
   * @throws InputException before any sampling, if a model cannot be fitted or scored
   */
  public Ranking run(Panel panel) {
    try (Pool pool = new Pool(settings.threads())) {
      return run(
          panel,
          pool,
          (trial, problem, own, judge) -> judge.apply(Fitting.fit(problem, own, pool)));
    }
  }

  /** The same on the caller's pool. */
  @Internal
  public Ranking run(Panel panel, Pool pool, Fitter fitter) {
    RunSettings seeded = settings.seeded();
    List<Split> held = splits(panel, seeded.seed().orElseThrow());
    Limits.requireFits(models.size(), held.size());
    List<Trial> trials = new ArrayList<>();
    // The largest fit decides between exact and approximate for all, so that their scores compare.
    int most = held.stream().mapToInt(split -> fittedSites(panel, split)).max().orElseThrow();
    models.forEach(
        (name, model) -> {
          Model settled = model.settledFor(settings.sampler()).settledFor(most);
          for (int i = 0; i < held.size(); i++) {
            trials.add(new Trial(name, settled, held.get(i), i, held.size()));
          }
        });
    int atOnce = Math.min(trials.size(), pool.threads());
    int[] widths = new int[trials.size()];
    for (int i = 0; i < widths.length; i++) {
      widths[i] =
          new Variables(checked(panel, trials.get(i), seeded.chains() * atOnce, pool)).width();
      // Checking many trials takes a while, and the first often shows that there is no room.
      if (i == 0 || i == widths.length - 1) {
        fitter.requireRoom(widths, held.size(), atOnce, seeded);
      }
    }
    List<Outcome> outcomes =
        pool.map(
            trials.size(),
            i -> {
              Trial trial = trials.get(i);
              return fitter.fit(
                  trial,
                  problem(panel, trial),
                  seeded,
                  fit -> judge(fit, panel, trial.split, pool));
            });
    Map<String, Ranking.Entry> entries = new LinkedHashMap<>();
    for (int first = 0; first < trials.size(); first += held.size()) {
      List<Outcome> own = outcomes.subList(first, first + held.size());
      entries.put(
          trials.get(first).name,
          new Ranking.Entry(
              pooled(own.stream().map(Outcome::sheets).toList()),
              own.stream().map(Outcome::verdict).toList()));
    }
    List<List<String>> sites =
        folds > 0 ? held.stream().map(Split::sites).toList() : List.of(holdout);
    return new Ranking(entries, baselines(panel, held, outcomes, pool), sites, origins);
  }

  /** The splits' sheets as one for each horizon. */
  private static List<ScoreSheet> pooled(List<List<ScoreSheet>> splits) {
    return IntStream.range(0, splits.get(0).size())
        .mapToObj(h -> ScoreSheet.pool(splits.stream().map(sheets -> sheets.get(h)).toList()))
        .toList();
  }

  /** Scores the baselines on the first model's cells, which are every model's, and on its scale. */
  private Map<String, List<ScoreSheet>> baselines(
      Panel panel, List<Split> splits, List<Outcome> outcomes, Pool pool) {
    Transform transform = models.values().iterator().next().transform();
    boolean ahead = origins > 0 || holdoutLast > 0;
    List<Baselines> methods =
        pool.map(
            splits.size(),
            i ->
                new Baselines(
                    panel.withoutResponsesAt(splits.get(i).sites),
                    transform,
                    panel.times() - splits.get(i).last));
    Map<String, List<ScoreSheet>> scores = new LinkedHashMap<>();
    // With nothing ahead the rules are all one method.
    for (Rule rule : ahead ? List.of(Rule.values()) : List.of(Rule.SITE_MEAN)) {
      String name = ahead ? rule.label() + (holdout.isEmpty() ? "" : "+idw") : "idw";
      scores.put(
          name,
          pooled(
              pool.map(splits.size(), i -> score(methods.get(i), rule, outcomes.get(i).sheets))));
    }
    return scores;
  }

  private List<ScoreSheet> score(Baselines baselines, Rule rule, List<ScoreSheet> like) {
    return IntStream.range(0, like.size())
        .mapToObj(h -> baselines.score(rule, like.get(h).cells(), origins > 0 ? h + 1 : 0))
        .toList();
  }

  private Outcome judge(Fit fit, Panel panel, Split split, Pool pool) {
    Predictor predictor = order.apply(draws.apply(fit.predictor()));
    return new Outcome(
        origins > 0
            ? predictor.score(forecasts(fit.problem(), panel, split), pool)
            : List.of(predictor.score(new Scorer(fit.problem(), panel), pool)),
        fit.verdict());
  }

  private RollingForecasts forecasts(Problem problem, Panel panel, Split split) {
    int steps = horizon > 0 ? horizon : Math.min(USUAL_HORIZON, origins);
    return new RollingForecasts(problem, panel, split.origins, steps);
  }

  private static int fittedSites(Panel panel, Split split) {
    Set<String> held = Set.copyOf(split.sites);
    return (int)
        observedSites(panel, panel.times() - split.last).filter(s -> !held.contains(s)).count();
  }

  /** The sites that have a response in the first so many times. */
  private static Stream<String> observedSites(Panel panel, int times) {
    return IntStream.range(0, panel.sites().size())
        .filter(s -> IntStream.range(0, times).anyMatch(t -> !Double.isNaN(panel.response(t, s))))
        .mapToObj(panel.sites().names()::get);
  }

  private static Problem problem(Panel panel, Trial trial) {
    Panel training =
        panel.timeRange(0, panel.times() - trial.split.last).withoutResponsesAt(trial.split.sites);
    return Problem.of(training, trial.model);
  }

  private Problem checked(Panel panel, Trial trial, int chainsAtOnce, Pool pool) {
    try {
      Chains.requireSupported(settings.sampler(), trial.model);
      Problem problem = problem(panel, trial);
      if (origins > 0) {
        forecasts(problem, panel, trial.split).requireHeap(pool.threads());
        if (trial.index == 0) {
          RollingForecasts.requireCells(problem, panel);
        }
      } else {
        Scorer.check(problem, panel);
      }
      Limits.requireHeap(problem, chainsAtOnce);
      return problem;
    } catch (InputException e) {
      String part = folds > 0 ? ", with " + some(trial.split.sites) + " held out" : "";
      if (origins > 0) {
        part = ", fitted up to " + panel.timeLabels().get(panel.times() - trial.split.last - 1);
      }
      throw new InputException("For model " + trial.name + part + ": " + e.getMessage());
    }
  }

  private static String some(List<String> sites) {
    int more = sites.size() - NAMED_SITES;
    return more > 0 ? sites.subList(0, NAMED_SITES) + " and " + more + " more" : sites.toString();
  }

  private List<Split> splits(Panel panel, long seed) {
    if (holdoutLast < 0 || holdoutLast >= panel.times()) {
      throw new InputException(
          "The times to hold out must number from 0 to %s, not %s."
              .formatted(panel.times() - 1, holdoutLast));
    }
    boolean held = !holdout.isEmpty() || holdoutLast > 0;
    if (Stream.of(folds > 0, origins > 0, held).filter(given -> given).count() != 1) {
      throw new InputException(
          "A comparison needs either folds, or origins, or held-out sites or times, and only one of"
              + " those.");
    }
    if (origins == 0 && (horizon > 0 || refit)) {
      throw new InputException("A horizon and refitting are for origins. Give their number too.");
    }
    if (horizon > origins) {
      throw new InputException(
          ("No forecast from the last %s origins can be checked %s steps ahead. Ask for more"
                  + " origins, or a shorter horizon.")
              .formatted(origins, horizon));
    }
    if (origins > 0) {
      int sites = (int) observedSites(panel, panel.times()).count();
      boolean unfiltered =
          models.values().stream()
              .anyMatch(
                  model -> model.settledFor(settings.sampler()).neighbours(sites) != Model.EXACT);
      return Origins.last(origins, panel.times(), refit || unfiltered).stream()
          .map(run -> new Split(List.of(), panel.times() - run.fitted(), run.count()))
          .toList();
    }
    return held ? List.of(new Split(holdout, holdoutLast, 0)) : deal(panel, seed);
  }

  private List<Split> deal(Panel panel, long seed) {
    List<String> sites = new ArrayList<>(observedSites(panel, panel.times()).sorted().toList());
    if (folds > sites.size()) {
      throw new InputException(
          "There are %s folds but only %s sites with a response. Use fewer folds."
              .formatted(folds, sites.size()));
    }
    SplittableRandom random = Streams.of(seed, Streams.Use.FOLDS);
    for (int i = 1; i < sites.size(); i++) {
      Collections.swap(sites, i, random.nextInt(i + 1));
    }
    return IntStream.range(0, folds)
        .mapToObj(k -> sites.subList(k * sites.size() / folds, (k + 1) * sites.size() / folds))
        .map(fold -> new Split(fold.stream().sorted().toList(), 0, 0))
        .toList();
  }
}
