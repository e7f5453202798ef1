package org.dynglg.bench.throughput;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dynglg.io.table.AtomicFile;
import org.dynglg.io.table.CsvWriter;

/** All that has been measured so far, and how. */
final class Results {
  final String machine;
  final List<Long> seeds;
  final List<String> notes = new ArrayList<>();
  final List<Projection.Wait> projections = new ArrayList<>();
  private final List<Figure> figures = new ArrayList<>();
  private String row = "";
  private int earlierNotes;

  Results(String machine, List<Long> seeds) {
    this.machine = machine;
    this.seeds = seeds;
  }

  /** Books what follows to a row. */
  void begin(String name) {
    row = name;
    earlierNotes = notes.size();
  }

  /** A line of the main table. */
  Figure ratio(String title, String unit, Goal goal) {
    return add(new Figure(row, title, unit, goal, 0));
  }

  /** A figure without a goal. */
  Figure detail(String title, String unit) {
    return add(new Figure(row, title, unit, null, 0));
  }

  /** A point on a curve. */
  Figure point(String curve, int at, String unit) {
    return add(new Figure(row, curve, unit, null, at));
  }

  private Figure add(Figure figure) {
    figures.add(figure);
    return figure;
  }

  void note(String text) {
    notes.add((row.isEmpty() ? "" : "`" + row + "`: ") + text);
  }

  void note(String format, Object first, Object... rest) {
    note(
        String.format(
            Locale.ROOT, format, Stream.concat(Stream.of(first), Arrays.stream(rest)).toArray()));
  }

  List<Figure> figures(Predicate<Figure> wanted) {
    return figures.stream().filter(figure -> !figure.readings.isEmpty()).filter(wanted).toList();
  }

  /** What the current row has found. */
  List<String> latest() {
    return Stream.concat(
            figures(figure -> figure.row.equals(row)).stream()
                .map(figure -> figure.label() + ": " + figure.spread() + "; " + figure.sides()),
            notes.stream().skip(earlierNotes))
        .toList();
  }

  void write(Path folder) throws IOException {
    writeCsv(folder.resolve("throughput.csv"));
    AtomicFile.write(
        folder.resolve("throughput.md"), Markdown.of(this).getBytes(StandardCharsets.UTF_8));
    AtomicFile.write(folder.resolve("throughput.png"), Picture.of(this));
  }

  private void writeCsv(Path file) throws IOException {
    try (CsvWriter csv = CsvWriter.create(file)) {
      csv.header(
          "row",
          "measure",
          "at",
          "seed",
          "value",
          "numerator",
          "denominator",
          "unit",
          "median",
          "min",
          "max",
          "must",
          "aim",
          "machine");
      for (Figure figure : figures(any -> true)) {
        Goal goal = Objects.requireNonNullElse(figure.goal, Goal.atLeast(Double.NaN, Double.NaN));
        for (Figure.Reading reading : figure.readings) {
          csv.text(figure.row)
              .text(figure.title)
              .number(figure.at == 0 ? Double.NaN : figure.at, 6)
              .integer(reading.seed());
          csv.number(reading.value(), 6)
              .number(reading.top(), 6)
              .number(reading.bottom(), 6)
              .text(figure.unit);
          csv.number(figure.median(), 6).number(figure.least(), 6).number(figure.most(), 6);
          csv.number(goal.must(), 6).number(goal.aim(), 6).text(machine).endRow();
        }
      }
      csv.commit();
    }
  }
}
