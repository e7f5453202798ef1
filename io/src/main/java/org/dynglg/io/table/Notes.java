package org.dynglg.io.table;

import java.util.ArrayList;
import java.util.List;

/**
 * What the user should be told about the reading.
 *
 * @param notices what was done with the data
 * @param warnings what may be wrong with them
 */
public record Notes(List<String> notices, List<String> warnings) {
  /** None so far. */
  public Notes() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  /** Adds a notice, from a format and its arguments. */
  public void notice(String format, Object... arguments) {
    notices.add(format.formatted(arguments));
  }

  /** Adds a warning, from a format and its arguments. */
  public void warn(String format, Object... arguments) {
    warnings.add(format.formatted(arguments));
  }

  /** Adds another's notices and warnings. */
  public void addAll(Notes others) {
    notices.addAll(others.notices);
    warnings.addAll(others.warnings);
  }
}
