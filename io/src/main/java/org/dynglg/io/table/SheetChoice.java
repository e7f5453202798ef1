package org.dynglg.io.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamException;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Workbook.Sheet;

/** Which of a workbook's sheets holds the table. */
final class SheetChoice {
  private final Path path;
  private final Workbook book;

  /** The sheets that have the header that is sought. */
  private final List<Sheet> sought = new ArrayList<>();

  SheetChoice(Path path, Workbook book) {
    this.path = path;
    this.book = book;
  }

  Sheet named(String name) {
    for (Sheet sheet : book.sheets()) {
      if (Cells.fold(sheet.name()).equals(Cells.fold(name))) {
        return sheet;
      }
    }
    throw new InputException(
        "%s has no sheet %s. Give --sheet one of %s."
            .formatted(path, Cells.quote(name), book.sheets().stream().map(Sheet::name).toList()));
  }

  /** The visible sheets or, if all are hidden, all. */
  private List<Sheet> shown() {
    List<Sheet> visible = book.sheets().stream().filter(Sheet::visible).toList();
    return visible.isEmpty() ? book.sheets() : visible;
  }

  /**
   * The longest visible sheet of those with the header that is sought or, if none has it, of all.
   */
  Sheet best(Predicate<List<String>> isSought, Notes notes) throws IOException, XMLStreamException {
    if (book.sheets().size() == 1) {
      return book.sheets().get(0);
    }
    Map<Sheet, List<String>> headers = new LinkedHashMap<>();
    for (Sheet sheet : shown()) {
      Rows rows = Rows.of(path, new Worksheet(book, sheet));
      for (int i = 0; i < HeaderSearch.ROWS && !sought.contains(sheet) && rows.next(); i++) {
        List<String> cells = rows.current().cells();
        if (isSought.test(cells)) {
          sought.add(sheet);
        }
        if (i == 0 || sought.contains(sheet)) {
          headers.put(sheet, cells.stream().map(Cells::key).sorted().toList());
        }
      }
    }
    Sheet best = longest(sought.isEmpty() ? shown() : sought);
    List<String> alike =
        headers.keySet().stream()
            .filter(sheet -> !sheet.equals(best))
            .filter(sheet -> sought.contains(sheet) || isAlike(headers, sheet, best))
            .map(sheet -> Cells.quote(sheet.name()))
            .toList();
    String choice =
        "%s has %s sheets, of which %s was read. --sheet chooses another."
            .formatted(path.getFileName(), book.sheets().size(), Cells.quote(best.name()));
    if (alike.isEmpty()) {
      notes.notices().add(choice);
    } else {
      notes
          .warnings()
          .add(
              "%s The same kind of table is in %s; --sheet '*' reads every sheet of the data."
                  .formatted(choice, String.join(", ", alike)));
    }
    return best;
  }

  /** The names of the sheets among which the best was the longest. */
  List<String> fitting() {
    return (sought.isEmpty() ? shown() : sought).stream().map(Sheet::name).toList();
  }

  private static boolean isAlike(Map<Sheet, List<String>> headers, Sheet one, Sheet other) {
    List<String> header = headers.getOrDefault(one, List.of());
    return header.size() > 1 && header.equals(headers.get(other));
  }

  /** Reads the sheets side by side, a filled row at a time, until one is left. */
  private Sheet longest(List<Sheet> sheets) throws IOException, XMLStreamException {
    Map<Sheet, Rows> left = new LinkedHashMap<>();
    for (Sheet sheet : sheets) {
      left.put(sheet, Rows.of(path, new Worksheet(book, sheet)));
    }
    Sheet first = sheets.get(0);
    while (left.size() > 1) {
      left.values().removeIf(rows -> !rows.next());
      first = left.isEmpty() ? first : left.keySet().iterator().next();
    }
    return first;
  }
}
