package org.dynglg.bench.throughput;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dynglg.bench.validation.StudyData;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.model.Variant;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Network;
import org.jspecify.annotations.Nullable;

/** The data sets of the table: real where their files are given, and otherwise simulated. */
final class Cases {
  private static final long DATA_SEED = 1;
  private static final String WEATHER =
      "--mean lat,lon,temp,wind --time-variance temp,wind --model CovDynGLG";

  final CaseFiles files;
  private final Path scratch;
  private final Case main;
  private final Map<String, Case> read = new HashMap<>();
  private final Map<Problem, WarmChain> warm = new HashMap<>();

  /** The cases, of which the main one is what {@code words} give to fit, if there are any. */
  Cases(CaseFiles files, List<String> words, Path scratch) throws IOException {
    this.files = files;
    this.scratch = scratch;
    if (files.shrink < 1) {
      throw new InputException("Give --shrink 1 or more, not " + files.shrink + ".");
    }
    for (Path path : Arrays.asList(files.folder, files.noaa, files.newYork, files.monthly)) {
      if (path != null && !Files.exists(path)) {
        throw new InputException(path + " does not exist. Check the path.");
      }
    }
    if (!words.isEmpty()) {
      main = Case.read(String.valueOf(Path.of(words.get(0)).getFileName()), words);
    } else if (files.folder != null) {
      main =
          read(
              "UK ozone",
              files.folder.resolve("uk_ozone_2017.csv"),
              "--response ozone --holdout UK02,UK08,UK28,UK37,UK44 " + WEATHER);
    } else {
      main = simulated("simulated data", StudyData.SITES, StudyData.TIMES, WEATHER);
    }
  }

  Case main() {
    return main;
  }

  Case noaa() throws IOException {
    Path file = file(files.noaa, "noaa_tmax_1990_1993.csv");
    String model = "--mean lat,lon --model DynGLG";
    return file == null
        ? simulated("simulated data of the NOAA shape", 133, 1461, model)
        : read("the four-year NOAA data", file, "--response tmax " + model);
  }

  Case newYork() throws IOException {
    Path file = file(files.newYork, "ny_ozone_2006.csv");
    return file == null
        ? simulated(
            "simulated data of the New York shape",
            28,
            62,
            "--mean temp,wind,altitude --time-variance temp --model CovDynGLG")
        : read(
            "the New York data",
            file,
            "--response ozone --mean tmax,wind,rh --time-variance tmax --model CovDynGLG");
  }

  Case apulia() throws IOException {
    Path file = file(null, "apulia_no2_2022.csv");
    return file == null
        ? simulated("simulated data of the Apulia shape", 51, 365, "--mean temp,wind")
        : read("the Apulia data", file, "--response no2 --mean temp,wind,blh");
  }

  /** The README's example, under the paper's model. */
  Case example() throws Unavailable {
    return read(
        "the example",
        Path.of(Programs.inCheckout("examples/pm10_germany_2005.csv.gz")),
        "--response pm10 --transform sqrt --mean lat,lon,altitude");
  }

  /** Eighteen years of days on a dozen sites. */
  Case longSeries() throws IOException {
    return simulated("a simulated long series", 12, 6500, "--mean lat,lon --model DynGLG");
  }

  /** The first simulation study's data, under CovDynGLG. */
  Problem gaussianStudy() {
    Panel network = Network.madeUp(shrunk(StudyData.SITES), shrunk(StudyData.TIMES), DATA_SEED);
    return Problem.of(
        StudyData.gaussian(network).simulate(DATA_SEED).panel(),
        StudyData.model(Variant.CovDynGLG));
  }

  Case monthly() throws IOException {
    Path file = file(files.monthly, "northeast_us_temp_monthly.csv");
    return file == null
        ? simulated(
            "simulated data of the monthly shape",
            356,
            129,
            "--mean lat,lon,altitude --model DynGLG")
        : read("the monthly data", file, "--response temp --mean x,y,elev --model DynGLG");
  }

  /** A size, divided as {@code --shrink} asks. */
  int shrunk(int size) {
    return Math.max(8, size / files.shrink);
  }

  /** Simulated data of a size, under the paper's CovDynGLG with a nugget. */
  static Problem ofSize(int sites, int times) {
    return Problem.of(panel(sites, times), StudyData.model(Variant.CovDynGLG));
  }

  /** A case's warmed-up chain, which the rows share. */
  WarmChain warm(Case data) {
    return warm.computeIfAbsent(data.problem(), WarmChain::of);
  }

  private @Nullable Path file(@Nullable Path given, String usualName) {
    return given != null || files.folder == null ? given : files.folder.resolve(usualName);
  }

  private Case read(String name, Path file, String options) {
    List<String> words =
        Stream.concat(
                Stream.of(file.toAbsolutePath().toString()), Arrays.stream(options.split(" ")))
            .toList();
    return read.computeIfAbsent(name, key -> Case.read(name, words));
  }

  private static Panel panel(int sites, int times) {
    return StudyData.nonGaussian(Network.madeUp(sites, times, DATA_SEED))
        .simulate(DATA_SEED)
        .panel();
  }

  private Case simulated(String name, int sites, int times, String options) throws IOException {
    Path file = scratch.resolve(sites + "x" + times + ".csv");
    if (!Files.exists(file)) {
      write(panel(shrunk(sites), shrunk(times)), file);
    }
    return read(name, file, "--response z " + options);
  }

  private static void write(Panel panel, Path file) throws IOException {
    try (CsvWriter csv = CsvWriter.create(file)) {
      csv.header(
          Stream.concat(Stream.of("site", "date", "z"), panel.covariateNames().stream()).toList());
      for (int t = 0; t < panel.times(); t++) {
        for (int s = 0; s < panel.sites().size(); s++) {
          csv.text(panel.sites().names().get(s))
              .text(panel.timeLabels().get(t))
              .number(panel.response(t, s));
          for (String covariate : panel.covariateNames()) {
            csv.number(panel.covariate(covariate, t, s));
          }
          csv.endRow();
        }
      }
      csv.commit();
    }
  }
}
