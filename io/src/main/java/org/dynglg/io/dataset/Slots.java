package org.dynglg.io.dataset;

import java.util.HashMap;
import java.util.Map;

/** The positions of the columns of {@link Readings}, which are the same for every file. */
final class Slots {
  static final int SITE = 0;
  static final int TIME = 1;

  /** The name of the column that the response came from. */
  static final int SOURCE = 2;

  static final int X = 3;
  static final int Y = 4;

  private final Map<String, Integer> others = new HashMap<>();

  /** The position of a covariate, by the name that its option gives. */
  int covariate(String name) {
    return of("covariate " + name);
  }

  /** The position of a column of {@link RowMarks}, by its key. */
  int mark(String key) {
    return of("mark " + key);
  }

  private int of(String name) {
    return others.computeIfAbsent(name, n -> Y + 1 + others.size());
  }
}
