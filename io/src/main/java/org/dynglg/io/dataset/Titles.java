package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.dynglg.io.dataset.Layout.Slice;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Line;
import org.dynglg.io.table.Numbers;

/**
 * What the rows above a header say, such as "Latitude: 50.1". Each fact can stand in for a column
 * that the table lacks. Above columns of sites, a row gives each site its own value.
 */
final class Titles {
  private record Fact(String label, Function<Slice, String> value) {}

  /** The places in "Station: Oak Hill Lat: 50.1" where a label ends, and where the next starts. */
  private static final Pattern LABEL_ENDS =
      Pattern.compile("(?<=\\D[:=])|(?<=[:=].{1,200})[\\s,;]+(?=\\p{L}+\\s?[:=])");

  private final Layout layout;
  private final Map<String, Fact> byKey = new LinkedHashMap<>();
  private final List<Fact> facts;
  private final Header labels;

  Titles(List<Line> lines, Layout layout) {
    this.layout = layout;
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      if (layout.across() == Layout.Across.SITES) {
        add(line.cell(0), slice -> firstIn(line, slice.columns));
      } else if (i + 1 < lines.size() && isSmallTable(line.filled(), lines.get(i + 1).filled())) {
        Line values = lines.get(++i);
        for (int column = 0; column < line.size(); column++) {
          addText(line.cell(column), values.cell(column));
        }
      } else if (namesSite(line, i == lines.size() - 1)) {
        addText("site", line.filled().get(0));
      } else {
        readPairs(line);
      }
    }
    facts = List.copyOf(byKey.values());
    labels = new Header(layout.header().path(), facts.stream().map(Fact::label).toList());
  }

  private static String firstIn(Line line, List<Integer> columns) {
    return columns.stream().map(line::cell).filter(c -> !c.isEmpty()).findFirst().orElse("");
  }

  /** A row of names over one row of values. */
  private static boolean isSmallTable(List<String> names, List<String> values) {
    return names.stream().filter(name -> UsualNames.contains(Cells.key(name))).count() >= 2
        && names.stream().noneMatch(Numbers::isNumber)
        && values.stream().anyMatch(Numbers::isNumber)
        && !UsualNames.contains(Cells.key(values.get(0)));
  }

  /** A name with no label, above the response or just above its block, as in a wide table. */
  private boolean namesSite(Line line, boolean last) {
    List<String> filled = line.filled();
    int column = filled.size() == 1 ? line.cells().indexOf(filled.get(0)) : -1;
    return column > 0
        && (column == layout.response() || (last && column < layout.response()))
        && !Numbers.isNumber(filled.get(0))
        && !filled.get(0).contains(":");
  }

  /** A label is the first cell, ends in a colon or names a coordinate. Its value follows it. */
  private void readPairs(Line line) {
    String label = "";
    List<String> value = new ArrayList<>();
    for (String cell : line.filled()) {
      for (String part : LABEL_ENDS.split(cell.replaceFirst("^#+", ""), -1)) {
        String text = part.strip();
        boolean marked = text.endsWith(":") || text.endsWith("=");
        if (marked || UsualNames.isCoordinate(text) || (label.isEmpty() && !text.isEmpty())) {
          addText(label, String.join(" ", value));
          label = marked ? text.substring(0, text.length() - 1).strip() : text;
          value.clear();
        } else if (!text.isEmpty()) {
          value.add(text);
        }
      }
    }
    addText(label, String.join(" ", value));
  }

  private void addText(String label, String value) {
    if (!value.isEmpty()) {
      add(label, slice -> value);
    }
  }

  private void add(String label, Function<Slice, String> value) {
    if (!Cells.key(label).isEmpty()) {
      byKey.put(Cells.key(label), new Fact(label, value));
    }
  }

  List<String> labels() {
    return labels.names();
  }

  /** Adds the fact of that name to the layout, if there is one and no such column. */
  void lend(String name) {
    if (labels.find(name) >= 0 && layout.header().find(name) < 0) {
      Fact fact = facts.get(labels.find(name));
      layout.add(fact.label, fact.value);
    }
  }

  /** The same for the facts that have a role's usual names, if no column has them. */
  void lend(UsualNames role) {
    if (role.guess(layout.header(), Set.of(layout.response())).isEmpty()) {
      role.guess(labels, Set.of()).forEach(fact -> lend(labels.names().get(fact)));
    }
  }
}
