package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.dynglg.Fit;
import org.dynglg.io.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResidualsCommandTest {
  @TempDir Path folder;

  private static double mean(Fit fit, String variable) {
    return Arrays.stream(fit.draws(variable)).flatMapToDouble(Arrays::stream).average().orElse(0);
  }

  @Test
  void givesTheMeanOfTheDrawsAtEachCellThatTheFitSaw() throws IOException {
    Path data = Cli.stations(folder);
    List<String> lines =
        Files.readAllLines(data).stream().filter(row -> !row.startsWith("S3,2020-06-05")).toList();
    Files.write(data, lines);
    Path run = folder.resolve("run");
    String options =
        "--response ozone --mean temp --transform log --holdout S2 --seed 1 --chains 2 --draws 20";
    Cli.run("fit", data, List.of(options.split(" ")), "--warmup", 20, "--out", run).exits(0);
    Path out = folder.resolve("residuals.csv");
    Cli.run("residuals", run, "--out", out).exits(0);

    List<String> table = Files.readAllLines(out);
    List<String> seen = lines.stream().filter(row -> !row.startsWith("S2,")).toList();
    assertThat(table)
        .hasSameSizeAs(seen)
        .startsWith("site,date,observed,fitted,residual,transformed_residual");
    // The intercept holds at the covariate's mean over the fitted cells.
    double centre =
        seen.stream().skip(1).mapToDouble(row -> Double.parseDouble(row.split(",")[5])).sum()
            / (seen.size() - 1);
    try (Run stored = Run.open(run)) {
      for (int i = 1; i < seen.size(); i++) {
        String[] given = seen.get(i).split(",");
        String[] row = table.get(i).split(",");
        String theta = "theta[" + Integer.parseInt(given[1].substring(8));
        double mean =
            mean(stored.fit(), theta + ",1]")
                + mean(stored.fit(), theta + ",2]") * (Double.parseDouble(given[5]) - centre);
        double ozone = Double.parseDouble(given[6]);
        double[] expected = {ozone, Math.exp(mean), ozone - Math.exp(mean), Math.log(ozone) - mean};
        assertThat(row).startsWith(given[0], given[1]);
        assertThat(Arrays.stream(row).skip(2).mapToDouble(Double::parseDouble).toArray())
            .containsExactly(expected, within(1e-9));
      }
    }

    Cli.run("residuals", run, "--out", out).exits(0);
    Cli.run("residuals", run, "--out", data).isRefused("--overwrite");
  }
}
