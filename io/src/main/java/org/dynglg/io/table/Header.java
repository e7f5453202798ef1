package org.dynglg.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.data.InputException;

/** The names of a table's columns, matched as loosely as is safe. */
public final class Header {
  private static final int LISTED = 30;

  private final Path path;
  private final List<String> names;
  private final List<String> folded = new ArrayList<>();
  private final List<String> keys = new ArrayList<>();

  /** Names that belong to a file. */
  public Header(Path path, List<String> names) {
    this.path = path;
    this.names = List.copyOf(names);
    for (String name : names) {
      folded.add(Cells.fold(name));
      keys.add(Cells.key(name));
    }
  }

  /** The file. */
  public Path path() {
    return path;
  }

  /** The names, as written. */
  public List<String> names() {
    return names;
  }

  /** The names, as {@link Cells#key} gives them. */
  public List<String> keys() {
    return keys;
  }

  /**
   * The column of that name, or -1. Letter case, then punctuation, are ignored only if nothing
   * matches better. Two equally good matches are an error.
   */
  public int find(String name) {
    int column = only(names, name.strip());
    column = column >= 0 ? column : only(folded, Cells.fold(name));
    return column >= 0 ? column : only(keys, Cells.key(name));
  }

  private int only(List<String> spellings, String wanted) {
    int first = wanted.isEmpty() ? -1 : spellings.indexOf(wanted);
    int last = spellings.lastIndexOf(wanted);
    if (first >= 0 && first != last) {
      throw new InputException(
          "%s: columns %s and %s are named %s and %s. Rename or remove one."
              .formatted(
                  path,
                  first + 1,
                  last + 1,
                  Cells.quote(names.get(first)),
                  Cells.quote(names.get(last))));
    }
    return first;
  }

  /** The column that an option names, which must exist. */
  public int require(String name, String option) {
    int column = find(name);
    if (column < 0) {
      throw new InputException(
          "%s has no column %s, which %s names.%s %s"
              .formatted(path, Cells.quote(name), option, Nearest.hint(name, names), listing()));
    }
    return column;
  }

  /** A sentence that lists the columns. */
  public String listing() {
    List<String> named = names.stream().filter(name -> !name.isEmpty()).toList();
    List<String> shown = named.stream().limit(LISTED).map(Cells::quote).toList();
    return "Its columns are " + String.join(", ", shown) + (named.size() > LISTED ? "..." : ".");
  }
}
