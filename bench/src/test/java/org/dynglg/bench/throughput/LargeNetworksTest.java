package org.dynglg.bench.throughput;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeNetworksTest {
  @TempDir Path folder;

  @Test
  void sitesWithNoResponseDoNotCountTowardsTheFifth() {
    Panel panel = Simulator.of(Network.madeUp(14, 3, 1), Model.of(Variant.G)).simulate(1).panel();
    assertThat(LargeData.everyFifth(panel.withoutResponsesAt(List.of("S02"))))
        .containsExactly("S04", "S09", "S14");
  }

  private TimedFit fit(String phi, double crps) throws IOException {
    Files.copy(
        Path.of("../cli/src/test/resources/stored-runs/format-1/run.json"),
        folder.resolve("run.json"),
        StandardCopyOption.REPLACE_EXISTING);
    Files.writeString(
        folder.resolve("summary.csv"),
        "variable,mean,sd,mcse_mean\nphi," + phi + "\nlevel[1],0,1,1\n");
    Files.writeString(folder.resolve("scores.csv"), "model,CRPS,coverage\nG," + crps + ",0.9\n");
    return TimedFit.read(folder, 1);
  }

  @Test
  void shiftsAreInTheExactPosteriorsSds() throws IOException {
    assertThat(LargeNetworks.accuracy(List.of(fit("100,10,3", 2), fit("95,20,4", 2.02))))
        .contains("| over the exact fit's (within 0.01 of 1) | 1.0000 | 1.0100 |")
        .endsWith("| phi | 100.0 (sd 10) | -0.50 ± 0.50 |");
  }
}
