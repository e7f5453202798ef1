package org.dynglg.io.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Nearest;
import org.dynglg.io.table.Table;
import org.dynglg.io.table.TableFile;

/** The table that {@code --sites} names: a row for each site, and perhaps for others too. */
final class SiteTable {
  /** The rows that are about the data's sites, and the site of each. */
  record Matched(Table table, int[] siteOfRow) {}

  private final Table table;
  private final List<Integer> usualKey;

  /** Loads a file, and closes it. */
  SiteTable(TableFile file, ReadOptions options, List<String> notices) {
    try (file) {
      Header header = file.header();
      Table all =
          file.load(
              new HashSet<>(IntStream.range(0, header.names().size()).boxed().toList()), Map.of());
      table = all.body(row -> isNote(all, row), notices);
      notices.addAll(file.notices());
      boolean named = options.site.stream().allMatch(name -> header.find(name) >= 0);
      usualKey =
          Keys.choose(
              header, named ? options.site : List.of(), "--site", UsualNames.SITE, Set.of());
    }
  }

  private static boolean isNote(Table table, int row) {
    long filled = table.columns().stream().filter(column -> !column.text(row).isEmpty()).count();
    return filled < Math.min(3, table.columns().size());
  }

  Header header() {
    return table.header();
  }

  /** The column that holds these names: the usual one if it has half, else the one with most. */
  Column key(Names names) {
    Column best = table.column(0);
    long most = 0;
    if (!usualKey.isEmpty()) {
      best = Keys.site(table, usualKey);
      most = matches(best, names);
    }
    if (2 * most < names.size()) {
      for (Column column : table.columns()) {
        long count = matches(column, names);
        if (count > most) {
          most = count;
          best = column;
        }
      }
    }
    return best;
  }

  private static long matches(Column column, Names names) {
    return Arrays.stream(names.indices(column)).filter(site -> site >= 0).distinct().count();
  }

  /** Keeps the rows of these sites, all of which must have one. */
  Matched match(Names names, Path data) {
    Column key = key(names);
    int[] siteOfRow = names.indices(key);
    List<String> absent = new ArrayList<>(names.list());
    List<String> unused = new ArrayList<>();
    Set<String> present = new HashSet<>();
    for (int row = 0; row < siteOfRow.length; row++) {
      if (siteOfRow[row] < 0) {
        unused.add(key.text(row));
      } else {
        present.add(names.list().get(siteOfRow[row]));
      }
    }
    absent.removeAll(present);
    if (!absent.isEmpty()) {
      throw new InputException(
          "%s, column %s, lacks %s of %s.%s Add a row for each, or remove them from the data."
              .formatted(
                  table.path(),
                  Cells.quote(key.name()),
                  (absent.size() == 1 ? "site " : "sites ") + Names.some(absent),
                  data,
                  Nearest.hint(absent.get(0), unused)));
    }
    return new Matched(
        table.select(row -> siteOfRow[row] >= 0),
        Arrays.stream(siteOfRow).filter(site -> site >= 0).toArray());
  }
}
