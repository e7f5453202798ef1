package org.dynglg.io.dataset;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Table;

/**
 * The data of all files as one long table, with a row for each reading, before they are put in
 * order. Its columns are numbered by {@link Slots}.
 *
 * @param site the position in {@code sites} of each reading's site
 * @param siteColumns what the first file calls the columns of its sites; empty if its header names
 *     them
 */
record Readings(
    Table table,
    Names sites,
    int[] site,
    double[] response,
    List<String> siteColumns,
    List<String> timeColumns) {

  static Readings of(
      Table table, double[] response, List<String> siteColumns, List<String> timeColumns) {
    Column column = table.column(Slots.SITE);
    Names sites = Names.ofSites(table, column);
    return new Readings(table, sites, sites.indices(column), response, siteColumns, timeColumns);
  }

  /** Some of the readings, and only the sites that they are about. */
  Readings select(IntPredicate keep) {
    int[] kept = IntStream.range(0, site.length).filter(keep).toArray();
    int[] left = Arrays.stream(kept).map(r -> site[r]).distinct().sorted().toArray();
    return new Readings(
        table.select(keep),
        new Names(Arrays.stream(left).mapToObj(sites.list()::get).toList()),
        Arrays.stream(kept).map(r -> Arrays.binarySearch(left, site[r])).toArray(),
        Arrays.stream(kept).mapToDouble(r -> response[r]).toArray(),
        siteColumns,
        timeColumns);
  }

  /** The same readings, with other names for some sites. */
  Readings renamed(Map<String, String> names) {
    if (names.isEmpty()) {
      return this;
    }
    Column column =
        table
            .column(Slots.SITE)
            .map(name -> names.getOrDefault(sites.list().get(sites.indexOf(name)), name));
    return of(table.with(Slots.SITE, column), response, siteColumns, timeColumns);
  }

  /** The time of each reading. */
  Column times() {
    return table.column(Slots.TIME);
  }

  /** The file, row and column of a reading, to start a message. */
  String at(int reading) {
    return table.at(reading) + ", column " + Cells.quote(table.column(Slots.SOURCE).text(reading));
  }
}
