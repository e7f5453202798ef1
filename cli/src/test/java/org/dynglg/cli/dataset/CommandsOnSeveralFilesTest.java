package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.cli.Cli;
import org.dynglg.io.DataSettings;
import org.dynglg.io.StationData;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each command, and the library, gives for a file per station what it gives for the whole. */
class CommandsOnSeveralFilesTest {
  private static final List<String> FIT =
      List.of("--response ozone --draws 20 --warmup 20 --chains 1 --seed 1".split(" "));

  @TempDir Path folder;
  private Path whole;
  private final List<Path> parts = new ArrayList<>();

  @BeforeEach
  void split() throws IOException {
    whole = Cli.stations(folder);
    List<String> lines = Files.readAllLines(whole);
    for (int s = 0; s < 6; s++) {
      List<String> own = new ArrayList<>(lines.subList(1 + 12 * s, 13 + 12 * s));
      own.add(0, lines.get(0));
      parts.add(Files.write(folder.resolve("part" + s + ".csv"), own));
    }
  }

  @Test
  void checkFitAndCompare() throws IOException {
    assertThat(Cli.run("check", parts, FIT).exits(0).out())
        .isEqualTo(Cli.run("check", whole, FIT).out());
    Cli.run("fit", whole, FIT, "--model", "G", "--out", folder.resolve("one")).exits(0);
    Cli.run("fit", parts, FIT, "--model", "G", "--out", folder.resolve("six")).exits(0);
    Cli.assertSameDraws(folder.resolve("six"), folder.resolve("one"));
    assertThat(Cli.manifest(folder.resolve("six")).get("command").getAsString())
        .contains("part0.csv", "part5.csv");
    List<String> models = List.of("--models", "G,ST", "--holdout", "S2", "--out");
    Cli.run("compare", whole, FIT, models, folder.resolve("a")).exits(0);
    Cli.run("compare", parts, FIT, models, folder.resolve("b")).exits(0);
    Cli.assertSameDraws(folder.resolve("b"), folder.resolve("a"));
  }

  @Test
  void simulateAndTheLibrary() {
    List<String> options = List.of("--model", "G", "--seed", "1", "--out");
    Cli.run("simulate", whole, options, folder.resolve("one.csv")).exits(0);
    Cli.run("simulate", parts, options, folder.resolve("six.csv")).exits(0);
    assertThat(folder.resolve("six.csv")).hasSameTextualContentAs(folder.resolve("one.csv"));
    Cli.run("simulate", parts, options, parts.get(3), "--overwrite").exits(2);
    DataSettings settings = DataSettings.of("ozone");
    assertThat(StationData.read(parts, settings).panel().response(11, 5))
        .isEqualTo(StationData.read(whole, settings).panel().response(11, 5));
  }
}
