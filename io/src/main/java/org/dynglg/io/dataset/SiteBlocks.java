package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.TableFile;
import org.jspecify.annotations.Nullable;

/**
 * A wide table as UK-AIR writes it: a block of columns for each site, such as "Ozone, Status",
 * under rows that give the sites' names and perhaps their coordinates.
 */
final class SiteBlocks {
  private SiteBlocks() {}

  /**
   * Names each of the response's columns after its site, so that the file reads as a wide one.
   *
   * @return the rows above the header as a table of sites, or null if the file is not of this kind
   */
  static @Nullable TableFile flatten(TableFile file, ReadOptions options) {
    List<String> keys = file.header().keys();
    int[] responses =
        IntStream.range(0, keys.size())
            .filter(i -> keys.get(i).equals(Cells.key(options.response)))
            .toArray();
    List<String> siteRow = responses.length < 2 ? List.of() : siteRow(file.titles());
    if (siteRow.isEmpty() || !UsualNames.SITE.guess(file.header(), Set.of()).isEmpty()) {
      return null;
    }
    List<String> names = new ArrayList<>();
    keys.forEach(key -> names.add(""));
    for (int time : Keys.choose(file.header(), options.time, "--time", UsualNames.TIME, Set.of())) {
      names.set(time, file.header().names().get(time));
    }
    List<List<String>> labelled =
        file.titles().stream().filter(row -> row != siteRow && row.size() > 2).toList();
    List<List<String>> sites = new ArrayList<>();
    sites.add(column("site", labelled, 0));
    for (int response : responses) {
      int start = response;
      while (start > 0 && cell(siteRow, start).isEmpty()) {
        start--;
      }
      if (start == 0) {
        throw new InputException(
            "%s: no site is named above column %s. Name one, or remove the column."
                .formatted(file.header().path(), response + 1));
      }
      names.set(response, siteRow.get(start));
      sites.add(column(siteRow.get(start), labelled, start));
    }
    file.rename(names);
    return TableFile.of(file.header().path(), sites);
  }

  /** The row that is labelled as the sites', or else the last unlabelled one that holds names. */
  private static List<String> siteRow(List<List<String>> titles) {
    List<String> found = List.of();
    for (List<String> row : titles) {
      if (row.stream().skip(1).filter(c -> !c.isEmpty()).count() >= 2) {
        if (UsualNames.SITE.matches(row.get(0))) {
          return row;
        }
        found = row.get(0).isEmpty() && row.stream().noneMatch(Numbers::isNumber) ? row : found;
      }
    }
    return found;
  }

  private static List<String> column(String first, List<List<String>> rows, int position) {
    List<String> cells = new ArrayList<>(List.of(first));
    rows.forEach(row -> cells.add(cell(row, position)));
    return cells;
  }

  private static String cell(List<String> row, int position) {
    return position < row.size() ? row.get(position) : "";
  }
}
