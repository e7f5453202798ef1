package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Dataset;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** A small network, and ways to write and read it, for the tests that extend this. */
abstract class Reading {
  static final List<String> SITES = List.of("007", "Köln", "North Hill", "b2");
  static final int DAYS = 20;
  static final LocalDate START = LocalDate.of(2018, 2, 20);
  static final String HEADER = "site,date,lon,lat,ozone,temp,area";

  @TempDir Path folder;

  static double ozone(int t, int s) {
    return 20 + (7 * t + 13 * s) % 31 + 0.25 * (t % 4);
  }

  static double temp(int t, int s) {
    return (5 * t + 3 * s) % 17 - 4.5;
  }

  /**
   * The clean rows, site by site, so that (t, s) is on line 2 + 20 s + t. One response is empty.
   */
  static List<String[]> rows() {
    List<String[]> rows = new ArrayList<>();
    for (int s = 0; s < SITES.size(); s++) {
      for (int t = 0; t < DAYS; t++) {
        rows.add(
            new String[] {
              SITES.get(s),
              START.plusDays(t).toString(),
              "" + (6.5 + s * s * 0.25),
              "" + (50.125 - s),
              t == 3 && s == 1 ? "" : "" + ozone(t, s),
              "" + temp(t, s),
              List.of("urban", "rural", "suburban", "rural").get(s)
            });
      }
    }
    return rows;
  }

  static String csv(String header, List<String[]> rows, String delimiter) {
    return rows.stream()
        .map(row -> String.join(delimiter, row) + "\n")
        .collect(Collectors.joining("", header.replace(",", delimiter) + "\n", ""));
  }

  static String clean() {
    return csv(HEADER, rows(), ",");
  }

  /** The clean file with one cell changed. */
  static String with(int line, int column, String cell) {
    List<String[]> rows = rows();
    rows.get(line - 2)[column] = cell;
    return csv(HEADER, rows, ",");
  }

  /** The clean file with a column changed. */
  static String with(int column, UnaryOperator<String> change) {
    List<String[]> rows = rows();
    rows.forEach(row -> row[column] = change.apply(row[column]));
    return csv(HEADER, rows, ",");
  }

  /** The clean file with other times. */
  static String withTimes(IntFunction<Object> time) {
    return with(
        1,
        date -> "" + time.apply((int) (LocalDate.parse(date).toEpochDay() - START.toEpochDay())));
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  static Dataset read(Path path, String... options) {
    List<String> all = new ArrayList<>(Arrays.asList(options));
    if (!all.contains("--response")) {
      all.addAll(List.of("--response", "ozone"));
      all.addAll(all.contains("--mean") ? List.of() : List.of("--mean", "temp,area,lat"));
    }
    DataOptions data = new DataOptions();
    new CommandLine(data)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(all.toArray(String[]::new));
    return data.options().read(path);
  }

  Dataset read(String text, String... options) throws IOException {
    return read(write("data.csv", text), options);
  }

  void assertClean(Dataset data) throws IOException {
    assertThat(data.sameDataAs(read(write("clean.csv", clean())))).isTrue();
  }

  /** Asserts a refusal whose message has every part of {@code parts}, which bars separate. */
  void assertRefused(String text, String parts, String... options) {
    assertThatThrownBy(() -> read(text, options))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(parts.split("\\|"));
  }
}
