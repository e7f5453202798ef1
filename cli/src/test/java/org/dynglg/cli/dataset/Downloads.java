package org.dynglg.cli.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.cli.option.DataOptions;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.io.dataset.Dataset;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Three sites whose every cell is known, and command lines that read them from a folder. */
abstract class Downloads {
  static final List<String> SITES = List.of("A", "B", "C");
  static final int TIMES = 6;
  static final double[] LON = {8.25, 8.5, 9.75};
  static final double[] LAT = {50.5, 51.25, 49.75};

  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

  @TempDir Path folder;

  /** The text of a row, or of a cell, about a time and a site. */
  interface Cell {
    String text(int t, int s);
  }

  static double value(int t, int s) {
    return 20.5 + (7 * t + 13 * s) % 31;
  }

  static String day(int t) {
    return "2021-03-0" + (t + 1);
  }

  static String each(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
  }

  /** A row for each site and each of so many times. */
  static String rows(int times, Cell row) {
    return each(3, s -> each(times, t -> row.text(t, s) + "\n"));
  }

  /** A long table whose columns between the site and the response pm are given. */
  static String table(String names, int times, Cell cells) {
    return "site,"
        + names
        + ",pm\n"
        + rows(times, (t, s) -> SITES.get(s) + "," + cells.text(t, s) + "," + value(t, s));
  }

  void write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(Objects.requireNonNull(file.getParent()));
    Files.writeString(file, text);
  }

  /** Writes sites.csv, with these names. */
  void writeSites(List<String> names) throws IOException {
    write(
        "sites.csv",
        "site,lon,lat\n" + each(3, s -> names.get(s) + "," + LON[s] + "," + LAT[s] + "\n"));
  }

  /** Reads a command line in which the files come first, and quotes keep words together. */
  static Dataset read(Path folder, String line) {
    List<Path> files = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(line); word.find(); ) {
      String text = word.group(1) != null ? word.group(1) : word.group(2);
      if (words.isEmpty() && !text.startsWith("--")) {
        files.add(folder.resolve(text));
      } else {
        boolean file = !words.isEmpty() && words.get(words.size() - 1).equals("--sites");
        words.add(file ? folder.resolve(text).toString() : text);
      }
    }
    if (!words.contains("--response")) {
      words.addAll(List.of("--response", "pm"));
    }
    DataOptions data = new DataOptions();
    new CommandLine(data)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(words.toArray(String[]::new));
    return data.options().read(files);
  }

  Dataset read(String line) {
    return read(folder, line);
  }

  /** Reads a text as data.csv, with sites.csv for A, B and C. */
  Dataset read(String text, String options) throws IOException {
    write("data.csv", text);
    writeSites(SITES);
    return read("data.csv --sites sites.csv " + options);
  }

  static String refusal(Path folder, String line) {
    InputException error = catchThrowableOfType(InputException.class, () -> read(folder, line));
    assertThat(error).as("the refusal of " + line).isNotNull();
    return String.valueOf(error.getMessage());
  }

  String refusal(String line) {
    return refusal(folder, line);
  }

  String refusal(String text, String options) throws IOException {
    write("data.csv", text);
    writeSites(SITES);
    return refusal("data.csv --sites sites.csv " + options);
  }

  /** The first options that a message advises, as they stand in it. */
  static String advice(String message) {
    Matcher options =
        Pattern.compile("--[a-z-]+ ('[^']*'|[\\w-]+(\\.\\d+)?)( --[a-z-]+ ('[^']*'|[\\w-]+))*")
            .matcher(message);
    assertThat(options.find()).as("advice in " + message).isTrue();
    return options.group();
  }

  /** Asserts each response and position of the three sites. */
  static void assertCells(Dataset data, int times) {
    Panel panel = data.panel();
    assertThat(List.of(panel.sites().size(), panel.times())).containsExactly(3, times);
    for (int s = 0; s < 3; s++) {
      assertThat(List.of(panel.sites().x(s), panel.sites().y(s))).containsExactly(LON[s], LAT[s]);
      for (int t = 0; t < times; t++) {
        assertThat(panel.response(t, s)).as("time %s, site %s", t, s).isEqualTo(value(t, s));
      }
    }
  }

  /** The same for six days of sites with these names, read without a warning. */
  static void assertDays(Dataset data, List<String> names) {
    assertCells(data, TIMES);
    assertThat(data.panel().sites().names()).isEqualTo(names);
    assertThat(data.panel().timeLabels()).startsWith(day(0), day(1));
    assertThat(data.warnings()).isEmpty();
  }

  /** The numbers of sites, times and responses, and the responses' mean. */
  static String summary(Dataset data) {
    Panel panel = data.panel();
    DoubleSummaryStatistics values =
        IntStream.range(0, panel.times() * panel.sites().size())
            .mapToDouble(i -> panel.response(i % panel.times(), i / panel.times()))
            .filter(Double::isFinite)
            .summaryStatistics();
    return String.format(
        Locale.ROOT,
        "%d %d %d %.4f",
        panel.sites().size(),
        panel.times(),
        values.getCount(),
        values.getAverage());
  }
}
