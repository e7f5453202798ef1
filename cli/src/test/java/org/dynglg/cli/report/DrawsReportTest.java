package org.dynglg.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dynglg.cli.report.Pages.at;
import static org.dynglg.cli.report.Pages.numbers;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dynglg.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DrawsReportTest {
  @TempDir Path folder;

  /** Healthy x[1] to x[20], but that chain 40 is off in x[7]; y, stuck in chain 50; and z. */
  private Path chains(int chains, int draws) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder csv = new StringBuilder("chain,y,z");
    for (int k = 1; k <= 20; k++) {
      csv.append(",x[").append(k).append(']');
    }
    for (int chain = 1; chain <= chains; chain++) {
      for (int draw = 0; draw < draws; draw++) {
        csv.append('\n').append(chain).append(',').append(chain == 50 ? 5 : random.nextInt(9999));
        for (int k = 0; k <= 20; k++) {
          csv.append(',').append(random.nextInt(9999) + (chain == 40 && k == 7 ? 9999 : 0));
        }
      }
    }
    return Files.writeString(folder.resolve("chains.csv"), csv);
  }

  @Test
  void manyChainsGiveASmallPageThatShowsTheBadOnesFirst() throws IOException {
    Path file = folder.resolve("page.html");
    Cli.run("diagnose", chains(64, 600), "--report", file).exits(0);
    JsonElement page = Pages.read(file);
    assertThat(names(page, "convergence.plotted")).hasSize(6).startsWith("y", "x[7]").contains("z");
    assertThat(names(page, "convergence.plotted.0.chains"))
        .hasSize(8)
        .anyMatch(c -> c.contains("'50'"));
    assertThat(names(page, "convergence.plotted.1.chains"))
        .hasSize(8)
        .anyMatch(c -> c.contains("'40'"));
    assertThat(numbers(page, "convergence.plotted.0.chains.0.trace")).hasSize(300);
    assertThat(at(page, "verdict.faults.0").getAsString()).contains("Stuck chains", "'50'");
    assertThat(Files.size(file)).isLessThan(1_500_000);

    double[] bins = numbers(page, "convergence.geweke.counts");
    double within = Arrays.stream(bins, 5, 13).sum();
    assertThat(Arrays.stream(bins).sum())
        .isEqualTo(at(page, "convergence.geweke.tests").getAsInt());
    assertThat(Arrays.stream(bins).sum() - within)
        .isEqualTo(at(page, "convergence.geweke.beyond").getAsInt());
  }

  @Test
  void aPageReplacesAnEarlierOneButNoOtherFile() throws IOException {
    Path draws = chains(2, 30);
    Path file = Files.writeString(folder.resolve("page.html"), "<!doctype html>\n<p>Mine");
    Cli.run("diagnose", draws, "--report", file).isRefused("--overwrite");
    assertThat(file).content().endsWith("Mine");
    Cli.run("diagnose", draws, "--report", file, "--overwrite").exits(0);
    Cli.run("diagnose", draws, "--report", file, "--burn-in", 10).exits(0);
    assertThat(at(Pages.read(file), "verdict.draws").getAsInt()).isEqualTo(20);
  }

  private static List<String> names(JsonElement page, String path) {
    return at(page, path).getAsJsonArray().asList().stream()
        .map(element -> at(element, "name").getAsString())
        .toList();
  }
}
