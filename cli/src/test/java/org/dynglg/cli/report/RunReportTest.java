package org.dynglg.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.dynglg.cli.report.Pages.at;
import static org.dynglg.cli.report.Pages.numbers;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.Fit;
import org.dynglg.cli.Cli;
import org.dynglg.io.run.RunFolder;
import org.dynglg.model.Variant;
import org.dynglg.model.Variant.Mixing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RunReportTest {
  private static final int DRAWS = 81;

  @TempDir Path folder;

  private Path fit(Variant variant, String... more) throws IOException {
    List<String> options = new ArrayList<>(List.of(more));
    options.add("--model=" + variant);
    if (variant.usesTimeCovariates()) {
      options.add("--time-variance=temp");
    }
    if (variant.usesSpaceCovariates()) {
      options.add("--space-variance=altitude");
    }
    String usual = "--response ozone --mean temp --seed 1 --chains 1 --warmup 30 --draws " + DRAWS;
    Path run = folder.resolve("run");
    Cli.run("fit", Cli.stations(folder), List.of(usual.split(" ")), options, "--out", run).exits(0);
    return run;
  }

  @ParameterizedTest
  @EnumSource
  void everyVariantShowsThePartsThatItHas(Variant variant) throws IOException {
    JsonElement page = Pages.read(fit(variant).resolve(RunFolder.REPORT));
    int etas = variant.time() != Mixing.LOG_GAUSSIAN ? 0 : variant.usesTimeCovariates() ? 2 : 1;
    assertThat(at(page, "estimates.theta").getAsJsonArray()).hasSize(2);
    assertThat(at(page, "estimates.eta").getAsJsonArray()).hasSize(etas);
    assertThat(at(page, "estimates.siteFactors") != null)
        .isEqualTo(variant.space() == Mixing.LOG_GAUSSIAN);
    assertThat(numbers(page, "estimates.deviation.middle"))
        .hasSize(variant.time() == Mixing.NONE ? 1 : 12);
    assertThat(at(page, "residuals.overTime.judged").getAsInt()).isEqualTo(12);
    assertThat(at(page, "residuals.overSites.judged").getAsInt()).isEqualTo(6);
    assertThat(at(page, "verdict.converged").getAsBoolean()).isFalse();
    assertThat(at(page, "verdict.advice.0").getAsString()).contains("dynglg resume");
  }

  @Test
  void thePicturesAreThePosteriors() throws IOException {
    Path path = fit(Variant.Full);
    JsonElement page = Pages.read(path.resolve(RunFolder.REPORT));
    try (RunFolder run = RunFolder.open(path)) {
      Fit fit = run.fit();
      assertClose(page, "theta.1.lower.4", fit.summary("theta[5,2]").q025());
      assertClose(page, "eta.1.upper.11", fit.summary("eta[12,2]").q975());
      assertClose(page, "siteFactors.middle.2", fit.summary("site_factor[3]").median());
      assertClose(page, "parameters.8.mean", fit.summary("beta[1]").mean());

      double[] scale2 = fit.draws("scale2")[0];
      double[] factor = fit.draws("time_factor[7]")[0];
      double[] tau2 = fit.draws("tau2")[0];
      assertBand(page, "deviation", 6, i -> Math.sqrt(scale2[i] * factor[i] * factor[i] + tau2[i]));
      double half = at(page, "estimates.correlation.width").getAsDouble() / 2;
      double[] phi = fit.draws("phi")[0];
      double[] alpha = fit.draws("alpha")[0];
      assertBand(page, "correlation", 30, i -> 1 / (1 + Math.pow(half / phi[i], alpha[i])));
      List<double[]> eta =
          IntStream.rangeClosed(1, 12).mapToObj(t -> fit.draws("eta[" + t + ",1]")[0]).toList();
      assertBand(
          page, "drift", 0, i -> eta.get(0)[i] - eta.stream().mapToDouble(e -> e[i]).sum() / 12);

      var panel = run.dataset().panel();
      assertClose(
          page,
          "means.observed.3",
          IntStream.range(0, 6).mapToDouble(s -> panel.response(3, s)).sum() / 6);
      double temp = IntStream.range(0, 6).mapToDouble(s -> panel.covariate("temp", 3, s)).sum() / 6;
      double excess = temp - fit.problem().meanScale(0).centre();
      assertClose(
          page,
          "means.fitted.3",
          fit.summary("theta[4,1]").mean() + excess * fit.summary("theta[4,2]").mean());
      assertThat(numbers(page, "times.at")[4])
          .isCloseTo(Instant.parse("2020-06-05T00:00:00Z").getEpochSecond(), within(0.0));
      assertThat(at(page, "convergence.plotted.0.name").getAsString())
          .isEqualTo(fit.variables().get(fit.verdict().slowVariables().get(0)));
    }
  }

  @Test
  void levelsMemoryAndSeasonsAreShown() throws IOException {
    Path path = fit(Variant.DynGLG, "--site-levels", "--memory", "--season=4");
    JsonElement page = Pages.read(path.resolve(RunFolder.REPORT));
    try (RunFolder run = RunFolder.open(path)) {
      Fit fit = run.fit();
      assertClose(page, "levels.upper.2", fit.summary("level[3]").q975());
      assertClose(page, "noiseFactors.middle.4", fit.summary("noise_factor[5]").median());
      assertClose(page, "theta.3.middle.4", fit.summary("theta[5,4]").median());
      assertThat(at(page, "estimates.theta.3.wave").getAsBoolean()).isTrue();
      assertThat(at(page, "estimates.theta.1.wave").getAsBoolean()).isFalse();
      assertThat(at(page, "estimates.parameters").toString()).contains("level_sd", "rho_regional");
      double[] scale2 = fit.draws("scale2")[0];
      double[] factor = fit.draws("time_factor[7]")[0];
      double[] tau2 = fit.draws("tau2")[0];
      assertBand(page, "deviation", 6, i -> Math.sqrt(scale2[i] + tau2[i]) * factor[i]);
      assertThat(at(page, "fitChecks.checks.2.message").getAsString())
          .isEqualTo(fit.checks().get(2).message());

      // The last six of the twelve times are forecast.
      var panel = run.dataset().panel();
      assertThat(numbers(page, "forecasts.sites.1.observed")[5])
          .isCloseTo(panel.response(11, 1), withinPercentage(0.1));
      double steps =
          IntStream.range(6, 12)
              .mapToDouble(t -> Math.abs(panel.response(t, 1) - panel.response(t - 1, 1)))
              .sum();
      assertThat(at(page, "forecasts.sites.1.errors.persistence").getAsDouble())
          .isCloseTo(steps / 6, within(1e-9));
      assertThat(at(page, "forecasts.errors.count").getAsInt()).isEqualTo(36);
    }
  }

  private static void assertClose(JsonElement page, String path, double expected) {
    assertThat(at(page, "estimates." + path).getAsDouble())
        .as(path)
        .isCloseTo(expected, withinPercentage(0.1));
  }

  /** Of 81 draws, the quantiles are the 3rd, the 41st and the 79th. */
  private static void assertBand(JsonElement page, String band, int at, IntToDoubleFunction draw) {
    double[] sorted = new double[DRAWS];
    Arrays.setAll(sorted, draw);
    Arrays.sort(sorted);
    assertClose(page, band + ".lower." + at, sorted[2]);
    assertClose(page, band + ".middle." + at, sorted[40]);
    assertClose(page, band + ".upper." + at, sorted[78]);
  }

  @Test
  void theCommandWritesWhatTheFitWrote() throws IOException {
    Path run = fit(Variant.DynGLG, "--holdout=S2");
    Path page = run.resolve(RunFolder.REPORT);
    byte[] first = Files.readAllBytes(page);
    Files.delete(page);
    assertThat(Cli.run("report", run).exits(0).out()).contains(page.toString());
    assertThat(Arrays.mismatch(Files.readAllBytes(page), first)).isEqualTo(-1);
    assertThat(Files.readString(page)).contains("Copyright 2017-2022 The Apache", "Mike Bostock");
  }

  @Test
  void heldOutPredictionsAreThoseOfTheRunsFiles() throws IOException {
    Path run = fit(Variant.G, "--holdout=S2", "--transform=log");
    JsonElement page = at(Pages.read(run.resolve(RunFolder.REPORT)), "heldOut");
    String[] scores = Files.readAllLines(run.resolve(RunFolder.SCORES)).get(1).split(",");
    assertThat(at(page, "scores.3.name").getAsString()).isEqualTo("CRPS");
    assertThat(at(page, "scores.3.value").getAsDouble()).isEqualTo(Double.parseDouble(scores[4]));
    String[] third = Files.readAllLines(run.resolve(RunFolder.HOLDOUT)).get(3).split(",");
    Map.of("observed", 2, "middle", 3, "lower", 5, "upper", 6)
        .forEach(
            (field, column) ->
                assertThat(numbers(page, "series.0." + field)[2])
                    .isCloseTo(Double.parseDouble(third[column]), withinPercentage(0.1)));
    assertThat(Arrays.stream(numbers(page, "pit.counts")).sum()).isEqualTo(12);
    assertThat(at(page, "response").getAsString()).isEqualTo("ozone");
  }

  @Test
  void aComparisonsPageHasItsScoresAndTheBest() throws IOException {
    String usual =
        "--response ozone --models G,Dyn --folds 2 --seed 1 --chains 1 --warmup 30 --draws 20";
    Path out = folder.resolve("compared");
    Cli.run("compare", Cli.stations(folder), List.of(usual.split(" ")), "--out", out).exits(0);
    JsonElement page = at(Pages.read(out.resolve(RunFolder.REPORT)), "comparison");
    double[] scores =
        Files.readAllLines(out.resolve(RunFolder.SCORES)).stream()
            .skip(1)
            .mapToDouble(row -> Double.parseDouble(row.split(",")[2]))
            .toArray();
    for (int m = 0; m < 2; m++) {
      JsonElement result = at(page, "models." + m + ".results.1");
      double difference = scores[m] - Math.min(scores[0], scores[1]);
      assertThat(at(result, "value").getAsDouble()).isEqualTo(scores[m]);
      assertThat(at(result, "difference").getAsDouble()).isEqualTo(difference);
      assertThat(at(result, "best").getAsBoolean()).isEqualTo(difference == 0);
      assertThat(at(page, "models." + m + ".fits").getAsJsonArray()).hasSize(2);
    }
    assertThat(at(page, "count").getAsInt()).isEqualTo(72);
  }

  @Test
  void aFolderThatIsNoRunIsRefused() {
    Cli.run("report", folder).isRefused(folder.toString());
    assertThat(folder).isEmptyDirectory();
  }
}
