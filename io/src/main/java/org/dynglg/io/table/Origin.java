package org.dynglg.io.table;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a table came from, and what it takes to look there again.
 *
 * @param place the file and, if it has several, the sheet
 */
record Origin(Header header, String place, @Nullable Charset encoding, @Nullable String sheet) {
  /** The columns in which one of this file's lines differs from a line of another, or the same. */
  List<String> differences(int line, Origin other, int otherLine) {
    List<String> differences = new ArrayList<>();
    Optional<Line> first = reread(line);
    Optional<Line> second = other.reread(otherLine);
    for (int i = 0; first.isPresent() && second.isPresent() && i < header.names().size(); i++) {
      int j = header.equals(other.header) ? i : other.header.keys().indexOf(header.keys().get(i));
      if (j >= 0 && !first.get().cell(i).equals(second.get().cell(j))) {
        differences.add(
            "%s (%s and %s)"
                .formatted(
                    Cells.quote(header.names().get(i)),
                    Cells.quote(first.get().cell(i)),
                    Cells.quote(second.get().cell(j))));
      }
    }
    return differences;
  }

  /** A pipe cannot be read twice, and the words of a spaced row need not be its cells. */
  private Optional<Line> reread(int line) {
    if (Files.isRegularFile(header.path())) {
      try (Rows again = Rows.open(header.path(), encoding, sheet, cells -> false)) {
        while (again.next()) {
          if (again.line() == line) {
            return Optional.of(again.current())
                .filter(row -> row.spaced().isEmpty() || row.size() == header.names().size());
          }
        }
      }
    }
    return Optional.empty();
  }
}
