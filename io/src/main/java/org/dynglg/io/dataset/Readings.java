package org.dynglg.io.dataset;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Table;

/**
 * The responses of a table, long or wide, before they are put in order. A row holds {@code perRow}
 * readings, numbered one after another.
 *
 * @param site the position in {@code sites} of each reading's site
 * @param source the column that a reading came from
 */
record Readings(
    Table table,
    Names sites,
    int perRow,
    int[] site,
    double[] response,
    IntFunction<Column> source,
    List<String> siteColumns,
    List<Integer> timeColumns) {

  int row(int reading) {
    return reading / perRow;
  }

  /** The readings in some rows, and only the sites that they are about. */
  Readings select(IntPredicate keepsRow) {
    int[] kept = IntStream.range(0, site.length).filter(r -> keepsRow.test(row(r))).toArray();
    int[] left = Arrays.stream(kept).map(r -> site[r]).distinct().sorted().toArray();
    return new Readings(
        table.select(keepsRow),
        new Names(Arrays.stream(left).mapToObj(sites.list()::get).toList()),
        perRow,
        Arrays.stream(kept).map(r -> Arrays.binarySearch(left, site[r])).toArray(),
        Arrays.stream(kept).mapToDouble(r -> response[r]).toArray(),
        source,
        siteColumns,
        timeColumns);
  }

  /** The time of each row. */
  Column times() {
    return Keys.time(table, timeColumns);
  }

  /** The file, row and column of a reading, to start a message. */
  String at(int reading) {
    return table.at(row(reading), source.apply(reading));
  }
}
