package org.dynglg.io.table;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.dynglg.RunSettings;
import org.dynglg.data.InputException;
import org.dynglg.io.run.RunSize;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
  @TempDir Path folder;

  @Test
  void filesThatFitOneByOneMustFitTogether() {
    Disk.Claim most =
        new Disk.Claim(folder.resolve("not/yet.csv"), 0.7 * folder.toFile().getUsableSpace());
    assertThatCode(() -> Disk.requireRoom(List.of(most), "It", "ask for less"))
        .doesNotThrowAnyException();
    assertThatThrownBy(() -> Disk.requireRoom(List.of(most, most), "It", "ask for less"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("It would take about", "yet.csv", "ask for less");
  }

  @Test
  void aRunTakesEightBytesForEachValueOfEachDraw() {
    RunSettings settings = RunSettings.defaults().withChains(4).withDraws(1 << 20);
    assertThatThrownBy(() -> RunSize.require(folder.resolve("run"), settings, 1L << 30))
        .hasMessageContaining("about 32768.0 TB");
  }
}
