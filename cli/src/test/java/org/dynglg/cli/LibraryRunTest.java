package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.data.InputException;
import org.dynglg.io.DataSettings;
import org.dynglg.io.Run;
import org.dynglg.io.StationData;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;
import org.dynglg.report.Report;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A program and the command make the same runs, and each can use the other's. */
class LibraryRunTest {
  private static final RunSettings SHORT =
      RunSettings.defaults().withChains(2).withWarmUp(20).withDraws(21).withSeed(1);

  @TempDir Path folder;
  private Path file;
  private Path made;
  private StationData data;

  @BeforeEach
  void readData() throws IOException {
    file = Cli.stations(folder);
    made = folder.resolve("made");
    data =
        StationData.read(
            file,
            DataSettings.of("ozone")
                .withMean("temp")
                .withTransform(Transform.LOG)
                .withHoldout("S2"));
  }

  private Path byCommand(int draws) {
    Path run = folder.resolve("command-" + draws);
    String options =
        "--response ozone --mean temp --transform log --holdout S2 --model Dyn --chains 2"
            + " --warmup 20 --seed 1 --draws "
            + draws;
    Cli.run("fit", file, List.of(options.split(" ")), "--out", run).exits(0);
    return run;
  }

  @Test
  void makesTheCommandsRunWhichTheCommandExtends() throws IOException {
    try (Run run = Run.create(made, data, data.model(Variant.Dyn), SHORT);
        Run theirs = Run.open(byCommand(21))) {
      Cli.assertSameDraws(made, theirs.path());
      assertThat(run.fit().draws("phi")).isDeepEqualTo(theirs.fit().draws("phi"));
      assertThat(theirs.data().panel().response(3, 1)).isEqualTo(data.panel().response(3, 1));
      assertThat(theirs.data().training().response(3, 1)).isNaN();
      assertThat(Report.write(run))
          .isEqualTo(made.resolve("report.html"))
          .content()
          .contains("Dyn model of log(ozone)", "\"heldOut\":");
      // The run is still open, and holds no lock.
      Cli.run("resume", made, "--draws", 30).exits(0);
    }
    Cli.assertSameDraws(made, byCommand(30));
    assertThat(Cli.manifest(made).get("command").getAsString()).isEmpty();
  }

  @Test
  void refusesAModelOfOtherColumnsBeforeItWritesAnything() {
    Model model = data.model(Variant.G);
    for (Model other : List.of(model.withMean("altitude"), model.withTransform(Transform.NONE))) {
      assertThatThrownBy(() -> Run.create(made, data, other, SHORT))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("StationData.model");
    }
    assertThatThrownBy(() -> Run.open(made)).isInstanceOf(InputException.class);
    assertThat(made).doesNotExist();
  }

  @Test
  void keepsAnEarlierRunAndExplainsAClosedOne() throws IOException {
    Fit fit;
    try (Run run = Run.create(made, data, data.model(Variant.G), SHORT)) {
      fit = run.fit();
    }
    assertThatThrownBy(() -> fit.draws("phi")).hasMessageContaining("has been closed");
    Map<String, String> before = Cli.contents(made, ".*");
    assertThatThrownBy(() -> Run.create(made, data, data.model(Variant.Dyn), SHORT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("already holds a run");
    assertThat(Cli.contents(made, ".*")).isEqualTo(before);
  }
}
