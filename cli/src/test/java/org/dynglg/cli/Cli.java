package org.dynglg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dynglg.cli.terminal.Exit;

/** What a command did when run in this process. */
public record Cli(int status, String out, String err) {
  /** Runs a command. A collection among the arguments stands for its elements. */
  public static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Arrays.stream(args)
            .flatMap(arg -> arg instanceof Collection<?> many ? many.stream() : Stream.of(arg))
            .map(String::valueOf)
            .toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Cli(status, out.toString(), err.toString());
  }

  /** Asserts the exit status. */
  public Cli exits(int expected) {
    assertThat(status).as(err).isEqualTo(expected);
    return this;
  }

  /** Asserts that the input was refused in these words, with no result and no stack trace. */
  public void isRefused(String... words) {
    assertThat(exits(Exit.BAD_INPUT).err).contains(words).doesNotContain("\tat ", "Exception");
    assertThat(out).isEmpty();
  }

  /** Writes stations.csv: site (S1 to S6), date (12 days), lon, lat, altitude, temp and ozone. */
  public static Path stations(Path folder) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder csv = new StringBuilder("site,date,lon,lat,altitude,temp,ozone\n");
    for (int s = 1; s <= 6; s++) {
      double lon = random.nextDouble(-3, 0);
      double lat = random.nextDouble(51, 54);
      int altitude = random.nextInt(300);
      for (int day = 1; day <= 12; day++) {
        double temp = 15 + 3 * Math.sin(day) + random.nextGaussian();
        double ozone = 40 + 2 * temp + 5 * random.nextGaussian();
        csv.append(
            String.format(
                Locale.ROOT,
                "S%d,2020-06-%02d,%.3f,%.3f,%d,%.1f,%.1f\n",
                s,
                day,
                lon,
                lat,
                altitude,
                temp,
                ozone));
      }
    }
    return Files.writeString(folder.resolve("stations.csv"), csv);
  }

  /** A run's run.json. */
  public static JsonObject manifest(Path run) throws IOException {
    return JsonParser.parseString(Files.readString(run.resolve("run.json"))).getAsJsonObject();
  }

  /** The length and hash of each file under a folder whose name matches. */
  public static Map<String, String> contents(Path folder, String names) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (file.getFileName().toString().matches(names)) {
          byte[] bytes = Files.readAllBytes(file);
          contents.put("" + folder.relativize(file), bytes.length + " " + Arrays.hashCode(bytes));
        }
      }
    }
    return contents;
  }

  /** Asserts that two runs have the same bytes of draws and summary. */
  public static void assertSameDraws(Path actual, Path expected) throws IOException {
    String names = ".*\\.draws|summary\\.csv|scores\\.csv";
    assertThat(contents(actual, names)).hasSizeGreaterThan(1).isEqualTo(contents(expected, names));
  }

  /** Copies a folder and all in it. */
  public static Path copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file).toString()));
      }
    }
    return to;
  }
}
