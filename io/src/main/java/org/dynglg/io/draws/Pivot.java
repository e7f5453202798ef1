package org.dynglg.io.draws;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.DrawTable.Column;
import org.dynglg.io.draws.DrawTable.Row;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Decimals;

/** Gathers values that come one to a row into a table with a column for each variable. */
final class Pivot {
  /** The values of one iteration. Column 0 is the iteration itself. */
  private static final class Draw {
    private final int line;
    private final BitSet filled = new BitSet();
    private double[] values = {};

    Draw(int line) {
      this.line = line;
    }
  }

  private final DrawTable source;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Map<String, Map<Double, Draw>> chains = new HashMap<>();

  Pivot(DrawTable source) {
    this.source = source;
  }

  void add(String chain, double iteration, String variable, double value, int line) {
    int column = columns.computeIfAbsent(variable, name -> columns.size() + 1);
    Draw draw =
        chains
            .computeIfAbsent(chain, name -> new TreeMap<>())
            .computeIfAbsent(iteration, at -> new Draw(line));
    if (draw.filled.get(column) && Double.compare(draw.values[column], value) != 0) {
      throw new InputException(
          ("%s, row %s: %s already has another value at iteration %s. Tell chains apart by a"
                  + " column named 'chain', and give each element of an array its own name.")
              .formatted(source.path, line, Cells.quote(variable), Decimals.exact(iteration)));
    }
    if (column >= draw.values.length) {
      draw.values = Arrays.copyOf(draw.values, Math.max(columns.size() + 1, 3 * column / 2));
    }
    draw.values[0] = iteration;
    draw.values[column] = value;
    draw.filled.set(column);
  }

  /** The iterations at which every variable has a value. */
  DrawTable table() {
    DrawTable table = new DrawTable(source.path);
    table.notices.addAll(source.notices);
    table.columns.add(new Column("iteration", List.of()));
    columns.keySet().forEach(name -> table.columns.add(new Column(name, List.of())));
    new TreeMap<>(chains).forEach((chain, draws) -> addChain(table, chain, draws));
    return table;
  }

  private void addChain(DrawTable table, String chain, Map<Double, Draw> draws) {
    int width = table.columns.size();
    String lack = "";
    for (Draw draw : draws.values()) {
      int absent = draw.filled.nextClearBit(1);
      if (absent == width) {
        table.add(chain, new Row(draw.line, Arrays.copyOf(draw.values, width)));
      } else if (lack.isEmpty()) {
        lack =
            "%s has no value at iteration %s"
                .formatted(
                    Cells.quote(table.columns.get(absent).name()), Decimals.exact(draw.values[0]));
      }
    }
    int kept = table.chains.getOrDefault(chain, List.of()).size();
    if (kept == 0) {
      throw new InputException(
          "In %s no iteration has all the variables: %s. Give only variables that were saved together."
              .formatted(chain, lack));
    }
    if (kept < draws.size()) {
      table.notices.add(
          "In %s, %s of %s iterations lack a variable, and are left out: %s."
              .formatted(chain, draws.size() - kept, draws.size(), lack));
    }
  }
}
