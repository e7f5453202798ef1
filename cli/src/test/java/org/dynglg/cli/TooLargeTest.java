package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Options that are each allowed, but whose product is not. Nothing may be written or changed. */
class TooLargeTest {
  private static final List<String> MODEL = List.of("--response", "ozone", "--seed", "1");

  @TempDir static Path shared;
  private static Path data;
  private static Path run;

  @TempDir Path folder;

  @BeforeAll
  static void fit() throws IOException {
    data = Cli.stations(shared);
    run = shared.resolve("run");
    Cli.run(
            "fit",
            data,
            MODEL,
            "--model",
            "G",
            "--chains",
            2,
            "--warmup",
            20,
            "--draws",
            8,
            "--out",
            run)
        .exits(0);
  }

  private void refused(String words, Object... command) {
    Cli.run(Stream.concat(Stream.of(command), Stream.of("--out", folder.resolve("out"))).toArray())
        .isRefused(words);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void pointsTimesHorizon() {
    refused("cells to predict (", "predict", run, "--grid", 20_000, "--horizon", 10_000);
  }

  @Test
  void chainsTimesDraws() throws IOException {
    String limit = "the limit is 100000000";
    refused(limit, "fit", data, MODEL, "--chains", 4, "--draws", 100_000_000);
    refused(limit, "compare", data, MODEL, "--folds", 2, "--chains", 4, "--draws", 100_000_000);
    refused("the Java heap", "fit", data, MODEL, "--chains", 4, "--target-ess", 100_000_000);
    var before = Cli.contents(run, ".*");
    Cli.run("resume", run, "--draws", 100_000_000).isRefused(limit);
    assertThat(Cli.contents(run, ".*")).isEqualTo(before);
  }

  @Test
  void modelsTimesFolds() {
    String discounts =
        IntStream.range(1000, 2700).mapToObj(i -> "0.9" + i).collect(Collectors.joining(","));
    refused(
        "10200 fits",
        "compare",
        data,
        MODEL,
        "--models",
        "G",
        "--discount",
        discounts,
        "--folds",
        6);
  }

  @Test
  void sitesTimesTimes() {
    refused(
        "the limit is 50000000",
        "simulate",
        "--model",
        "G",
        "--site-count",
        3000,
        "--time-count",
        200_000);
  }
}
