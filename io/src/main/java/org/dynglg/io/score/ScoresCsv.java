package org.dynglg.io.score;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.dynglg.Ranking;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.model.Score;

/** The files of scores. Their columns are fixed; new ones go at the end. */
public final class ScoresCsv {
  private static final String DIFFERENCES = "differences.csv";
  private static final String FOLDS = "folds.csv";

  /** The files in a comparison's folder, beside its runs. */
  public static final List<String> COMPARISON =
      List.of(RunFolder.SCORES, DIFFERENCES, FOLDS, RunFolder.REPORT);

  private ScoresCsv() {}

  static void write(Path folder, List<String> models, ToDoubleBiFunction<String, Score> values)
      throws IOException {
    try (CsvWriter csv = CsvWriter.create(folder.resolve(RunFolder.SCORES))) {
      csv.text("model");
      List.of(Score.values()).forEach(score -> csv.text(score.column()));
      csv.endRow();
      for (String model : models) {
        csv.text(model);
        List.of(Score.values()).forEach(score -> csv.number(values.applyAsDouble(model, score)));
        csv.endRow();
      }
      csv.commit();
    }
  }

  /** Writes a comparison's scores, their differences from the best, and its folds. */
  public static void write(Path folder, Ranking ranking) throws IOException {
    write(folder, ranking.models(), ranking::value);
    try (CsvWriter csv = CsvWriter.create(folder.resolve(DIFFERENCES))) {
      csv.header("model", "score", "value", "best", "difference", "se", "tie", "converged");
      for (String model : ranking.models()) {
        for (Score score : Score.values()) {
          csv.text(model).text(score.column()).number(ranking.value(model, score));
          csv.text(ranking.best(score)).number(ranking.difference(model, score));
          csv.number(ranking.standardError(model, score));
          csv.text(Boolean.toString(ranking.ties(model, score)));
          csv.text(Boolean.toString(ranking.converged(model))).endRow();
        }
      }
      csv.commit();
    }
    try (CsvWriter csv = CsvWriter.create(folder.resolve(FOLDS))) {
      csv.header("site", "fold");
      for (int fold = 0; fold < ranking.folds().size(); fold++) {
        for (String site : ranking.folds().get(fold)) {
          csv.text(site).integer(fold + 1).endRow();
        }
      }
      csv.commit();
    }
  }
}
