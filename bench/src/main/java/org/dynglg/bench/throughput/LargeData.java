package org.dynglg.bench.throughput;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.data.Panel;
import org.dynglg.io.dataset.Dataset;
import picocli.CommandLine;

/** The real networks of {@link LargeNetworks}, with the options that read them. */
enum LargeData {
  UK(
      "uk_ozone_2017.csv",
      "--response ozone --mean lat,lon,temp,wind --time-variance temp,wind"
          + " --holdout UK02,UK08,UK28,UK37,UK44"),
  NOAA("noaa_tmax_1990_1993.csv", "--response tmax --mean lat,lon --from 1993"),
  MONTHLY("northeast_us_temp_monthly.csv", "--response temp --mean x,y,elev"),
  OZONE("eastern_us_ozone_2010.csv", "--response ozone --mean cmaq"),
  EUROPE("europe_temp_2011.csv", "--response temp --mean lat,elev"),
  WORLD("world_temp_2011.csv.gz", "--response temp --mean lat,elev");

  private final String file;
  private final List<String> options;

  LargeData(String file, String options) {
    this.file = file;
    this.options = List.of(options.split(" "));
  }

  Dataset read(Path folder) {
    DataOptions data = new DataOptions();
    new CommandLine(data).parseArgs(options.toArray(String[]::new));
    return data.options().read(folder.resolve(file));
  }

  /** The arguments that give these data to {@code dynglg fit}. */
  List<String> words(Path folder) {
    List<String> words = new ArrayList<>(List.of(folder.resolve(file).toString()));
    words.addAll(options);
    return words;
  }

  /** The same with every fifth site held out. */
  List<String> wordsWithHoldout(Path folder) {
    List<String> words = words(folder);
    words.addAll(List.of("--holdout", String.join(",", everyFifth(read(folder).panel()))));
    return words;
  }

  /** The sites that have a response, sorted by name. */
  static List<String> observed(Panel panel) {
    return IntStream.range(0, panel.sites().size())
        .filter(
            s ->
                IntStream.range(0, panel.times())
                    .anyMatch(t -> !Double.isNaN(panel.response(t, s))))
        .mapToObj(panel.sites().names()::get)
        .sorted()
        .toList();
  }

  /** The third of those, the eighth and so on. */
  static List<String> everyFifth(Panel panel) {
    List<String> sites = observed(panel);
    return IntStream.range(0, sites.size()).filter(i -> i % 5 == 2).mapToObj(sites::get).toList();
  }
}
