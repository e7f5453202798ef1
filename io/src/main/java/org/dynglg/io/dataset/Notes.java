package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.List;

/**
 * What the user should be told about the reading.
 *
 * @param notices what was done with the data
 * @param warnings what may be wrong with them
 */
record Notes(List<String> notices, List<String> warnings) {
  Notes() {
    this(new ArrayList<>(), new ArrayList<>());
  }
}
