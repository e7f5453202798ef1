package org.dynglg.io.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.dynglg.Ranking;
import org.dynglg.io.summary.SummaryTable;
import org.dynglg.model.Score;
import org.dynglg.score.ScoreSheet;

/** Scores as they are printed: a row for each model and a column for each score. */
public final class ScoreTable {
  private static final List<Score> ALL = List.of(Score.values());

  /** The columns that fit across a terminal. */
  private static final int MOST_HORIZONS = 10;

  /** The scores of single cells, which baselines and every horizon have. */
  public static final List<Score> MARGINAL =
      ALL.stream().filter(score -> score != Score.LPS && score != Score.VS).toList();

  private ScoreTable() {}

  /** A comparison's scores, their differences from the best, the baselines', and any horizons. */
  public static List<String> lines(Ranking ranking) {
    List<String> models = ranking.models();
    List<String> lines =
        table("model", models, ALL, " ", (model, score) -> marked(ranking, model, score));
    lines.add(
        "* best; = within two standard errors of it. Lower is better; coverage aims at 0.95.");
    if (models.size() > 1) {
      lines.add("");
      lines.add("Difference from the best (standard error, allowing for dependence over time):");
      List<Score> ranked = ALL.stream().filter(score -> score != Score.COVERAGE).toList();
      lines.addAll(
          table("model", models, ranked, "", (model, score) -> difference(ranking, model, score)));
    }
    if (ranking.origins() > 0) {
      lines.add(0, "Forecasts one step ahead, from %s origin(s):".formatted(ranking.origins()));
    }
    for (String model : models) {
      String padded = model + "  ";
      if (!ranking.converged(model)) {
        lines.replaceAll(line -> line.startsWith(padded) ? line + "  NOT CONVERGED" : line);
      }
    }
    lines.add("");
    lines.addAll(
        table(
            "baseline",
            ranking.baselines(),
            MARGINAL,
            "",
            (name, score) -> SummaryTable.significant(ranking.baselineValue(name, score, 1))));
    if (ranking.horizon() > 1) {
      lines.add("");
      lines.addAll(byHorizon(ranking));
    }
    return lines;
  }

  private static List<String> byHorizon(Ranking ranking) {
    List<String> names =
        Stream.concat(ranking.models().stream(), ranking.baselines().stream()).toList();
    List<List<String>> columns = new ArrayList<>();
    // A long horizon is shown in steps, and is whole in the file.
    int stride = (ranking.horizon() - 2) / (MOST_HORIZONS - 1) + 1;
    for (int horizon = 1; horizon <= ranking.horizon(); horizon += stride) {
      List<String> column = new ArrayList<>(List.of(Integer.toString(horizon)));
      for (String model : ranking.models()) {
        column.add(SummaryTable.significant(ranking.value(model, Score.CRPS, horizon)));
      }
      for (String baseline : ranking.baselines()) {
        column.add(SummaryTable.significant(ranking.baselineValue(baseline, Score.CRPS, horizon)));
      }
      columns.add(column);
    }
    return align("CRPS, steps ahead", names, columns);
  }

  /**
   * One fit's scores, with interpolation and forecasts apart if it has both.
   *
   * @param fitted the number of fitted times; a cell at any later one is a forecast
   * @param times the number of all times
   */
  public static List<String> lines(ScoreSheet sheet, int fitted, int times) {
    long forecasts = sheet.cells().stream().filter(cell -> cell.time() >= fitted).count();
    List<String> rows = new ArrayList<>(List.of(sheet.cells().size() + " cells"));
    if (forecasts > 0 && forecasts < sheet.cells().size()) {
      rows.add(sheet.cells().size() - forecasts + " interpolated");
      rows.add(forecasts + " forecast");
    }
    return table(
        "held out",
        rows,
        ALL,
        "",
        (row, score) -> {
          int from = rows.indexOf(row) == 2 ? fitted : 0;
          int to = rows.indexOf(row) == 1 ? fitted : times;
          return SummaryTable.significant(sheet.value(score, from, to));
        });
  }

  private static String marked(Ranking ranking, String model, Score score) {
    String mark = model.equals(ranking.best(score)) ? "*" : ranking.ties(model, score) ? "=" : " ";
    return SummaryTable.significant(ranking.value(model, score)) + mark;
  }

  private static String difference(Ranking ranking, String model, Score score) {
    double difference = ranking.difference(model, score);
    double error = ranking.standardError(model, score);
    if (model.equals(ranking.best(score))) {
      return "best";
    }
    if (!(error > 1e-7 && error < 1e7)) {
      return SummaryTable.significant(difference) + " (" + SummaryTable.significant(error) + ")";
    }
    // Both to the standard error's second digit.
    String format = "%." + Math.max(0, 1 - (int) Math.floor(Math.log10(error))) + "f";
    return String.format(Locale.ROOT, format + " (" + format + ")", difference, error);
  }

  /** Aligns a table; {@code pad} follows each heading, to clear the marks beneath it. */
  private static List<String> table(
      String corner,
      List<String> names,
      List<Score> scores,
      String pad,
      BiFunction<String, Score, String> cells) {
    List<List<String>> columns = new ArrayList<>();
    for (Score score : scores) {
      List<String> column = new ArrayList<>(List.of(score.column() + pad));
      names.forEach(name -> column.add(cells.apply(name, score)));
      columns.add(column);
    }
    return align(corner, names, columns);
  }

  /** Each column is its heading, then a cell for each name. */
  private static List<String> align(String corner, List<String> names, List<List<String>> columns) {
    int first = Math.max(corner.length(), names.stream().mapToInt(String::length).max().orElse(0));
    String[] lines = new String[1 + names.size()];
    Arrays.setAll(lines, i -> ("%-" + first + "s").formatted(i == 0 ? corner : names.get(i - 1)));
    for (List<String> column : columns) {
      int width = 2 + column.stream().mapToInt(String::length).max().orElse(0);
      Arrays.setAll(lines, i -> lines[i] + ("%" + width + "s").formatted(column.get(i)));
    }
    return new ArrayList<>(Arrays.stream(lines).map(String::stripTrailing).toList());
  }
}
