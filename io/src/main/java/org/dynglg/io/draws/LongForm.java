package org.dynglg.io.draws;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.DrawTable.Column;
import org.dynglg.io.draws.DrawTable.Row;
import org.dynglg.io.table.Cells;

/** Draws with a row for each value, as ggmcmc, tidybayes, bayesplot and pandas write them. */
final class LongForm {
  private static final Set<String> NAME_KEYS =
      Set.of(
          "parameter",
          "parameters",
          "param",
          "par",
          "variable",
          "variables",
          "var",
          "term",
          "name",
          "key",
          "node");
  private static final Set<String> VALUE_KEYS = Set.of("value", "values", "val", "estimate");

  private final DrawTable table;
  private final int nameColumn;
  private int valueColumn = -1;
  private int counter = -1;
  private final List<Integer> others = new ArrayList<>();

  private LongForm(DrawTable table, int nameColumn) {
    this.table = table;
    this.nameColumn = nameColumn;
    for (int c = 0; c < table.columns.size(); c++) {
      Column column = table.columns.get(c);
      if (column.holdsNumbers() && Counter.isName(column) && isWhole(c)) {
        counter = counter < 0 ? c : counter;
      } else if (column.holdsNumbers() && valueColumn < 0 && VALUE_KEYS.contains(column.key())) {
        valueColumn = c;
      } else if (c != nameColumn && !column.name().isEmpty()) {
        others.add(c);
      }
    }
    if (valueColumn < 0 && others.size() == 1 && variesInName()) {
      valueColumn = table.columns.get(others.get(0)).isText() ? -1 : others.remove(0);
    }
  }

  /** The table with a column for each variable, which it may have already. */
  static DrawTable widen(DrawTable table) {
    for (int c = 0; c < table.columns.size(); c++) {
      Column column = table.columns.get(c);
      if (column.isText() && NAME_KEYS.contains(column.key())) {
        LongForm form = new LongForm(table, c);
        if (form.valueColumn >= 0
            && (form.variesInName() || form.others.stream().allMatch(form::isWhole))) {
          return form.pivot();
        }
      }
    }
    return table;
  }

  private boolean variesInName() {
    return table.columns.get(nameColumn).texts().size() > 1;
  }

  private boolean isWhole(int column) {
    return table.rows().noneMatch(row -> Math.abs(row.values()[column] % 1) > 0);
  }

  private DrawTable pivot() {
    List<Integer> indices = others.stream().filter(this::isIndex).toList();
    others.removeAll(indices);
    table.notices.add(
        "The draws are in long form: %s names the variable, and %s holds its value.%s"
            .formatted(
                quote(List.of(nameColumn)),
                quote(List.of(valueColumn)),
                others.isEmpty() ? "" : " Left out: " + quote(others) + "."));
    Pivot pivot = new Pivot(table);
    table.chains.forEach(
        (chain, rows) -> {
          Map<String, Integer> seen = new HashMap<>();
          for (Row row : rows) {
            String name = name(row, indices);
            double iteration =
                counter < 0 ? seen.merge(name, 1, Integer::sum) : row.values()[counter];
            if (name.isEmpty() || Double.isNaN(iteration)) {
              throw new InputException(
                  "%s, row %s lacks its variable or its iteration. Fill it in, or remove the row."
                      .formatted(table.path, row.line()));
            }
            pivot.add(chain, iteration, name, row.values()[valueColumn], row.line());
          }
          rows.clear();
        });
    return pivot.table();
  }

  /**
   * Whether a column indexes an array: it tells apart rows of one variable, and each of its values
   * recurs, as a row number does not.
   */
  private boolean isIndex(int column) {
    if (!isWhole(column) || table.columns.get(column).key().isEmpty()) {
      return false;
    }
    Map<List<Double>, Double> first = new HashMap<>();
    boolean tellsApart = false;
    for (List<Row> rows : table.chains.values()) {
      first.clear();
      for (Row row : rows) {
        double[] values = row.values();
        List<Double> cell = List.of(values[nameColumn], counter < 0 ? 0 : values[counter]);
        tellsApart |= !first.computeIfAbsent(cell, at -> values[column]).equals(values[column]);
      }
    }
    long distinct = table.rows().mapToDouble(row -> row.values()[column]).distinct().count();
    return tellsApart && 2 * distinct <= table.rows().count();
  }

  private String name(Row row, List<Integer> indices) {
    String name = table.columns.get(nameColumn).cell(row.values()[nameColumn]);
    if (indices.isEmpty() || name.isEmpty()) {
      return name;
    }
    String element =
        indices.stream()
            .map(c -> table.columns.get(c).cell(row.values()[c]))
            .filter(cell -> !cell.isEmpty())
            .collect(Collectors.joining(","));
    return element.isEmpty() ? name : name + "[" + element + "]";
  }

  private String quote(List<Integer> columns) {
    return columns.stream()
        .map(c -> Cells.quote(table.columns.get(c).name()))
        .collect(Collectors.joining(", "));
  }
}
