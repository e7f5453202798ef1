package org.dynglg.io.draws;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.DrawTable.Row;
import org.dynglg.io.table.Cells;

/**
 * The CODA format of JAGS and BUGS. A chain's file has rows of an iteration and a value, one
 * variable after another, and an index gives each variable's name and its first and last row.
 */
final class Coda {
  private static final Pattern ENTRY =
      Pattern.compile("\\W*(\\p{L}[^\\s\"]*)\"?\\s+(\\d{1,9})\\s+(\\d{1,9})\\s*");

  /** Enough of a file to hold the first line of an index. */
  private static final int SNIFFED_BYTES = 512;

  private Coda() {}

  /** Whether a file starts as an index does. A pipe can be read only once, so it is never one. */
  static boolean isIndex(Path path) {
    if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      String start = new String(in.readNBytes(SNIFFED_BYTES), StandardCharsets.UTF_8);
      Matcher entry = ENTRY.matcher(start.lines().findFirst().orElse(""));
      return entry.matches() && entry.group(2).equals("1");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The variables of a CODA chain, by one of the given indices or else one beside it. Any other
   * table is returned as it is.
   */
  static DrawTable widen(DrawTable table, List<Path> indices) {
    if (!table.namesInvented
        || table.columns.size() != 2
        || !table.rows().allMatch(row -> row.values()[0] % 1 == 0)) {
      if (!indices.isEmpty()) {
        throw new InputException(
            "%s is a CODA index, but %s is not a CODA chain. Give only the chains of one model."
                .formatted(indices.get(0), table.path));
      }
      return table;
    }
    Optional<Path> index =
        indices.size() == 1
            ? Optional.of(indices.get(0))
            : indexOf(table.path, indices.isEmpty() ? siblings(table.path) : indices);
    List<Row> rows = table.rows().toList();
    if (index.isPresent()) {
      return pivot(table, rows, index.get());
    }
    if (!indices.isEmpty() || stacksVariables(rows)) {
      throw new InputException(
          table.path
              + " is in the CODA format of JAGS and BUGS, whose variables only its index names."
              + " Give that one file too, as in: CODAindex.txt CODAchain1.txt CODAchain2.txt");
    }
    return table;
  }

  /** Iterations rise, but for the few rows at which another variable starts. */
  private static boolean stacksVariables(List<Row> rows) {
    int falls = 0;
    for (int i = 1; i < rows.size(); i++) {
      falls += rows.get(i).values()[0] <= rows.get(i - 1).values()[0] ? 1 : 0;
    }
    return falls > 0 && (falls + 1) * Counter.LEAST_UNNAMED <= rows.size();
  }

  private static List<Path> siblings(Path file) {
    try (Stream<Path> files = Files.list(file.toAbsolutePath().resolveSibling(""))) {
      return files.map(path -> file.resolveSibling(path.getFileName())).sorted().toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** JAGS pairs STEMchain1.txt with STEMindex.txt; BUGS pairs STEM1.txt or STEM.out with others. */
  private static Optional<Path> indexOf(Path chain, List<Path> candidates) {
    String stem = name(chain).replaceFirst("(chain)?\\d*(\\.\\w+)?(\\.gz)?$", "");
    return candidates.stream()
        .filter(
            path ->
                path.toAbsolutePath()
                    .resolveSibling("")
                    .equals(chain.toAbsolutePath().resolveSibling("")))
        .filter(path -> name(path).matches(Pattern.quote(stem) + "(index(\\.\\w+)?|\\.ind)"))
        .filter(Coda::isIndex)
        .findFirst();
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
  }

  private static DrawTable pivot(DrawTable table, List<Row> rows, Path index) {
    table.notices.add("The chains are read as CODA, with the variables of " + index + ".");
    Pivot pivot = new Pivot(table);
    int next = 0;
    for (String line : lines(index)) {
      Matcher entry = ENTRY.matcher(line);
      if (!entry.matches() || Integer.parseInt(entry.group(2)) != next + 1) {
        throw new InputException(
            "%s: %s should be a variable's name, its first row (%s) and its last. Write the CODA files again."
                .formatted(index, Cells.quote(line), next + 1));
      }
      int last = Integer.parseInt(entry.group(3));
      for (int first = next; next < last; next++) {
        double[] values = next < rows.size() ? rows.get(next).values() : new double[0];
        if (values.length == 0 || (next > first && values[0] <= rows.get(next - 1).values()[0])) {
          throw mismatch(table, index);
        }
        pivot.add(table.part(1), values[0], entry.group(1), values[1], rows.get(next).line());
      }
    }
    if (next != rows.size()) {
      throw mismatch(table, index);
    }
    return pivot.table();
  }

  private static InputException mismatch(DrawTable table, Path index) {
    return new InputException(
        ("%s does not have the rows that the CODA index %s lists. It is cut short, or from another"
                + " run. Give the files of one run.")
            .formatted(table.path, index));
  }

  private static List<String> lines(Path index) {
    try {
      String text = new String(Files.readAllBytes(index), StandardCharsets.UTF_8);
      return text.lines().filter(line -> !line.isBlank()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
