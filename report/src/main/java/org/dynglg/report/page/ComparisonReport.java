package org.dynglg.report.page;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.dynglg.Dynglg;
import org.dynglg.Ranking;
import org.dynglg.RunSettings;
import org.dynglg.io.comparison.BaselineVerdict;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.score.HeldOut;
import org.dynglg.io.score.ScoreTable;
import org.dynglg.model.Score;
import org.dynglg.score.ScoreSheet;

/** The page of a comparison. */
public final class ComparisonReport {
  /** More than are shown, so that the page marks the same best score as the files have. */
  private static final int SCORE_DIGITS = 9;

  private ComparisonReport() {}

  /** Writes the page. {@code command} is the shell line that repeats the comparison. */
  public static void write(
      Ranking ranking, Dataset dataset, RunSettings settings, String command, Path file)
      throws IOException {
    BaselineVerdict baselines = BaselineVerdict.of(ranking);
    String best = ranking.best(Score.CRPS);
    Data comparison =
        new Data()
            .children(
                "scores", Arrays.stream(Score.values()).map(HeldOutSection::describe).toList())
            .children("models", ranking.models().stream().map(m -> model(ranking, m)).toList())
            .children("methods", methods(ranking))
            .texts("marginal", ScoreTable.MARGINAL.stream().map(Score::column).toList())
            .flag("baselineWins", baselines.baselineWins())
            .texts("verdict", baselines.sentences())
            .number("origins", ranking.origins())
            .number("folds", ranking.folds().size())
            .number("count", ranking.cells(ranking.models().get(0)).size());
    if (!best.isEmpty()) {
      Data heldOut = HeldOutSection.of(HeldOut.of(ranking.sheet(best, 1)), dataset);
      comparison.child("shown", new Data().text("model", best).child("heldOut", heldOut));
    }
    List<Data> facts = new ArrayList<>();
    facts.add(Facts.ofData(dataset).data());
    facts.add(
        new Facts("Models")
            .add("Compared", String.join(", ", ranking.models()))
            .addRoles(
                dataset.transform(),
                dataset.mean(),
                dataset.spaceVariance(),
                dataset.timeVariance())
            .data());
    if (ranking.folds().size() > 1) {
      Facts folds = new Facts("Held-out sites");
      for (int k = 0; k < ranking.folds().size(); k++) {
        folds.add("Fold " + (k + 1), Facts.some(ranking.folds().get(k)));
      }
      facts.add(folds.data());
    }
    facts.add(Facts.ofSampling(settings).add("Version", Dynglg.version()).data());
    List<String> warnings = new ArrayList<>(ranking.notices());
    warnings.addAll(dataset.warnings());
    Data data =
        new Data()
            .child("comparison", comparison)
            .texts("warnings", warnings)
            .children("facts", facts)
            .texts("notices", dataset.notices())
            .text("command", command);
    String subtitle = dataset.source() + " · " + Facts.period(dataset);
    boolean converged = ranking.models().stream().allMatch(ranking::converged);
    String verdict =
        (converged ? "Every fit converged" : "Not every fit converged")
            + "; see scores.csv. "
            + String.join(" ", baselines.sentences());
    new Page("compare", "Models of " + dataset.response() + " compared", subtitle, verdict, data)
        .write(file);
  }

  /** The models and then the baselines, each with its scores by horizon. */
  private static List<Data> methods(Ranking ranking) {
    return Stream.concat(
            ranking.models().stream()
                .map(name -> method(ranking, name, ranking::sheet).flag("baseline", false)),
            ranking.baselines().stream()
                .map(name -> method(ranking, name, ranking::baselineSheet).flag("baseline", true)))
        .toList();
  }

  private static Data method(
      Ranking ranking, String name, BiFunction<String, Integer, ScoreSheet> sheets) {
    Data scores = new Data();
    for (Score score : ScoreTable.MARGINAL) {
      double[] values = new double[ranking.horizon()];
      Arrays.setAll(values, i -> sheets.apply(name, i + 1).value(score));
      scores.numbers(score.column(), values, SCORE_DIGITS);
    }
    return new Data().text("name", name).child("scores", scores);
  }

  private static Data model(Ranking ranking, String name) {
    List<Data> results = new ArrayList<>();
    for (Score score : Score.values()) {
      results.add(
          new Data()
              .number("value", ranking.value(name, score))
              .number("difference", ranking.difference(name, score))
              .number("error", ranking.standardError(name, score))
              .flag("best", ranking.best(score).equals(name))
              .flag("ties", ranking.ties(name, score)));
    }
    return new Data()
        .text("name", name)
        .flag("converged", ranking.converged(name))
        .children(
            "fits", ranking.verdicts(name).stream().map(ConvergenceSection::measures).toList())
        .children("results", results)
        .child("pit", HeldOutSection.pit(ranking.cells(name)));
  }
}
