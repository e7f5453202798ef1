package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

  @Test
  void refusesBeforeAnySampling() {
    run("compare", out, "--models G").isRefused("--holdout SITES");
    run("compare", out, "--models G --folds 2 --holdout S1").isRefused("takes no --holdout");
    run("compare", out, "--models G --folds 1").isRefused("at least 2 folds");
    run("compare", out, "--models G,Full --folds 2").isRefused("--space-variance");
    run("compare", out, "--models G --holdout S1,S2,S3,S4").isRefused("too few sites");
    run("compare", out, "--models G --folds 2 --discount 0.9,2").isRefused("discount factor");
    assertThat(out).doesNotExist();
  }
}
