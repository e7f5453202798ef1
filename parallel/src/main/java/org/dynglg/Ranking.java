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

/** The result of a {@link Comparison}: each model's scores, set against the best. Immutable. */
public final class Ranking {
  private static final double NOMINAL_COVERAGE = 0.95;
  private static final double TIE_ERRORS = 2;

  /** One model's scores over all folds, and each fold's verdict. */
  record Entry(ScoreSheet sheet, List<Verdict> verdicts) {}

  private final Map<String, Entry> entries;
  private final List<List<String>> folds;

  Ranking(Map<String, Entry> entries, List<List<String>> folds) {
    this.entries = entries;
    this.folds = folds;
  }

  /** The models' names, in the order given. */
  public List<String> models() {
    return List.copyOf(entries.keySet());
  }

  /** The sites held out of each fit. */
  public List<List<String>> folds() {
    return folds;
  }

  /** A model's score over all folds; NaN if there is none. */
  public double value(String model, Score score) {
    return entry(model).sheet.value(score);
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
        : entry(model).sheet.standardError(score, entry(best(score)).sheet);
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

  /** The verdict on a model's fit in each fold. */
  public List<Verdict> verdicts(String model) {
    return entry(model).verdicts;
  }

  /** What to know about how the models were scored. */
  public List<String> notices() {
    return entries.values().stream()
        .flatMap(entry -> entry.sheet.notices().stream())
        .distinct()
        .toList();
  }

  /** A model's held-out responses beside its predictions. */
  @Internal
  public List<ScoredCell> cells(String model) {
    return entry(model).sheet.cells();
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
