package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Spread.Entry;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Line;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.TableFile;

/**
 * A header of several rows: one that repeats the variables' names, one that names the site or time
 * of each column or block of columns, and perhaps one that names only the first columns. UK-AIR and
 * pandas write such tables.
 */
final class StackedHeader {
  private final TableFile file;
  private final String response;

  /** The titles, the header and the two rows below it. */
  private final List<List<String>> rows = new ArrayList<>();

  private final int header;

  private StackedHeader(TableFile file, String response) {
    this.file = file;
    this.response = response;
    file.titles().forEach(title -> rows.add(title.cells()));
    header = rows.size();
    rows.add(file.header().names());
    file.sample().stream().limit(2).map(Line::cells).forEach(rows::add);
  }

  /** The spread of such a header, whose rows are then no longer data; or none. */
  static Spread find(TableFile file, String response) {
    return response.isBlank() ? Spread.NONE : new StackedHeader(file, response).find();
  }

  private Spread find() {
    if (occurrences(header) > 0 && !UsualNames.SITE.guess(file.header(), Set.of()).isEmpty()) {
      return Spread.NONE;
    }
    for (int variables : List.of(header, header - 1, header + 1, header - 2)) {
      int count = occurrences(variables);
      int labels = count == 0 ? -1 : labelRow(variables, count > 1);
      int last =
          Math.max(variables, labels)
              + (namesFirstColumns(Math.max(variables, labels) + 1) ? 1 : 0);
      if (labels >= 0 && last >= header && Math.min(variables, labels) <= header) {
        return spread(variables, labels, last);
      }
      if (count > 0 && variables == header) {
        break;
      }
    }
    return Spread.NONE;
  }

  private List<String> row(int index) {
    return index >= 0 && index < rows.size() ? rows.get(index) : List.of();
  }

  private String cell(int index, int column) {
    return column < row(index).size() ? row(index).get(column) : "";
  }

  private int occurrences(int index) {
    String key = Cells.key(response);
    return (int) row(index).stream().skip(1).filter(c -> Cells.key(c).equals(key)).count();
  }

  /** Whether a row has names at its start, and nothing after them. */
  private boolean namesFirstColumns(int index) {
    List<String> names = row(index).stream().takeWhile(cell -> !cell.isEmpty()).toList();
    return !names.isEmpty()
        && 2 * names.size() <= Math.max(row(index - 1).size(), row(index - 2).size())
        && row(index).stream().skip(names.size()).allMatch(String::isEmpty)
        && names.stream().allMatch(name -> Character.isLetter(name.charAt(0)))
        && index + 1 >= header;
  }

  /** Whether a row has two labels or more, after a cell that is empty or a word. */
  private boolean holdsLabels(int index) {
    return row(index).stream().skip(1).filter(cell -> !cell.isEmpty()).distinct().count() >= 2
        && (cell(index, 0).isEmpty() || Character.isLetter(cell(index, 0).charAt(0)));
  }

  /**
   * The row of labels that goes with a row of variables, or -1. A variable that is named once, over
   * merged cells, needs the row of first columns to confirm it.
   */
  private int labelRow(int variables, boolean repeats) {
    int below = variables + 1;
    boolean isNamed = cell(below, 0).isEmpty() || UsualNames.contains(Cells.key(cell(below, 0)));
    if (holdsLabels(below) && namesFirstColumns(below + 1)) {
      return below;
    }
    if (repeats && holdsLabels(variables - 1) && namesFirstColumns(below)) {
      return variables - 1;
    }
    int found = -1;
    for (int i = 0; repeats && i < variables; i++) {
      if (holdsLabels(i) && UsualNames.SITE.matches(cell(i, 0))) {
        return i;
      }
      boolean names = cell(i, 0).isEmpty() && row(i).stream().noneMatch(Numbers::isNumber);
      found = holdsLabels(i) && names ? i : found;
    }
    return found < 0 && repeats && holdsLabels(below) && isNamed ? below : found;
  }

  private Spread spread(int variables, int labels, int last) {
    int width = Math.max(row(variables).size(), row(labels).size());
    boolean hasFirstNames = last > Math.max(variables, labels);
    int first = hasFirstNames ? (int) row(last).stream().filter(c -> !c.isEmpty()).count() : 1;
    List<Entry> entries = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      // The upper row may name a block of columns once, in a merged cell.
      String variable = variables < labels ? carried(variables, i, first) : cell(variables, i);
      String label = labels < variables ? carried(labels, i, first) : cell(labels, i);
      if (i >= first
          && label.isEmpty()
          && Cells.key(cell(variables, i)).equals(Cells.key(response))) {
        throw new InputException(
            "%s: no site is named above column %s. Name one, or remove the column."
                .formatted(file.header().path(), i + 1));
      }
      if (i >= first && !label.isEmpty() && !variable.isEmpty()) {
        entries.add(new Entry(i, variable, label));
        names.add(variable + " " + label);
      } else {
        // The first cell of the labels' row says what they are, and does not name its column.
        boolean ofLabels = last == labels && UsualNames.SITE.matches(cell(last, i));
        names.add(ofLabels ? "" : cell(last, i));
      }
    }
    file.raise(last - header);
    file.rename(names);
    return new Spread(response, entries);
  }

  private String carried(int index, int column, int first) {
    return IntStream.iterate(column, i -> i >= first, i -> i - 1)
        .mapToObj(i -> cell(index, i))
        .filter(cell -> !cell.isEmpty())
        .findFirst()
        .orElse("");
  }
}
