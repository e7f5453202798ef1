package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dynglg.Dynglg;
import org.dynglg.Fit;
import org.dynglg.io.run.RunFolder;
import org.dynglg.kernel.Kernels;
import org.dynglg.model.Correlation;
import org.dynglg.model.Filter;
import org.dynglg.model.Model;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
  private static final List<String> SHORT = words("--chains 2 --warmup 20 --draws 10");

  @TempDir Path folder;
  private Path data;
  private Path run;

  @BeforeEach
  void writeData() throws IOException {
    data = Cli.stations(folder);
    run = folder.resolve("run");
  }

  private static List<String> words(String line) {
    return line == null ? List.of() : List.of(line.split(" "));
  }

  private Cli fit(List<String> usual, String options) {
    return Cli.run("fit", data, "--response", "ozone", "--out", run, usual, words(options));
  }

  @Test
  void fitsUntilConvergedAndWritesWhatTheLibraryGives() throws IOException {
    Cli fit =
        fit(List.of(), "--mean temp --model G --no-nugget --chains 4 --seed 1 --target-ess 300")
            .exits(0);
    assertThat(fit.out()).contains("ess_bulk", "theta[*]", "Converged: all 28 variables", "Geweke");
    assertThat(fit.err())
        .contains("seed 1", "Search", "Warm-up", "Sampling")
        .doesNotContain("\r", "Geweke");
    JsonObject json = Cli.manifest(run);
    assertThat(json.get("format").getAsInt()).isEqualTo(1);
    assertThat(json.get("version").getAsString()).isEqualTo(Dynglg.version());
    assertThat(json.get("kernel").getAsString()).isEqualTo(Kernels.name());
    assertThat(json.get("converged").getAsBoolean()).isTrue();
    JsonObject seconds = json.getAsJsonObject("seconds");
    assertThat(seconds.get("warmup").getAsDouble() + seconds.get("sampling").getAsDouble())
        .isStrictlyBetween(0.0, seconds.get("total").getAsDouble());
    List<String> summary = Files.readAllLines(run.resolve("summary.csv"));
    assertThat(summary)
        .hasSize(29)
        .startsWith(
            "variable,mean,sd,q2.5,q50,q97.5,mcse_mean,ess_bulk,ess_tail,rhat,geweke_z,label");
    assertThat(summary.get(28)).startsWith("\"theta[12,2]\",").endsWith(",temp 2020-06-12");
    try (RunFolder stored = RunFolder.open(run)) {
      Fit library =
          Dynglg.fit(stored.dataset().training(), stored.fit().model(), stored.fit().settings());
      assertThat(stored.fit().draws("theta[12,2]")).isDeepEqualTo(library.draws("theta[12,2]"));
      assertThat(stored.fit().reports()).isEqualTo(library.reports());
      assertThat(json.get("draws_per_chain").getAsInt()).isEqualTo(library.drawsPerChain());
      assertThat(json.get("min_ess_bulk").getAsDouble()).isEqualTo(library.verdict().minEssBulk());
      assertThat(json.get("max_rhat").getAsDouble()).isEqualTo(library.verdict().maxRhat());
      assertThat(Double.parseDouble(summary.get(1).split(",")[1]))
          .isEqualTo(library.summary("sigma2").mean());
    }
  }

  @Test
  void theChoiceOfFilterIsStoredAndTiedToTheCheckpoints() throws IOException {
    fit(SHORT, "--model G --filter matrix").exits(0);
    try (RunFolder stored = RunFolder.open(run)) {
      assertThat(stored.fit().model().filter()).isEqualTo(Filter.MATRIX);
      assertThat(stored.command()).contains("--filter matrix");
    }
    JsonObject edited = Cli.manifest(run);
    assertThat(edited.getAsJsonObject("settings").remove("filter").getAsString())
        .isEqualTo("matrix");
    Files.writeString(run.resolve("run.json"), edited.toString());
    Cli.run("resume", run).isRefused("run.json has been edited");
  }

  @Test
  void aRunThatStopsShortExits3AndItsAdviceMendsIt() throws IOException {
    Cli fit =
        fit(List.of(), "--model G --no-nugget --seed 1 --chains 4 --target-ess 300 --max-draws 30");
    assertThat(fit.exits(3).out()).contains("Not converged", "Slowest:", "What to try");
    assertThat(Cli.manifest(run).get("converged").getAsBoolean()).isFalse();
    assertThat(run.resolve("summary.csv")).exists();
    String advice = fit.out().lines().filter(l -> l.contains("dynglg resume")).findFirst().get();
    Cli.run("resume", run, words(advice.substring(advice.lastIndexOf("--")))).exits(0);
  }

  @ParameterizedTest
  @CsvSource({
    "1", "5",
  })
  void aRunTooShortToJudgeExits0AndSaysSo(int draws) throws IOException {
    Cli fit = fit(List.of(), "--chains 1 --warmup 5 --quiet --draws " + draws).exits(0);
    assertThat(fit.out()).contains("Not converged: no variable can be judged");
    assertThat(fit.err()).doesNotContain("Sampling");
    assertThat(Cli.manifest(run).get("max_rhat").isJsonNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    ",DynGLG,",
    "--time-variance temp,CovDynGLG,",
    "--space-variance altitude,Full,",
    "--model glg --time-variance temp,GLG,Model GLG ignores --time-variance temp",
    "--model Dyn --space-variance altitude,Dyn,Model Dyn ignores --space-variance altitude",
    "--model G --variance-discount 0.9,G,ignores the options for the variance's evolution",
    "'--no-nugget --prior tau2=gamma(1,1)',DynGLG,no tau2",
  })
  void picksTheModelAndWarnsOfWhatItIgnores(String options, String model, String warning)
      throws IOException {
    String err = fit(SHORT, options).exits(0).err();
    assertThat(Cli.manifest(run).getAsJsonObject("settings").get("model").getAsString())
        .isEqualTo(model);
    if (warning == null) {
      assertThat(err).doesNotContain("ignores");
    } else {
      assertThat(err).contains(warning);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--model CovDyn|Name one with --time-variance, or fit Dyn.",
        "--model Full|--space-variance",
        "--model Best|There is no model 'Best'",
        "--discount 1.5|at most 1",
        "--discount 0,9|0,9' is not a number",
        "--variance-discount auto|Only the mean's",
        "--discount 0.9 --evolution-variance 1|Give one",
        "--transition 1,0|square matrix",
        "--transition 1,0;0,1|must be 1 by 1",
        "--mean temp --evolution-variance 1,2;2,1|positive semi-definite",
        "--prior nu1|NAME=LAW",
        "--response-scale 5|a centre and an sd",
        "--chains 0|number of chains",
        "--threads 0|number of threads",
        "--draws 5 --max-draws 9|Give one",
        "--draws many|--draws",
        "--sampler nuts|--sampler",
        "--checkpoint-seconds -1|0 or more",
        "--chain-ids 1 --seed 1|needs --draws and --seed",
        "--chain-ids 1 --draws 9|needs --draws and --seed",
        "--chain-ids 5 --chains 4 --draws 9 --seed 1|from 1 to 4",
        "--chain-ids 0 --draws 9 --seed 1|id of a chain",
        "--sead 1|--seed",
      })
  void refusesBadOptionsBeforeWritingAnything(String options, String message) {
    fit(List.of(), options).isRefused(message);
    assertThat(run).doesNotExist();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void everyOptionIsRecordedAndTheRecordedCommandRepeatsTheRun() throws Exception {
    data = Files.move(data, folder.resolve("it's $HOME `id` \"x\" *.csv"));
    fit(
            SHORT,
            "--mean temp --time-variance temp --holdout S2,S3 --transform sqrt --no-nugget"
                + " --correlation matern32 --evolution-variance 0.1,0;0,0.01 --transition 1,0.1;0,0.9"
                + " --variance-discount 0.9 --variance-transition 0.8,0;0,1 --response-scale -5,2"
                + " --prior phi=gamma(2,0.01) --prior nu2=lognormal(-2,1)")
        .exits(0);
    String command;
    try (RunFolder stored = RunFolder.open(run)) {
      Model model = stored.fit().model();
      assertThat(model.hasNugget()).isFalse();
      assertThat(model.correlation()).isEqualTo(Correlation.MATERN32);
      assertThat(model.meanEvolution().covariance())
          .isDeepEqualTo(new double[][] {{0.1, 0}, {0, 0.01}});
      assertThat(model.meanEvolution().transition())
          .isDeepEqualTo(new double[][] {{1, 0.1}, {0, 0.9}});
      assertThat(model.varianceEvolution().value()).isEqualTo(0.9);
      assertThat(model.varianceEvolution().transition()[0][0]).isEqualTo(0.8);
      assertThat(model.responseCentre()).isEqualTo(-5);
      assertThat(model.priors()).hasToString("{nu2=lognormal(-2.0,1.0), phi=gamma(2.0,0.01)}");
      assertThat(stored.fit().sites()).containsExactly("S1", "S4", "S5", "S6");
      command = stored.command();
    }
    Process shell =
        new ProcessBuilder("sh", "-c", "dynglg() { printf '%s\\n' \"$@\"; }; " + command).start();
    List<String> words =
        new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    assertThat(words).endsWith("--out", "run-again");
    Cli.run(words.subList(0, words.size() - 1), folder.resolve("again")).exits(0);
    Cli.assertSameDraws(folder.resolve("again"), run);
  }

  @Test
  void replacesARunOnlyWhenToldAndNeverTheUsersFiles() throws IOException {
    fit(List.of(), "--chains 3 --warmup 20 --draws 10").exits(0);
    Files.writeString(run.resolve("notes.txt"), "mine");
    Map<String, String> before = Cli.contents(run, ".*");
    fit(SHORT, null).isRefused("already holds a run", "--overwrite");
    fit(SHORT, "--overwrite --mean nothing").isRefused("nothing");
    assertThat(Cli.contents(run, ".*")).isEqualTo(before);
    fit(SHORT, "--overwrite").exits(0);
    assertThat(run.resolve("notes.txt")).hasContent("mine");
    assertThat(Cli.contents(run, ".*\\.draws")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"summary.csv", "run.json", "data.json"})
  void refusesAFolderWhereItWouldReplaceSomeoneElsesFile(String name) throws IOException {
    Path file = Files.writeString(Files.createDirectory(run).resolve(name), "{\"format\": 1}");
    fit(SHORT, "--overwrite").isRefused(name, "not part of one");
    Cli.run("resume", run).exits(2);
    assertThat(Cli.contents(run, ".*")).containsOnlyKeys(name);
    assertThat(file).hasContent("{\"format\": 1}");
  }

  @Test
  void refusesAFileAsTheFolder() {
    run = data;
    fit(SHORT, "--overwrite").isRefused("is a file");
  }
}
