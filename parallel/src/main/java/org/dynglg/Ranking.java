package org.dynglg;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.model.Score;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.ScoredCell;

/**
 * The result of a {@link Comparison}: each model's scores, set against the best, and those of
 * simple baselines on the same cells. With origins, a score is of forecasts one step ahead unless a
 * horizon is given. Immutable.
 */
public final class Ranking {
  private static final double NOMINAL_COVERAGE = 0.95;
  private static final double TIE_ERRORS = 2;

  /** One model's scores over all its fits, for each horizon, and each fit's verdict. */
  record Entry(List<ScoreSheet> sheets, List<Verdict> verdicts) {
    ScoreSheet sheet() {
      return sheets.get(0);
    }
  }

  private final Map<String, Entry> entries;
  private final Map<String, List<ScoreSheet>> baselines;
  private final List<List<String>> folds;
  private final int origins;

  Ranking(
      Map<String, Entry> entries,
      Map<String, List<ScoreSheet>> baselines,
      List<List<String>> folds,
      int origins) {
    this.entries = entries;
    this.baselines = baselines;
    this.folds = folds;
    this.origins = origins;
  }

  /** The models' names, in the order given. */
  public List<String> models() {
    return List.copyOf(entries.keySet());
  }

  /** The sites held out in each fold. Without folds there is one list. */
  public List<List<String>> folds() {
    return folds;
  }

  /** A model's score over all folds; NaN if there is none. */
  public double value(String model, Score score) {
    return entry(model).sheet().value(score);
  }

  /** A model's score so many steps ahead. Past one step there is no LPS or variogram score. */
  public double value(String model, Score score, int horizon) {
    return sheet(model, horizon).value(score);
  }

  /** The number of origins; 0 if the comparison had none. */
  public int origins() {
    return origins;
  }

  /** The furthest horizon that was scored. Without origins it is 1, which stands for all cells. */
  public int horizon() {
    return entries.values().iterator().next().sheets.size();
  }

  /**
   * The baselines' names: {@code persistence}, {@code ar1} and {@code site_mean} ahead, {@code idw}
   * at new sites, and names like {@code ar1+idw} for both.
   */
  public List<String> baselines() {
    return List.copyOf(baselines.keySet());
  }

  /** A baseline's score at a horizon. It has no LPS or variogram score. */
  public double baselineValue(String baseline, Score score, int horizon) {
    return baselineSheet(baseline, horizon).value(score);
  }

  /** The model with the lowest score, or the coverage nearest to 0.95; "" if none has a value. */
  public String best(Score score) {
    return models().stream()
        .filter(model -> !Double.isNaN(value(model, score)))
        .min(Comparator.comparingDouble(model -> loss(value(model, score), score)))
        .orElse("");
  }

  private static double loss(double value, Score score) {
    return score == Score.COVERAGE ? Math.abs(value - NOMINAL_COVERAGE) : value;
  }

  /** A model's score less the best model's. */
  public double difference(String model, Score score) {
    double own = value(model, score);
    return Double.isNaN(own) ? own : own - value(best(score), score);
  }

  /**
   * The standard error of that difference, paired by time, with Newey and West's allowance for the
   * dependence between times. It takes the held-out sites as given. NaN with under eight times.
   */
  public double standardError(String model, Score score) {
    return Double.isNaN(value(model, score))
        ? Double.NaN
        : entry(model).sheet().standardError(score, entry(best(score)).sheet());
  }

  /** Whether a model is the best, or within two standard errors of it. */
  public boolean ties(String model, Score score) {
    double difference = Math.abs(difference(model, score));
    return difference == 0 || difference <= TIE_ERRORS * standardError(model, score);
  }

  /** Whether all of a model's fits converged. If not, its scores are there but may mislead. */
  public boolean converged(String model) {
    return verdicts(model).stream().allMatch(Verdict::converged);
  }

  /** The verdict on each of a model's fits. */
  public List<Verdict> verdicts(String model) {
    return entry(model).verdicts;
  }

  /** What to know about how the models were scored. */
  public List<String> notices() {
    return entries.values().stream()
        .flatMap(entry -> entry.sheet().notices().stream())
        .distinct()
        .toList();
  }

  /** A model's held-out responses beside its predictions. */
  @Internal
  public List<ScoredCell> cells(String model) {
    return entry(model).sheet().cells();
  }

  /** A model's scores at a horizon, time by time. */
  @Internal
  public ScoreSheet sheet(String model, int horizon) {
    return at(entry(model).sheets, horizon);
  }

  /** A baseline's. */
  @Internal
  public ScoreSheet baselineSheet(String baseline, int horizon) {
    List<ScoreSheet> sheets = baselines.get(baseline);
    if (sheets == null) {
      throw new InputException(
          "No baseline '%s' was scored. Use one of %s.".formatted(baseline, baselines()));
    }
    return at(sheets, horizon);
  }

  private static ScoreSheet at(List<ScoreSheet> sheets, int horizon) {
    if (horizon < 1 || horizon > sheets.size()) {
      throw new InputException(
          "The horizon must be from 1 to %s, not %s.".formatted(sheets.size(), horizon));
    }
    return sheets.get(horizon - 1);
  }

  private Entry entry(String model) {
    Entry entry = entries.get(model);
    if (entry == null) {
      throw new InputException(
          "No model '%s' was compared. Use one of %s.".formatted(model, models()));
    }
    return entry;
  }
}
