package org.dynglg.io.score;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dynglg.data.InputException;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.io.table.Decimals;
import org.dynglg.io.table.Rows;
import org.dynglg.model.Score;
import org.dynglg.problem.Problem;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.ScoredCell;
import org.dynglg.score.Scorer;
import org.dynglg.work.Blocks;

/**
 * A run's scores on what was held out of it, as scores.csv and holdout.csv keep them.
 *
 * @param cells by site and then time
 */
public record HeldOut(Map<Score, Double> scores, List<ScoredCell> cells) {
  private static final List<String> HEADER =
      List.of("site", "date", "observed", "mean", "sd", "q2.5", "q97.5", "pit");

  /** The scores and cells of a sheet. */
  public static HeldOut of(ScoreSheet sheet) {
    Map<Score, Double> scores = new EnumMap<>(Score.class);
    for (Score score : Score.values()) {
      scores.put(score, sheet.value(score));
    }
    return new HeldOut(scores, sheet.cells());
  }

  /** Scores a run, if anything was held out of it, and writes its two files. */
  public static Optional<ScoreSheet> score(RunFolder run, Blocks blocks) throws IOException {
    if (!run.holdsOut()) {
      return Optional.empty();
    }
    Problem problem = run.fit().problem();
    Scorer scorer = new Scorer(problem, run.dataset().panel());
    ScoreSheet sheet = run.fit().predictor().score(scorer, blocks);
    write(run, problem.model().name(), sheet);
    return Optional.of(sheet);
  }

  /** Writes a run's two files. */
  public static void write(RunFolder run, String model, ScoreSheet sheet) throws IOException {
    try (CsvWriter csv = CsvWriter.create(run.path().resolve(RunFolder.HOLDOUT))) {
      csv.header(HEADER);
      for (ScoredCell cell : sheet.cells()) {
        csv.text(cell.site()).text(run.dataset().timeline().label(cell.time()));
        csv.number(cell.observed()).numberForR(cell.mean()).numberForR(cell.sd());
        csv.numberForR(cell.lower()).numberForR(cell.upper()).numberForR(cell.pit()).endRow();
      }
      csv.commit();
    }
    ScoresCsv.write(run.path(), List.of(model), (name, score) -> sheet.value(score));
  }

  /** What a run's folder holds; empty if it was not scored. */
  public static Optional<HeldOut> read(RunFolder run) {
    Path scoresFile = run.path().resolve(RunFolder.SCORES);
    Path cellsFile = run.path().resolve(RunFolder.HOLDOUT);
    if (!run.holdsOut() || !Files.exists(scoresFile) || !Files.exists(cellsFile)) {
      return Optional.empty();
    }
    Map<Score, Double> scores = new EnumMap<>(Score.class);
    try (Rows rows = Rows.open(scoresFile)) {
      require(rows.next() && rows.cell(0).equals("model"), run, scoresFile);
      require(rows.next(), run, scoresFile);
      for (Score score : Score.values()) {
        scores.put(score, number(rows, 1 + score.ordinal()));
      }
    }
    Map<String, Integer> times = new HashMap<>();
    run.dataset().panel().timeLabels().forEach(label -> times.put(label, times.size()));
    List<ScoredCell> cells = new ArrayList<>();
    try (Rows rows = Rows.open(cellsFile)) {
      require(rows.next(), run, cellsFile);
      while (rows.next()) {
        int time = times.getOrDefault(rows.cell(1), -1);
        boolean known = time >= 0 && run.dataset().panel().sites().indexOf(rows.cell(0)) >= 0;
        require(known && rows.size() >= HEADER.size(), run, cellsFile);
        cells.add(
            new ScoredCell(
                rows.cell(0),
                time,
                number(rows, 2),
                number(rows, 3),
                number(rows, 4),
                number(rows, 5),
                number(rows, 6),
                number(rows, 7)));
      }
    }
    return Optional.of(new HeldOut(scores, cells));
  }

  private static double number(Rows rows, int column) {
    return Decimals.parse(rows.cell(column));
  }

  private static void require(boolean intact, RunFolder run, Path file) {
    if (!intact) {
      throw new InputException(
          "%s is not as the run wrote it. Write it again with: %s"
              .formatted(file, run.resumeCommand()));
    }
  }
}
