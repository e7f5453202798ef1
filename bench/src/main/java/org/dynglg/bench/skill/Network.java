package org.dynglg.bench.skill;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.table.Rows;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The data sets, and what bench/skill holds about each. */
enum Network {
  NY("ny_ozone_2006.csv", "--response ozone --mean tmax,wind,rh"),
  UK("uk_ozone_2017.csv", "--response ozone --mean lat,lon,temp,wind"),
  APULIA("apulia_no2_2022.csv", "--response no2 --mean temp,wind,blh"),
  PM10("pm10_germany_2005.csv.gz", "--response pm10 --transform sqrt --mean lat,lon,altitude"),
  NOAA("noaa_tmax_1990_1993.csv", "--response tmax --mean lat,lon --from 1993");

  private static final Path CHECKOUT = Path.of(System.getProperty("dynglg.checkout", ".."));

  /** Another method's scores on a task. */
  record Other(String method, double crps, double coverage) {}

  private final String file;
  private final String options;

  Network(String file, String options) {
    this.file = file;
    this.options = options;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Reads the data as the command would. The example comes with the checkout. */
  Dataset read(@Nullable Path folder) {
    Path home = this == PM10 ? CHECKOUT.resolve("examples") : folder;
    if (home == null) {
      throw new InputException("Give --data-dir, a folder with " + file + ", or --sets pm10.");
    }
    DataOptions data = new DataOptions();
    new CommandLine(data).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(options.split(" "));
    return data.options().read(home.resolve(file));
  }

  /** The rows of a task's list of cells: a site, and for gaps a date. */
  List<List<String>> cells(String task) {
    return table(label() + "_" + task + ".csv");
  }

  /** The other methods that did a task. */
  List<Other> others(String task) {
    return table("others.csv").stream()
        .filter(row -> row.get(0).equals(label()) && row.get(1).equals(task))
        .map(
            row ->
                new Other(
                    row.get(2), Double.parseDouble(row.get(4)), Double.parseDouble(row.get(6))))
        .toList();
  }

  private static List<List<String>> table(String name) {
    List<List<String>> table = new ArrayList<>();
    try (Rows rows = Rows.open(CHECKOUT.resolve("bench").resolve("skill").resolve(name))) {
      rows.next();
      while (rows.next()) {
        table.add(IntStream.range(0, rows.size()).mapToObj(rows::cell).toList());
      }
    }
    return table;
  }
}
