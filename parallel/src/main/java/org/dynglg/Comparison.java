package org.dynglg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.data.Panel;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.model.Model;
import org.dynglg.parallel.Pool;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.Scorer;
import org.dynglg.work.Streams;

/**
 * Fits several models on one pool, and scores them on the same held-out responses. Immutable: each
 * {@code with} method returns a changed copy.
 */
public final class Comparison {
  private final Map<String, Model> models;
  private List<String> holdout = List.of();
  private int holdoutLast;
  private int folds;
  private RunSettings settings = RunSettings.defaults();
  private UnaryOperator<Predictor> draws = UnaryOperator.identity();
  private UnaryOperator<Predictor> order = UnaryOperator.identity();

  /** One model, to be fitted without the sites of one fold. Folds count from 0. */
  @Internal
  public record Trial(String name, Model model, int fold, List<String> holdout) {}

  /** A trial's scores, and whether to trust them. */
  @Internal
  public record Outcome(ScoreSheet sheet, Verdict verdict) {}

  /** Carries out a trial, wherever it keeps the draws. It is called from several threads. */
  @Internal
  public interface Fitter {
    /** Fits the problem, and scores the fit with {@code judge}. */
    Outcome fit(Trial trial, Problem problem, RunSettings settings, Function<Fit, Outcome> judge);

    /**
     * Refuses, before any fit, draws that there is no room for. By default they are on the heap.
     *
     * @param widths the values in a draw of each trial
     * @param atOnce the fits that run at the same time
     */
    default void requireRoom(int[] widths, int atOnce, RunSettings settings) {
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

  /** Sets how every model is sampled. All fits share its seed. */
  public Comparison withSettings(RunSettings value) {
    return changed(c -> c.settings = value);
  }

  /** Sets the most posterior draws that a fit is scored on, which is 1,000 by default. */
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
    List<List<String>> held = heldOut(panel, seeded.seed().orElseThrow());
    Limits.requireFits(models.size(), held.size());
    List<Trial> trials = new ArrayList<>();
    models.forEach(
        (name, model) ->
            IntStream.range(0, held.size())
                .forEach(fold -> trials.add(new Trial(name, model, fold, held.get(fold)))));
    int atOnce = Math.min(trials.size(), pool.threads());
    int[] widths = new int[trials.size()];
    for (int i = 0; i < widths.length; i++) {
      widths[i] = new Variables(checked(panel, trials.get(i), seeded.chains() * atOnce)).width();
      // Checking many trials takes a while, and the first often shows that there is no room.
      if (i == 0 || i == widths.length - 1) {
        fitter.requireRoom(widths, atOnce, seeded);
      }
    }
    List<Outcome> outcomes =
        pool.map(
            trials.size(),
            i -> {
              Problem problem = problem(panel, trials.get(i));
              return fitter.fit(trials.get(i), problem, seeded, fit -> judge(fit, panel, pool));
            });
    Map<String, Ranking.Entry> entries = new LinkedHashMap<>();
    for (int first = 0; first < trials.size(); first += held.size()) {
      List<Outcome> own = outcomes.subList(first, first + held.size());
      entries.put(
          trials.get(first).name,
          new Ranking.Entry(
              ScoreSheet.pool(own.stream().map(Outcome::sheet).toList()),
              own.stream().map(Outcome::verdict).toList()));
    }
    return new Ranking(entries, held);
  }

  private Outcome judge(Fit fit, Panel panel, Pool pool) {
    Predictor predictor = order.apply(draws.apply(fit.predictor()));
    return new Outcome(predictor.score(new Scorer(fit.problem(), panel), pool), fit.verdict());
  }

  private Problem problem(Panel panel, Trial trial) {
    Panel training =
        panel.timeRange(0, panel.times() - holdoutLast).withoutResponsesAt(trial.holdout);
    return Problem.of(training, trial.model);
  }

  private Problem checked(Panel panel, Trial trial, int chainsAtOnce) {
    try {
      Chains.requireSupported(settings.sampler(), trial.model);
      Problem problem = problem(panel, trial);
      Scorer.check(problem, panel);
      Limits.requireHeap(problem, chainsAtOnce);
      return problem;
    } catch (InputException e) {
      String fold = folds > 0 ? ", with " + trial.holdout + " held out" : "";
      throw new InputException("For model " + trial.name + fold + ": " + e.getMessage());
    }
  }

  private List<List<String>> heldOut(Panel panel, long seed) {
    if (holdoutLast < 0 || holdoutLast >= panel.times()) {
      throw new InputException(
          "The times to hold out must number from 0 to %s, not %s."
              .formatted(panel.times() - 1, holdoutLast));
    }
    if (folds > 0 == (!holdout.isEmpty() || holdoutLast > 0)) {
      throw new InputException(
          "A comparison needs either folds, or held-out sites or times, and not both.");
    }
    if (folds == 0) {
      return List.of(holdout);
    }
    List<String> sites = new ArrayList<>();
    for (int s = 0; s < panel.sites().size(); s++) {
      int site = s;
      if (IntStream.range(0, panel.times()).anyMatch(t -> !Double.isNaN(panel.response(t, site)))) {
        sites.add(panel.sites().names().get(s));
      }
    }
    if (folds > sites.size()) {
      throw new InputException(
          "There are %s folds but only %s sites with a response. Use fewer folds."
              .formatted(folds, sites.size()));
    }
    Collections.sort(sites);
    SplittableRandom random = Streams.of(seed, Streams.Use.FOLDS);
    for (int i = 1; i < sites.size(); i++) {
      Collections.swap(sites, i, random.nextInt(i + 1));
    }
    return IntStream.range(0, folds)
        .mapToObj(k -> sites.subList(k * sites.size() / folds, (k + 1) * sites.size() / folds))
        .map(fold -> fold.stream().sorted().toList())
        .toList();
  }
}
