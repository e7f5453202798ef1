package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.dynglg.io.run.RunFolder;
import org.dynglg.io.score.HeldOut;
import org.dynglg.model.Score;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PredictCommandTest {
  private static final List<String> SHORT =
      List.of("--response ozone --chains 2 --warmup 40 --draws 30 --seed 1 --quiet".split(" "));

  @TempDir static Path shared;
  private static Path full;
  private static Path plain;
  private static Cli fitted;

  @TempDir Path folder;

  @BeforeAll
  static void fit() throws IOException {
    Path data = Cli.stations(shared);
    Files.writeString(
        data, Files.readString(data).replaceAll("(?m)^(S3,2020-06-04,.*,)[\\d.]+$", "$1"));
    full = shared.resolve("full");
    plain = shared.resolve("plain");
    String model =
        "--mean temp,altitude --space-variance altitude --time-variance temp --transform log"
            + " --holdout S1,S2 --holdout-last 2";
    fitted = Cli.run("fit", data, SHORT, List.of(model.split(" ")), "--out", full).exits(0);
    Cli.run("fit", data, SHORT, "--mean", "lat", "--out", plain).exits(0);
  }

  private Cli predict(Path run, Object... options) {
    return Cli.run("predict", run, "--out", folder.resolve("out.csv"), List.of(options));
  }

  private List<String> rows() throws IOException {
    return Files.readAllLines(folder.resolve("out.csv"));
  }

  private List<String> keys() throws IOException {
    return rows().stream().skip(1).map(row -> row.replaceAll("^([^,]*,[^,]*),.*", "$1")).toList();
  }

  private Path at(String text) throws IOException {
    return Files.writeString(folder.resolve("at.csv"), text);
  }

  @Test
  void aFitScoresItsHeldOutSitesAndDays() throws IOException {
    assertThat(fitted.out()).contains("32 cells", "20 interpolated", "12 forecast");
    List<String> scores = Files.readAllLines(full.resolve("scores.csv"));
    assertThat(scores.get(0)).isEqualTo("model,IS,LPS,VS,CRPS,RMSE,MAE,coverage");
    assertThat(scores.get(1)).startsWith("Full,").doesNotContain("NA");
    assertThat(plain.resolve("scores.csv")).doesNotExist();
    try (RunFolder run = RunFolder.open(full)) {
      HeldOut held = HeldOut.read(run).orElseThrow();
      double error =
          held.cells().stream().mapToDouble(c -> Math.abs(c.mean() - c.observed())).sum();
      assertThat(held.scores().get(Score.MAE)).isBetween(error / 32 - 1e-9, error / 32 + 1e-9);
    }
  }

  @Test
  void fillsTheGapsByDefault() throws IOException {
    assertThat(predict(plain, "--threshold", 70, "--quantiles", "0.9,0.001").exits(0).err())
        .contains("has not converged");
    assertThat(rows().get(0)).isEqualTo("site,date,mean,sd,q0.1,q90,p_exceed,lon,lat");
    assertThat(keys()).containsExactly("S3,2020-06-04");
    predict(plain, "--time", "2020-06-05").isRefused("no gap");
  }

  @Test
  void summarisesPeriodsAndSaysHowMuchOfThemItCovers() throws IOException {
    Cli done = predict(plain, "--period", "week", "--limit", 0, "--threshold", 0, "--allowed", 5);
    assertThat(done.exits(0).err()).contains("6 of the 12 rows", "2020-W24 has 5 of its 7 times");
    assertThat(rows().get(0))
        .isEqualTo(
            "site,period,from,to,times,observed,length,mean,sd,q2.5,q50,q97.5,p_exceed,"
                + "over_mean,over_q2.5,over_q50,over_q97.5,p_over_allowed,lon,lat");
    assertThat(rows().get(5))
        .startsWith("S3,2020-W23,2020-06-01,2020-06-07,7,6,7,")
        .contains(",1,7,7,7,7,1,");
    assertThat(rows().get(6))
        .matches("S3,2020-W24,2020-06-08,2020-06-12,5,5,7,([\\d.]+),0,\\1,\\1,\\1,1,5,5,5,5,0,.*");

    assertThat(predict(plain, "--period", "month", "--to", "2020-06-30").exits(0).err())
        .doesNotContain("only part");
    assertThat(rows().get(1)).startsWith("S1,2020-06,2020-06-01,2020-06-30,30,12,30,");

    Path points = folder.resolve("points.geojson");
    Path map = folder.resolve("map.png");
    Path grid = folder.resolve("grid.tif");
    predict(
            plain,
            "--period",
            "all",
            "--grid",
            1500,
            "--draws",
            4,
            "--gis",
            points,
            "--gis",
            grid,
            "--map",
            map)
        .exits(0);
    assertThat(rows().get(1)).contains(",2020-06-01/2020-06-12,2020-06-01,2020-06-12,12,0,12,");
    assertThat(Files.readString(points)).contains("\"to\":\"2020-06-12\",\"times\":12.0");
    assertThat(List.of(map, grid)).allMatch(Files::isRegularFile);
  }

  @Test
  void refusesOptionsOfPeriodsThatDoNotFit() {
    predict(plain, "--limit", 40).isRefused("Add --period");
    predict(plain, "--allowed", 3, "--threshold", 50).isRefused("Add --period");
    predict(plain, "--period", 3, "--allowed", 3).isRefused("--threshold");
    predict(plain, "--period", 3, "--allowed", -1, "--threshold", 50).isRefused("0 or more");
    predict(plain, "--period", 3, "--limit", "NaN").isRefused("finite");
    predict(plain, "--period", "season").isRefused("--period takes");
  }

  @Test
  void forecastsAtOldAndNewSites() throws IOException {
    predict(plain, "--horizon", 2).exits(0);
    assertThat(keys()).hasSize(12).startsWith("S1,2020-06-13", "S1,2020-06-14");
    predict(plain, "--at", at("site,lon,lat\n=A1,-1,52\n"), "--horizon", 1).exits(0);
    assertThat(keys()).containsExactly("'=A1,2020-06-13");
    predict(plain, "--at", at("site,lon,lat\nA,-1,52\n")).exits(0);
    assertThat(keys()).hasSize(12).endsWith("A,2020-06-12");
  }

  @Test
  void namesWhatItLacksAndWritesNothing() throws IOException {
    predict(full, "--horizon", 3).isRefused("'temp' (for the mean) at 6 sites", "2020-06-13");
    predict(full, "--grid", 100).isRefused("'altitude' (for the variance over space)", "--at");
    assertThat(folder).isEmptyDirectory();
    assertThat(predict(full, "--horizon", 3, "--skip-incomplete").exits(0).err())
        .contains("Left out 6 cells", "horizon starts at 2020-06-11");
    assertThat(keys()).hasSize(12);
  }

  @Test
  void writesJointDrawsThatDoNotDependOnTheThreads() throws IOException {
    Path at =
        at(
            "site,date,lon,lat,altitude,temp\nA,2020-06-20,-1,52,50,15\nA,2020-06-02,-1,52,50,15\n"
                + "S4,2020-06-02,,,,\n");
    Path joint = folder.resolve("joint.csv");
    assertThat(predict(full, "--at", at, "--joint", joint, "--threads", 1).exits(0).err())
        .contains("the mean over the sites to predict stands in");
    var serial = Cli.contents(folder, ".*");
    predict(full, "--at", at, "--joint", joint, "--threads", 3).exits(0);
    assertThat(Cli.contents(folder, ".*")).isEqualTo(serial);
    assertThat(Files.readAllLines(joint)).hasSize(1 + 60 * 3).startsWith("draw,site,date,value");
    assertThat(Double.parseDouble(rows().get(3).split(",")[3])).isZero();
    predict(plain, "--grid", 2000, "--joint", joint).isRefused("limited to 1000 sites");
  }

  @Test
  void drawsAMapForEachQuantity() throws IOException {
    Path grid = folder.resolve("grid.png");
    predict(plain, "--grid", 400, "--map", grid, "--threshold", 70, "--draws", 10).exits(0);
    assertThat(keys()).hasSizeBetween(380, 420).allMatch(key -> key.endsWith("2020-06-12"));
    BufferedImage image = ImageIO.read(grid.toFile());
    int third = image.getWidth() / 3;
    for (int panel = 0; panel < 3; panel++) {
      int[] pixels = image.getRGB(panel * third, 0, third, 200, null, 0, third);
      assertThat(Arrays.stream(pixels).filter(rgb -> (rgb & 0xFF) != (rgb >> 8 & 0xFF)).count())
          .isGreaterThan(pixels.length / 4);
    }
    Path dot = folder.resolve("dot.png");
    predict(plain, "--map", dot).exits(0);
    assertThat(ImageIO.read(dot.toFile()).getWidth()).isPositive();
  }

  @Test
  void refusesBadOptionsAndKeepsOtherFiles() throws IOException {
    predict(plain, "--horizon", 0).isRefused("--horizon must be");
    predict(plain, "--quantiles", 95).isRefused("probability must be");
    predict(plain, "--map", folder.resolve("a.pdf")).isRefused(".png");
    predict(plain, "--at", folder.resolve("out.csv"), "--overwrite").isRefused("named twice");
    Files.writeString(folder.resolve("out.csv"), "mine");
    predict(plain).isRefused("--overwrite");
    assertThat(rows()).containsExactly("mine");
    predict(plain, "--overwrite").exits(0);
  }
}
