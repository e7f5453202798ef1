package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.io.Run;
import org.dynglg.model.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulateCommandTest {
  private static final List<String> SMALL = List.of("--site-count=6", "--time-count=8", "--seed=3");

  @TempDir Path folder;

  private Cli simulate(Object... args) {
    return Cli.run("simulate", List.of(args), "--out", folder.resolve("sim.csv"));
  }

  private List<String> lines(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name));
  }

  /** Runs the command that simulate printed, and checks that it has a row for each true value. */
  private void fitAsTold(Cli simulated) throws IOException {
    String command = simulated.exits(0).out().replaceFirst("(?s).*To fit them: dynglg ", "");
    List<String> words =
        List.of(command.replace("'", "").replace(" --out run", "").strip().split(" "));
    Cli.run(words, "--out", folder.resolve("run"), "--chains=1", "--warmup=5", "--draws=10")
        .exits(0);
    assertThat(names("run/summary.csv")).isEqualTo(names("sim_truth.csv"));
  }

  private List<String> names(String file) throws IOException {
    return lines(file).stream()
        .map(line -> line.replaceFirst("^(\"[^\"]*\"|[^,]*).*", "$1"))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(names = {"ST", "CovDyn", "Full"})
  void fitReadsWhatIsWritten(Variant variant) throws IOException {
    fitAsTold(
        Cli.run(
            "simulate",
            SMALL,
            "--model",
            variant,
            "--gaps=0.2",
            "--out",
            folder.resolve("sim.csv")));
    assertThat(lines("sim.csv"))
        .hasSize(49)
        .startsWith("site,date,lon,lat,z,altitude,temp,wind")
        .anyMatch(line -> line.contains(",NA,"));
  }

  @Test
  void theAdditionsAreSimulatedAndOnlyTheUsersOwnPriorsAreWarnedOf() throws IOException {
    Cli simulated =
        simulate(
            "--site-count=6",
            "--time-count=8",
            "--seed=3",
            "--model=GLG",
            "--site-levels",
            "--memory",
            "--season=4:2",
            "--prior=nu2=gamma(2,4)");
    assertThat(simulated.err().lines().filter(line -> line.startsWith("Warning")))
        .containsExactly("Warning: This model has no nu2, so it ignores that --prior.");
    fitAsTold(simulated);
    assertThat(names("sim_truth.csv"))
        .contains("rho", "level[6]", "\"drift[2,6]\"", "\"theta[8,4]\"");
  }

  @Test
  void aRunIsReplicatedAtOneOfItsDraws() throws IOException {
    Path fitted = folder.resolve("fitted");
    String options =
        "--response=ozone --mean=temp --model=DynGLG --site-levels --memory --season=3 --transform=log"
            + " --discount=auto --correlation=matern32 --prior=rho=uniform(0,1) --chains=1 --warmup=10 --draws=1 --seed=1";
    Cli.run("fit", Cli.stations(folder), List.of(options.split(" ")), "--out", fitted).exits(0);
    Cli simulated = simulate(fitted, "--set=drift_sd=0", "--seed=1");
    assertThat(simulated.out())
        .contains(
            "--season=3", "--discount=auto", "--correlation=matern32", "rho=uniform(0.0,1.0)");
    try (Run run = Run.open(fitted)) {
      List<String> variables = run.fit().variables();
      List<String> truth = lines("sim_truth.csv");
      for (int i = 0; i < variables.size(); i++) {
        String name = variables.get(i);
        String value =
            truth.get(i + 1).substring(names("sim_truth.csv").get(i + 1).length()).split(",")[1];
        double expected = name.startsWith("drift") ? 0 : run.fit().draws(name)[0][0];
        assertThat(Double.parseDouble(value))
            .as(name)
            .isCloseTo(expected, within(1e-9 * (1 + Math.abs(expected))));
      }
    }
    fitAsTold(simulated);
    simulate(fitted, "--memory").isRefused("Leave --memory out");
  }

  @Test
  void givenValuesAreKeptAndASeedRepeats() throws IOException {
    Object[] args = {
      "--seed=4",
      "--overwrite",
      "--time-count=5",
      "--mean=temp",
      "--set",
      "phi=120",
      "--set",
      "theta=2,-0.5"
    };
    simulate(args).exits(0);
    List<String> first = lines("sim.csv");
    assertThat(lines("sim_truth.csv"))
        .startsWith("variable,value,label")
        .anyMatch(line -> line.matches("phi,120(\\.0)?,correlation range"))
        .anyMatch(line -> line.matches("\"theta\\[5,2]\",-0\\.(5|4999).*,temp 2020-01-05"));
    simulate(args).exits(0);
    assertThat(lines("sim.csv")).isEqualTo(first);
  }

  @Test
  void aUsersFileGivesItsSitesCovariatesScaleAndGaps() throws IOException {
    Path stations = Cli.stations(folder);
    List<String> rows = Files.readAllLines(stations);
    Files.write(stations, rows.stream().filter(row -> !row.startsWith("S2,2020-06-03")).toList());
    fitAsTold(
        simulate(
            stations,
            "--response=ozone",
            "--mean=lat",
            "--space-variance=altitude",
            "--transform=log",
            "--evolution-variance=0.01",
            "--keep-gaps",
            "--seed=1"));
    List<String> written = lines("sim.csv");
    assertThat(written).hasSize(73).startsWith("site,date,lon,lat,ozone,altitude");
    assertThat(written.stream().filter(row -> row.split(",")[4].equals("NA")))
        .singleElement()
        .asString()
        .startsWith("S2,2020-06-03");
    assertThat(Double.parseDouble(written.get(1).split(",")[4])).isBetween(20.0, 250.0);
  }

  @Test
  void aFileNeedsNoResponseAndItsNamesStayText() throws IOException {
    StringBuilder csv = new StringBuilder("station,t,easting,northing,x\n");
    for (int i = 0; i < 20; i++) {
      int s = i % 4;
      csv.append("=S%s,%s,%s,%s,%s\n".formatted(s, 1 + i / 4, 1000 * s, 700 * s * s, i * i % 7));
    }
    fitAsTold(
        simulate(
            Files.writeString(folder.resolve("net.csv"), csv),
            "--x=easting",
            "--y=northing",
            "--mean=x",
            "--seed=1"));
    assertThat(lines("sim.csv").get(0)).isEqualTo("site,time,x_2,y,z,x");
    assertThat(lines("sim.csv").get(1)).startsWith("'=S0,1,");
  }

  @Test
  void nothingIsOverwrittenUnasked() throws IOException {
    Path stations = Cli.stations(folder);
    Cli.run("simulate", stations, "--out", stations, "--overwrite").isRefused("is read by");
    Files.writeString(folder.resolve("sim_truth.csv"), "mine");
    simulate().isRefused("sim_truth.csv exists", "--overwrite");
    assertThat(lines("sim_truth.csv")).containsExactly("mine");
    assertThat(folder.resolve("sim.csv")).doesNotExist();
  }

  @Test
  void badInputNamesItsCause() throws IOException {
    simulate("--set", "phi").isRefused("phi=100");
    simulate("--set", "phi=1,x").isRefused("phi=1,x");
    simulate("--model=G", "--set", "nu2=1").isRefused("G has no nu2");
    simulate("--mean=tmp").isRefused("'tmp'", "temp");
    simulate("--response=temp").isRefused("another name");
    simulate("--gaps=10").isRefused("0.1");
    simulate("--sites=20").isRefused("--site-count");
    simulate("--site-count=1000000").isRefused("limit");
    simulate("--holdout=S01").isRefused("belongs to fit");
    simulate(Cli.stations(folder), "--time-count=5").isRefused("made-up network");
    assertThat(folder.resolve("sim.csv")).doesNotExist();
  }
}
