package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dynglg.cli.terminal.Exit;
import org.dynglg.io.draws.ChainFiles;
import org.dynglg.io.draws.DrawSet;
import org.dynglg.io.run.RunFolder;
import org.dynglg.parallel.Pool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportCommandTest {
  @TempDir static Path home;
  private static Path run;
  @TempDir Path out;

  @BeforeAll
  static void fit() throws IOException {
    run = home.resolve("run");
    List<String> options =
        List.of(
            "--response ozone --mean temp --model GLG --chains 2 --draws 1501 --seed 1".split(" "));
    Cli.run("fit", Cli.stations(home), options, "--out", run).exits(0);
  }

  private Cli export(String format, Object... options) {
    return Cli.run("export", run, "--format", format, "--out", out, List.of(options));
  }

  private DrawSet exported() throws IOException {
    try (Stream<Path> files = Files.list(out);
        Pool pool = new Pool(1)) {
      return ChainFiles.read(files.sorted().toList(), pool);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"stan-csv", "csv"})
  void everyDrawReadsBackExactly(String format) throws IOException {
    export(format).exits(0);
    DrawSet back = exported();
    try (RunFolder folder = RunFolder.open(run)) {
      DrawSet own = DrawSet.withLogPosterior(folder.fit());
      assertThat(back.names()).containsExactlyInAnyOrderElementsOf(own.names());
      for (int v = 0; v < own.count(); v++) {
        assertThat(back.column(back.names().indexOf(own.names().get(v))))
            .isDeepEqualTo(own.column(v));
      }
    }
  }

  @Test
  void stanCsvHasWholeArraysWithTheFirstIndexFastest() throws IOException {
    assertThat(export("stan-csv", "--variables", "theta[1,2]", "--thin", 10).exits(0).err())
        .contains("all of theta");
    List<String> lines = Files.readAllLines(out.resolve("chain_2.csv"));
    assertThat(lines).contains("# num_samples = 1501", "# thin = 10", "# id = 2", "# seed = 1");
    List<String> table = lines.stream().filter(line -> !line.startsWith("#")).toList();
    assertThat(table).hasSize(1 + 151);
    assertThat(table.get(0))
        .startsWith("lp__,theta.1.1,theta.2.1,")
        .contains(",theta.12.1,theta.1.2,")
        .endsWith("theta.12.2");
  }

  @Test
  void thinningKeepsTheTarget() throws IOException {
    export("csv", "--variables", "theta[3,1],theta[4,1]", "--target-ess", 200).exits(0);
    assertThat(out.resolve("draws.csv"))
        .content()
        .startsWith(".chain,.iteration,\"theta[3,1]\",\"theta[4,1]\"\n1,1,");
    assertThat(exported().draws().length()).isBetween(100, 751);
    assertThat(Cli.run("diagnose", out.resolve("draws.csv"), "--target-ess", 200).out())
        .contains("Converged");
  }

  @Test
  void aTargetOutOfReachWritesEveryDraw() throws IOException {
    assertThat(
            export("csv", "--variables", "phi", "--target-ess", 50_000)
                .exits(Exit.NOT_CONVERGED)
                .out())
        .contains("more draws");
    assertThat(exported().draws().length()).isEqualTo(1501);
  }

  @Test
  void anEarlierExportIsReplacedWholeAndOnlyOnRequest() throws IOException {
    Path stale = Files.writeString(out.resolve("chain_7.csv"), "old");
    Path notes = Files.writeString(out.resolve("notes.csv"), "mine");
    export("stan-csv").isRefused("chain_7.csv", "--overwrite");
    export("stan-csv", "--overwrite", "--variables", "phy").isRefused("Did you mean 'phi'");
    assertThat(stale).hasContent("old");
    export("stan-csv", "--overwrite", "--variables", "phi").exits(0);
    assertThat(stale).doesNotExist();
    assertThat(notes).hasContent("mine");
  }

  @Test
  void badOptionsAreRefused() {
    export("rds").isRefused("stan-csv or csv");
    export("csv", "--thin", 0).isRefused("--thin");
    export("csv", "--thin", 2, "--target-ess", 5).isRefused("Give one");
    assertThat(out).isEmptyDirectory();
  }
}
