package org.dynglg.io.draws;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.DrawTable.Column;
import org.dynglg.io.table.Cells;

/** Names a table's variables, and picks those to be judged. */
final class Columns {
  private static final Pattern STAN_ELEMENT = Pattern.compile("([^.]+)\\.(\\d+(?:\\.\\d+)*)");

  private Columns() {}

  /**
   * The variables' columns by name.
   *
   * @param requests as {@link VariableChoice} takes them; none for all but the sampler's own
   */
  static Map<String, Integer> variables(DrawTable table, List<String> requests) {
    boolean stan = table.fromStan || table.find(DrawSet.LOG_POSTERIOR) >= 0;
    Predicate<Column> samplers = SamplerColumns.of(table);
    Map<String, Integer> variables = new LinkedHashMap<>();
    List<String> texts = new ArrayList<>();
    List<String> own = new ArrayList<>();
    for (int c = 0; c < table.columns.size(); c++) {
      Column column = table.columns.get(c);
      String name = column.name();
      if (column.isText()) {
        texts.add(Cells.quote(name));
      } else if (requests.isEmpty() && samplers.test(column)) {
        own.addAll(SamplerColumns.isStans(column) ? List.of() : List.of(Cells.quote(name)));
      } else if (!name.isEmpty() && variables.put(stan ? withBrackets(name) : name, c) != null) {
        throw new InputException(
            "%s has two columns named %s. Rename one.".formatted(table.path, Cells.quote(name)));
      }
    }
    if (variables.isEmpty()) {
      throw new InputException(
          table.path + " has no column of draws. Give each variable a named column of numbers.");
    }
    if (table.namesInvented) {
      table.notices.add(
          0, table.path + " has no row of names, so its columns are called V1, V2 and so on.");
    }
    if (!texts.isEmpty()) {
      table.notices.add("Columns of text are left out: " + String.join(", ", texts) + ".");
    }
    if (!own.isEmpty()) {
      table.notices.add(
          "The sampler's own columns are left out: %s. Name one in --variables to judge it."
              .formatted(String.join(", ", own)));
    }
    if (!requests.isEmpty()) {
      List<String> names = List.copyOf(variables.keySet());
      BitSet unwanted = VariableChoice.of(requests, names, table.path.toString());
      unwanted.flip(0, names.size());
      unwanted.stream().mapToObj(names::get).forEach(variables::remove);
    }
    return variables;
  }

  private static String withBrackets(String name) {
    Matcher element = STAN_ELEMENT.matcher(name);
    return element.matches()
        ? element.group(1) + "[" + element.group(2).replace('.', ',') + "]"
        : name;
  }
}
