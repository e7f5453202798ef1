package org.dynglg.io.score;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.summary.SummaryTable;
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

  private static boolean isAny(Dataset data) {
    return !data.holdout().isEmpty() || data.holdoutLast() > 0;
  }

  /** Refuses, before any sampling, held-out cells that could not be scored. */
  public static void check(Dataset data, Problem problem) {
    if (isAny(data)) {
      Scorer.check(problem, data.panel());
    }
  }

  /** Scores a run, if anything was held out of it; writes the files and prints the table. */
  public static Optional<HeldOut> score(RunFolder run, Blocks blocks, PrintWriter out)
      throws IOException {
    Dataset data = run.dataset();
    if (!isAny(data)) {
      return Optional.empty();
    }
    Problem problem = run.fit().problem();
    ScoreSheet sheet = run.fit().predictor().score(new Scorer(problem, data.panel()), blocks);
    write(run, problem.model().variant().name(), sheet);
    int fitted = problem.timeCount();
    long forecasts = sheet.cells().stream().filter(cell -> cell.time() >= fitted).count();
    List<String> rows = new ArrayList<>(List.of(sheet.cells().size() + " cells"));
    if (forecasts > 0 && forecasts < sheet.cells().size()) {
      rows.add(sheet.cells().size() - forecasts + " interpolated");
      rows.add(forecasts + " forecast");
    }
    ScoreTable.table(
            "held out",
            rows,
            List.of(Score.values()),
            "",
            (row, score) -> {
              int from = rows.indexOf(row) == 2 ? fitted : 0;
              int to = rows.indexOf(row) == 1 ? fitted : data.panel().times();
              return SummaryTable.significant(sheet.value(score, from, to));
            })
        .forEach(out::println);
    sheet.notices().forEach(notice -> out.println("Note: " + notice));
    out.println();
    Map<Score, Double> scores = new EnumMap<>(Score.class);
    for (Score score : Score.values()) {
      scores.put(score, sheet.value(score));
    }
    return Optional.of(new HeldOut(scores, sheet.cells()));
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
    if (!isAny(run.dataset()) || !Files.exists(scoresFile) || !Files.exists(cellsFile)) {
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
