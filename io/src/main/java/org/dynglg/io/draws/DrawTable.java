package org.dynglg.io.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Decimals;

/**
 * One file of another sampler's draws, as rows of numbers by chain. Each rule amends it in turn.
 */
final class DrawTable {
  /** A draw, with a value for each column, and where it stands in the file. */
  record Row(int line, double[] values) {}

  /**
   * A column of the table.
   *
   * @param name empty if the column is to be ignored
   * @param texts if the column holds text, its distinct cells, which the rows' values index
   */
  record Column(String name, List<String> texts) {
    String key() {
      return Cells.key(name);
    }

    boolean isText() {
      return !texts.isEmpty();
    }

    boolean holdsNumbers() {
      return !name.isEmpty() && !isText();
    }

    /** The cell that a row's value stands for; empty if it is missing. */
    String cell(double value) {
      return Double.isNaN(value) ? "" : isText() ? texts.get((int) value) : Decimals.exact(value);
    }
  }

  final Path path;
  final List<Column> columns = new ArrayList<>();
  final List<String> notices = new ArrayList<>();

  /** The chains by the names that messages give them; shorter names first, so 2 precedes 10. */
  final Map<String, List<Row>> chains =
      new TreeMap<>(
          Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));

  /** Whether the file has no header, so that the columns' names are ours. */
  boolean namesInvented;

  /** Whether comments show that Stan wrote the file. */
  boolean fromStan;

  DrawTable(Path path) {
    this.path = path;
  }

  /** The position of the column that has exactly this name, or -1. */
  int find(String name) {
    return columns.stream().map(Column::name).toList().indexOf(name);
  }

  /** Marks a column that has served its purpose, and is no variable. */
  void ignore(int column) {
    columns.set(column, new Column("", List.of()));
  }

  void add(String chain, Row row) {
    chains.computeIfAbsent(chain, name -> new ArrayList<>()).add(row);
  }

  Stream<Row> rows() {
    return chains.values().stream().flatMap(List::stream);
  }

  /** The name of one of the chains that were joined end to end, counting from 1. */
  String part(int number) {
    return number == 1 ? path.toString() : "part " + number + " of " + path;
  }
}
