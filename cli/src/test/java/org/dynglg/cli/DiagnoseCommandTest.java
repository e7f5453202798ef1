package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import org.dynglg.cli.terminal.Exit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiagnoseCommandTest {
  @TempDir Path folder;
  private final SplittableRandom random = new SplittableRandom(1);

  /** Four chains of a healthy variable, x, and of y as a function of the chain and the draw. */
  private Path chains(int draws, ToDoubleBiFunction<Integer, Integer> y) throws IOException {
    StringBuilder csv = new StringBuilder("chain,x,y\n");
    for (int i = 0; i < 4 * draws; i++) {
      int chain = 1 + i / draws;
      csv.append(chain + "," + noise() + "," + y.applyAsDouble(chain, i % draws) + "\n");
    }
    return Files.writeString(folder.resolve("chains.csv"), csv);
  }

  private double noise() {
    return random.nextGaussian();
  }

  @Test
  void theCsvHasTheFiguresOfPosterior() throws IOException {
    StringBuilder csv = new StringBuilder(".chain,=x\n");
    long state = 1;
    double x = 0;
    for (int k = 0; k < 400; k++) {
      state = 16807 * state % 2147483647;
      x = 0.7 * x + state / 2147483647.0 - 0.5;
      csv.append(k / 100 + "," + x + "\n");
    }
    Path table = folder.resolve("table.csv");
    Cli.run("diagnose", Files.writeString(folder.resolve("in.csv"), csv), "--csv", table).exits(0);
    List<String> lines = Files.readAllLines(table);
    assertThat(lines.get(0))
        .isEqualTo(
            "variable,mean,sd,q2.5,q50,q97.5,mcse_mean,ess_bulk,ess_tail,rhat,geweke_z,label,"
                + "ess_spectral");
    String[] cells = lines.get(1).split(",");
    assertThat(cells[0]).isEqualTo("'=x");
    assertThat(Double.parseDouble(cells[7])).isCloseTo(88.879931781695, within(1e-9));
    assertThat(Double.parseDouble(cells[9])).isCloseTo(1.0519458984897, within(1e-9));
  }

  @Test
  void theThinnedDrawsOfADriftingChainConverge() throws IOException {
    Path file = chains(3000, (chain, draw) -> noise() + (draw < 550 ? 3 : 0));
    Path kept = folder.resolve("kept.csv");
    assertThat(Cli.run("diagnose", file, "--target-ess", 400, "--thinned", kept).exits(0).out())
        .contains("Not converged", "  y: bulk ESS", "burn-in 600, thin ");
    assertThat(Files.readAllLines(kept)).hasSizeBetween(401, 2000);
    assertThat(Cli.run("diagnose", kept, "--target-ess", 400).out()).contains("Converged: all 2");
    assertThat(Cli.run("diagnose", file, "--burn-in", "25%", "--target-ess", 400).out())
        .contains("Converged: all 2", "2250 draws", "burn-in 750, thin ");
  }

  @Test
  void onlyATargetThatWasAskedForSetsTheStatus() throws IOException {
    Path file = chains(100, (chain, draw) -> noise());
    assertThat(Cli.run("diagnose", file).exits(Exit.DONE).out()).contains("Not converged");
    assertThat(Cli.run("diagnose", file, "--target-ess", 5000).exits(Exit.NOT_CONVERGED).out())
        .containsPattern("about \\d{4} more draws are needed in each chain");
  }

  @Test
  void drawsThatCannotBeMeasuredAreNamed() throws IOException {
    assertThat(Cli.run("diagnose", chains(1000, (chain, draw) -> 7)).out())
        .contains("Converged", "Constant, so not judged: y");
    assertThat(Cli.run("diagnose", chains(1000, (chain, draw) -> chain == 3 ? 0 : noise())).out())
        .contains("Not converged", "Stuck chains: chain '3' of", "will not help");
    assertThat(Cli.run("diagnose", chains(1000, (chain, draw) -> 1.0 / (draw - 900))).out())
        .contains("Not converged", "Not finite in some draws: y");
    assertThat(Cli.run("diagnose", chains(1, (chain, draw) -> noise())).exits(0).out())
        .contains("Not converged", "too few");
  }

  @Test
  void noFileIsLostToAnOutput() throws IOException {
    Path file = chains(20, (chain, draw) -> noise());
    Path other = Files.copy(file, folder.resolve("other.csv"));
    Path table = folder.resolve("table.csv");
    Cli.run("diagnose", file, "--csv", file, "--overwrite").isRefused("is being read");
    Cli.run("diagnose", "--csv", other, file).isRefused("exists already");
    Cli.run("diagnose", file, "--thinned", other).isRefused("exists already");
    Cli.run("diagnose", file, "--thinned", table, "--csv", table).isRefused("another output");
    assertThat(other).hasSameBinaryContentAs(file);
    Cli.run("diagnose", file, "--csv", table).exits(0);
    Cli.run("diagnose", file, "--csv", table).exits(0);
  }

  @Test
  void badOptionsAreRefused() throws IOException {
    Path file = chains(20, (chain, draw) -> noise());
    Cli.run("diagnose", file, "--burn-in", 20).isRefused("leaves nothing");
    Cli.run("diagnose", file, "--burn-in", "0.1").isRefused("10%");
    Cli.run("diagnose", file, "--target-ess", 0).isRefused("0");
    Cli.run("diagnose", folder).isRefused("no run.json");
    Cli.run("diagnose", folder.resolve("absent.csv")).isRefused("absent.csv");
  }

  @Test
  void aRunGetsItsOwnSummaryAgain() throws IOException {
    Path run = folder.resolve("run");
    Cli.run("fit", Cli.stations(folder), "--response", "ozone", "--draws", 41, "--out", run)
        .exits(0);
    Path table = folder.resolve("table.csv");
    Cli.run("diagnose", run, "--csv", table).exits(0);
    assertThat(Files.readAllLines(table).stream().map(line -> line.replaceAll(",[^,]*$", "")))
        .isEqualTo(Files.readAllLines(run.resolve("summary.csv")));
    Cli.run("diagnose", run, "--csv", run.resolve("summary.csv"), "--overwrite")
        .isRefused("in a run's folder");
  }
}
