package org.dynglg.io.draws;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.ChainFile.Row;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Decimals;

/** Tells a file's variables from its bookkeeping: counters, and Stan's sampler columns. */
final class Columns {
  private static final Set<String> COUNTERS = Set.of("iteration", "iter", "draw", "unnamed0");

  /** Counters in the logs of BEAST, MrBayes and others, but likely names for variables too. */
  private static final Set<String> POSSIBLE_COUNTERS =
      Set.of("state", "sample", "gen", "generation", "step", "index");

  private static final Pattern STAN_ELEMENT = Pattern.compile("([^.]+)\\.(\\d+(?:\\.\\d+)*)");

  private Columns() {}

  /** The variables' columns by name. Puts the file's rows in the order of its first counter. */
  static Map<String, Integer> variables(ChainFile file) {
    List<String> names = file.names();
    boolean stan = names.contains(DrawSet.LOG_POSTERIOR);
    Map<String, Integer> variables = new LinkedHashMap<>();
    List<String> texts = new ArrayList<>();
    boolean ordered = false;
    for (int column = 0; column < names.size(); column++) {
      String name = names.get(column);
      if (file.isText(column)) {
        texts.add(Cells.quote(name));
      } else if (!file.holdsNumbers(column)) {
        continue;
      } else if (name.equals("divergent__")) {
        noteDivergences(file, column);
      } else if (isCounter(file, column)) {
        if (!ordered) {
          order(file, column);
        }
        ordered = true;
      } else if (!name.endsWith("__") || name.equals(DrawSet.LOG_POSTERIOR)) {
        if (variables.put(stan ? withBrackets(name) : name, column) != null) {
          throw new InputException(
              "%s has two columns named %s. Rename one.".formatted(file.path, Cells.quote(name)));
        }
      }
    }
    if (variables.isEmpty()) {
      throw new InputException(
          file.path + " has no column of draws. Give each variable a named column of numbers.");
    }
    if (!texts.isEmpty()) {
      file.notices.add("Columns of text are left out: " + String.join(", ", texts) + ".");
    }
    return variables;
  }

  private static String withBrackets(String name) {
    Matcher element = STAN_ELEMENT.matcher(name);
    return element.matches()
        ? element.group(1) + "[" + element.group(2).replace('.', ',') + "]"
        : name;
  }

  private static boolean isCounter(ChainFile file, int column) {
    String key = Cells.key(file.names().get(column));
    boolean leads = column == 0 || column == 1 && !file.holdsNumbers(0);
    if (!COUNTERS.contains(key) && !POSSIBLE_COUNTERS.contains(key)) {
      return false;
    }
    for (List<Row> rows : file.chains.values()) {
      int repeats = 0;
      for (int i = 0; i < rows.size(); i++) {
        double value = rows.get(i).values()[column];
        if (value != Math.rint(value)) {
          return false;
        }
        if (!leads
            && !COUNTERS.contains(key)
            && i > 0
            && value <= rows.get(i - 1).values()[column]) {
          return false;
        }
        repeats += i > 0 && value == rows.get(i - 1).values()[column] ? 1 : 0;
      }
      // A discrete variable that happens to be called "state" often keeps its value.
      if (!COUNTERS.contains(key) && repeats > 1 + rows.size() / 100) {
        return false;
      }
    }
    return true;
  }

  private static void order(ChainFile file, int column) {
    for (List<Row> rows : file.chains.values()) {
      rows.sort(Comparator.comparingDouble(row -> row.values()[column]));
      for (int i = 1; i < rows.size(); i++) {
        double value = rows.get(i).values()[column];
        if (value == rows.get(i - 1).values()[column]) {
          throw new InputException(
              ("%s, rows %s and %s: column %s is %s in both. Give each draw one row, with a column"
                      + " for each variable, and tell chains apart by a column named 'chain'.")
                  .formatted(
                      file.path,
                      rows.get(i - 1).line(),
                      rows.get(i).line(),
                      Cells.quote(file.names().get(column)),
                      Decimals.exact(value)));
        }
      }
    }
  }

  private static void noteDivergences(ChainFile file, int column) {
    long count =
        file.chains.values().stream()
            .flatMap(List::stream)
            .filter(row -> row.values()[column] > 0)
            .count();
    if (count > 0) {
      file.notices.add(
          "%s has %s divergent transition(s), which can bias draws that otherwise look converged."
              .formatted(file.path, count));
    }
  }
}
