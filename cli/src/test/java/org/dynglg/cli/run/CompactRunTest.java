package org.dynglg.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.Fit;
import org.dynglg.cli.Cli;
import org.dynglg.io.run.RunFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run with so many variables that its folder leaves the factors out. */
class CompactRunTest {
  private static final int TIMES = 1700;

  @TempDir Path folder;

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }

  @Test
  void itIsResumedAndMergedAndGivesItsFactorsBack() throws IOException {
    Path data = folder.resolve("long.csv");
    Path part = folder.resolve("part");
    Path whole = folder.resolve("whole");
    String shape = "--model G --site-count 5 --set phi=50 --seed 1 --time-count " + TIMES;
    Cli.run("simulate", words(shape), "--out", data).exits(0);
    String options = "--response z --mean lat,lon --model Dyn --no-nugget --warmup 1 --seed 1";
    Cli.run("fit", data, words(options + " --chain-ids 1 --draws 5"), "--out", part).exits(0);
    Cli.run("merge", part, "--out", whole).exits(0);
    Cli.run("resume", whole, "--draws", 16).exits(0);
    assertThat(Cli.manifest(whole).get("format").getAsInt()).isEqualTo(2);
    try (RunFolder run = RunFolder.open(whole)) {
      Fit stored = run.fit();
      int width = stored.layout().width();
      assertThat(Files.size(whole.resolve("chains/chain-1.draws")))
          .isEqualTo(16L * Double.BYTES * (width - (TIMES - 1)));
      double logTypical =
          IntStream.rangeClosed(1, TIMES)
              .mapToDouble(t -> Math.log(stored.draws("lambda2[" + t + "]")[0][15]))
              .average()
              .orElseThrow();
      assertThat(stored.draws("time_factor[900]")[0][15])
          .isCloseTo(
              Math.sqrt(Math.exp(logTypical) / stored.draws("lambda2[900]")[0][15]), within(1e-12));
    }
  }
}
