package org.dynglg.io.table;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One row of a file.
 *
 * @param number its number, from 1, as an editor or a spreadsheet shows it
 * @param raw its cells as written
 * @param spaced where spaces separate the cells, what stands between each space and the next; else
 *     empty
 */
public record Line(int number, List<String> raw, List<String> spaced) {
  /** The number of cells. */
  public int size() {
    return raw.size();
  }

  /** A trimmed cell, from 0; empty past the end of the row. */
  public String cell(int column) {
    return column < raw.size() ? Cells.clean(raw.get(column)) : "";
  }

  /** All the trimmed cells. */
  public List<String> cells() {
    return IntStream.range(0, size()).mapToObj(this::cell).toList();
  }

  /** The cells that are not empty. */
  public List<String> filled() {
    return cells().stream().filter(cell -> !cell.isEmpty()).toList();
  }

  boolean isComment() {
    return cell(0).startsWith("#");
  }

  Line with(List<String> cells) {
    return new Line(number, cells, List.of());
  }
}
