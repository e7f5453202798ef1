package org.dynglg.cli.dataset;

import java.util.List;
import java.util.function.IntFunction;
import org.dynglg.cli.table.Column;
import org.dynglg.cli.table.Table;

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

  /** The file, row and column of a reading, to start a message. */
  String at(int reading) {
    return table.at(row(reading), source.apply(reading));
  }
}
