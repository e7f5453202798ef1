package org.dynglg.io.comparison;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.dynglg.Ranking;
import org.dynglg.io.score.ScoreTable;
import org.dynglg.io.score.ScoresCsv;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.io.time.Timeline;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.ScoredCell;

/** The tables in a comparison's folder. Their columns are fixed; new ones go at the end. */
public final class ComparisonFiles {
  private static final String BASELINES = "baselines.csv";
  private static final String HORIZONS = "horizons.csv";
  private static final String FORECASTS = "forecasts.csv";

  /** All that a comparison may write in its folder. */
  public static final List<String> ALL =
      Stream.concat(
              ScoresCsv.COMPARISON.stream(),
              Stream.of(BASELINES, HORIZONS, FORECASTS, ComparisonRuns.FOLDER))
          .toList();

  private ComparisonFiles() {}

  /** Writes them, and removes those of an earlier comparison that this one does not have. */
  public static void write(Path folder, Ranking ranking, Timeline timeline) throws IOException {
    ScoresCsv.write(folder, ranking);
    byHorizon(folder.resolve(BASELINES), ranking, ranking.baselines(), ranking::baselineSheet);
    if (ranking.origins() == 0) {
      Files.deleteIfExists(folder.resolve(HORIZONS));
      Files.deleteIfExists(folder.resolve(FORECASTS));
      return;
    }
    byHorizon(folder.resolve(HORIZONS), ranking, ranking.models(), ranking::sheet);
    try (CsvWriter csv = CsvWriter.create(folder.resolve(FORECASTS))) {
      csv.header("model", "horizon", "site", "date", "observed", "mean", "sd", "q2.5", "q97.5");
      for (String model : ranking.models()) {
        for (int horizon = 1; horizon <= ranking.horizon(); horizon++) {
          for (ScoredCell cell : ranking.sheet(model, horizon).cells()) {
            csv.text(model).integer(horizon).text(cell.site()).text(timeline.label(cell.time()));
            csv.number(cell.observed()).numberForR(cell.mean()).numberForR(cell.sd());
            csv.numberForR(cell.lower()).numberForR(cell.upper()).endRow();
          }
        }
      }
      csv.commit();
    }
  }

  private static void byHorizon(
      Path file,
      Ranking ranking,
      List<String> names,
      BiFunction<String, Integer, ScoreSheet> sheets)
      throws IOException {
    try (CsvWriter csv = CsvWriter.create(file)) {
      csv.text("model").text("horizon").text("cells");
      ScoreTable.MARGINAL.forEach(score -> csv.text(score.column()));
      csv.endRow();
      for (String name : names) {
        for (int horizon = 1; horizon <= ranking.horizon(); horizon++) {
          ScoreSheet sheet = sheets.apply(name, horizon);
          csv.text(name).number(ranking.origins() > 0 ? horizon : Double.NaN);
          csv.integer(sheet.cells().size());
          ScoreTable.MARGINAL.forEach(score -> csv.number(sheet.value(score)));
          csv.endRow();
        }
      }
      csv.commit();
    }
  }
}
