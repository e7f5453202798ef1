package org.dynglg.bench.throughput;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.summary.SummaryTable;
import org.dynglg.io.table.Decimals;
import org.dynglg.io.table.Rows;
import org.dynglg.model.Score;

/**
 * What one {@code dynglg fit} left, and its wall time from outside.
 *
 * @param scalars the posterior of each variable that is not in an array
 * @param scores on the held-out responses; empty if there are none
 */
record TimedFit(
    double wall, JsonObject manifest, Map<String, Posterior> scalars, Map<Score, Double> scores) {
  /** A variable's posterior mean and sd, and the mean's Monte Carlo error. */
  record Posterior(double mean, double sd, double error) {
    /** How far this mean lies from another posterior's, in that one's sds. */
    double shiftFrom(Posterior other) {
      return (mean - other.mean) / other.sd;
    }

    /** The Monte Carlo error of that shift. */
    double shiftError(Posterior other) {
      return Math.hypot(error, other.error) / other.sd;
    }
  }

  /** Runs a fit, reads its folder and deletes that. */
  static TimedFit of(Programs programs, String launcher, String heap, List<String> words)
      throws IOException {
    Path out = programs.scratch.resolve("run");
    List<String> all = new ArrayList<>(List.of(launcher, "fit", "--out", out.toString()));
    all.addAll(words);
    ProcessBuilder command = new ProcessBuilder(all);
    command.environment().merge("DYNGLG_OPTS", heap, (given, ours) -> given + " " + ours);
    try {
      return read(out, programs.succeed(command, Exit.NOT_CONVERGED).seconds());
    } finally {
      if (Files.exists(out)) {
        Programs.delete(out);
      }
    }
  }

  static TimedFit read(Path run, double wall) throws IOException {
    Map<String, Posterior> scalars = new LinkedHashMap<>();
    for (Map<String, String> row : table(run.resolve(RunFolder.SUMMARY))) {
      String name = row.getOrDefault("variable", "");
      if (!name.contains("[")) {
        scalars.put(
            name, new Posterior(number(row, "mean"), number(row, "sd"), number(row, "mcse_mean")));
      }
    }
    Map<Score, Double> scores = new HashMap<>();
    if (Files.exists(run.resolve(RunFolder.SCORES))) {
      Map<String, String> row = table(run.resolve(RunFolder.SCORES)).get(0);
      List.of(Score.values()).forEach(score -> scores.put(score, number(row, score.column())));
    }
    JsonObject manifest =
        JsonParser.parseString(Files.readString(run.resolve("run.json"))).getAsJsonObject();
    return new TimedFit(wall, manifest, scalars, scores);
  }

  private static List<Map<String, String>> table(Path file) {
    List<Map<String, String>> table = new ArrayList<>();
    try (Rows rows = Rows.open(file)) {
      List<String> header = new ArrayList<>();
      for (rows.next(); header.size() < rows.size(); ) {
        header.add(rows.cell(header.size()));
      }
      while (rows.next()) {
        Map<String, String> row = new HashMap<>();
        header.forEach(column -> row.put(column, rows.cell(row.size())));
        table.add(row);
      }
    }
    return table;
  }

  private static double number(Map<String, String> row, String column) {
    return Decimals.parse(row.getOrDefault(column, ""));
  }

  double score(Score score) {
    return scores.getOrDefault(score, Double.NaN);
  }

  /** A number of run.json; NaN where that has none. */
  double figure(String key) {
    return manifest.get(key).isJsonNull() ? Double.NaN : manifest.get(key).getAsDouble();
  }

  double seconds(String phase) {
    return manifest.getAsJsonObject("seconds").get(phase).getAsDouble();
  }

  boolean converged() {
    return manifest.get("converged").getAsBoolean();
  }

  /** The length of the chains, and how near to convergence they came. */
  String convergence() {
    return "%s: %s chains of %s draws, ESS %s, R-hat %s"
        .formatted(
            converged() ? "converged" : "NOT converged",
            manifest.getAsJsonObject("settings").get("chains"),
            manifest.get("draws_per_chain"),
            SummaryTable.ess(figure("min_ess_bulk")),
            SummaryTable.rhat(figure("max_rhat")));
  }
}
