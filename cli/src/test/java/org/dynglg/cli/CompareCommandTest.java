package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompareCommandTest {
  @TempDir Path folder;
  private Path data;
  private Path out;

  @BeforeEach
  void writeData() throws IOException {
    data = Cli.stations(folder);
    out = folder.resolve("out");
  }

  private Cli run(String command, Path to, String options) {
    String all = "--response ozone --mean temp --chains 2 --warmup 40 --seed 1 --quiet " + options;
    return Cli.run(command, data, "--out", to, List.of(all.split(" ")));
  }

  @Test
  void eachRowIsWhatFitWouldScore() throws IOException {
    String shared = "--holdout S1,S2 --draws 30";
    Cli compare = run("compare", out, shared + " --models G,dyn --discount 0.9,auto").exits(0);
    assertThat(compare.out()).contains("Dyn@auto", "*", "Difference from the best");
    List<String> rows = Files.readAllLines(out.resolve("scores.csv"));
    assertThat(rows.stream().map(row -> row.split(",")[0]))
        .containsExactly("model", "G@0.9", "G@auto", "Dyn@0.9", "Dyn@auto");
    Path alone = folder.resolve("alone");
    run("fit", alone, shared + " --model Dyn --discount auto --threads 1").exits(0);
    assertThat(Files.readAllLines(alone.resolve("scores.csv")))
        .containsExactly(rows.get(0), rows.get(4).replace("@auto", ""));
    assertThat(Cli.manifest(out.resolve("runs/Dyn@auto")).get("command").getAsString())
        .contains("--model Dyn --discount auto")
        .doesNotContain("0.9");
    assertThat(Files.readAllLines(out.resolve("differences.csv")))
        .hasSize(1 + 4 * 7)
        .noneMatch(row -> row.contains("NA"));
    run("compare", out, shared + " --models G").isRefused("--overwrite");
    run("compare", alone, shared + " --models G --overwrite").isRefused("a run");
  }

  @Test
  void aModelThatDoesNotConvergeIsScoredAndExplained() throws IOException {
    Cli compare = run("compare", out, "--models G,GLG --folds 2 --max-draws 20").exits(3);
    assertThat(compare.out())
        .contains("NOT CONVERGED", "4 of 4 fits did not converge", "GLG-fold2: ", "dynglg resume");
    assertThat(Files.readAllLines(out.resolve("folds.csv"))).hasSize(7);
    assertThat(out.resolve("runs/GLG-fold2/run.json")).exists();
  }

  @Test
  void foldsThatConvergeLeaveNoDraws() {
    assertThat(
            run("compare", out, "--models G --no-nugget --folds 3 --target-ess 20").exits(0).out())
        .contains("All 3 fits converged.");
    assertThat(out.resolve("runs")).isEmptyDirectory();
  }

  private List<String> column(String file, int index) throws IOException {
    return Files.readAllLines(out.resolve(file)).stream()
        .skip(1)
        .map(row -> row.split(",")[index])
        .toList();
  }

  @Test
  void originsAreScoredByHorizonBesideBaselinesOnAnyThreads() throws IOException {
    String options = "--models G,dyn+Memory+levels+season --season 4 --origins 3 --draws 20";
    Cli compare = run("compare", out, options + " --threads 2").exits(0);
    assertThat(compare.out()).contains("from 3 origin", "CRPS, steps ahead", "the best baseline");
    assertThat(column("scores.csv", 0)).containsExactly("G", "Dyn+levels+memory+season");
    assertThat(Files.readString(out.resolve("scores.csv"))).doesNotContain("NA");
    assertThat(column("horizons.csv", 2)).containsExactly("18", "12", "6", "18", "12", "6");
    assertThat(column("horizons.csv", 4).get(3)).isEqualTo(column("scores.csv", 4).get(1));
    assertThat(column("baselines.csv", 0)).containsOnly("persistence", "ar1", "site_mean");
    assertThat(column("baselines.csv", 2)).startsWith("18", "12", "6");
    assertThat(column("forecasts.csv", 0)).hasSize(2 * 36);
    assertThat(Cli.manifest(out.resolve("runs/G-last3")).get("command").getAsString())
        .contains("--holdout-last 3")
        .doesNotContain("season", "memory");
    assertThat(
            Cli.manifest(out.resolve("runs/Dyn+levels+memory+season-last1"))
                .get("command")
                .getAsString())
        .contains("--season 4", "--site-levels", "--memory", "--holdout-last 1");
    assertThat(Cli.manifest(out.resolve("runs/G-last1")).get("format").getAsInt()).isOne();
    Path again = folder.resolve("again");
    run("compare", again, options + " --threads 1").exits(0);
    assertThat(again.resolve("forecasts.csv"))
        .hasSameTextualContentAs(out.resolve("forecasts.csv"));

    run("compare", out, "--models G --holdout S1 --draws 20 --overwrite").exits(0);
    assertThat(column("baselines.csv", 0)).containsExactly("idw");
    assertThat(out.resolve("horizons.csv")).doesNotExist();
  }

  /**
   * Two separate codes forecast the last time from the same fit. Over 4,000 samples their CRPS
   * differ with an sd near 1.5%, so the false-alarm rate is under 1 in 1,000.
   */
  @ParameterizedTest
  @ValueSource(strings = {"Dyn", "DynGLG+levels+memory"})
  void oneOriginScoresAsHoldingOutTheLastTime(String model) throws IOException {
    String options = "--models " + model + " --draws 2000 --score-draws 4000 --overwrite ";
    run("compare", out, options + "--origins 1").exits(0);
    double crps = Double.parseDouble(column("scores.csv", 4).get(0));
    double lps = Double.parseDouble(column("scores.csv", 2).get(0));
    List<String> baselines = column("baselines.csv", 4);
    run("compare", out, options + "--holdout-last 1").exits(0);
    assertThat(Double.parseDouble(column("scores.csv", 4).get(0)))
        .isCloseTo(crps, withinPercentage(6));
    assertThat(Double.parseDouble(column("scores.csv", 2).get(0)))
        .isCloseTo(lps, withinPercentage(6));
    assertThat(column("baselines.csv", 4)).isEqualTo(baselines);
  }

  @Test
  void saysWhenABaselineWins() throws IOException {
    List<String> rows = new ArrayList<>(Files.readAllLines(data));
    // Each site gets a level far from the others', which G cannot follow.
    rows.replaceAll(
        row ->
            row.startsWith("S") ? row.replaceAll(",([^,]*)$", "," + row.charAt(1) + "0$1") : row);
    Files.write(data, rows);
    assertThat(run("compare", out, "--models G --origins 2 --draws 20").exits(0).out())
        .contains("A simple baseline beats every model 1 step ahead", "--site-levels --memory");
    assertThat(Files.readString(out.resolve("report.html"))).contains("\"baselineWins\":true");
  }

  @Test
  void refusesBeforeAnySampling() {
    run("compare", out, "--models G --origins 8").isRefused("Ask for 1 to 7");
    run("compare", out, "--models G --origins 0").isRefused("at least 1 origin");
    run("compare", out, "--models G --origins 2 --horizon 3").isRefused("shorter horizon");
    run("compare", out, "--models G --origins 2 --folds 2").isRefused("Give one");
    run("compare", out, "--models G --origins 2 --holdout S1").isRefused("takes no --holdout");
    run("compare", out, "--models G --folds 2 --refit").isRefused("need --origins");
    run("compare", out, "--models G+level --folds 2").isRefused("+levels");
    run("compare", out, "--models G+season --folds 2").isRefused("--season PERIOD");
    run("compare", out, "--models G").isRefused("--holdout SITES");
    run("compare", out, "--models G --folds 2 --holdout S1").isRefused("takes no --holdout");
    run("compare", out, "--models G --folds 1").isRefused("at least 2 folds");
    run("compare", out, "--models G,Full --folds 2").isRefused("--space-variance");
    run("compare", out, "--models G --holdout S1,S2,S3,S4").isRefused("too few sites");
    run("compare", out, "--models G --folds 2 --discount 0.9,2").isRefused("discount factor");
    assertThat(out).doesNotExist();
  }
}
