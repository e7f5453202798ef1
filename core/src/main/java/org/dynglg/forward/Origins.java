package org.dynglg.forward;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.data.InputException;

/**
 * A run of origins that one fit serves. An origin is the last time that a forecast has seen.
 *
 * @param fitted the number of fitted times, the last of which is the first origin
 * @param count the number of origins
 */
public record Origins(int fitted, int count) {
  /** The fewest times that can tell a fit, or a baseline, anything about change over time. */
  private static final int LEAST_FITTED = 5;

  /**
   * A fit serves one origin for every so many of its own times. The static parameters thus always
   * rest on over four fifths of the data that a new fit would have.
   */
  private static final int TIMES_PER_ORIGIN = 4;

  /**
   * Shares the last origins of a series out among fits.
   *
   * @param refit whether each origin has a fit of its own
   */
  public static List<Origins> last(int count, int times, boolean refit) {
    if (count < 1 || count > times - LEAST_FITTED) {
      throw new InputException(
          ("The first origin needs %s times to fit, and the data have %s in all, so there cannot be"
                  + " %s origins. %s")
              .formatted(
                  LEAST_FITTED,
                  times,
                  count,
                  times > LEAST_FITTED
                      ? "Ask for 1 to " + (times - LEAST_FITTED) + "."
                      : "Hold out sites instead."));
    }
    List<Origins> runs = new ArrayList<>();
    for (int fitted = times - count; fitted < times; ) {
      int served = refit ? 1 : Math.min(times - fitted, fitted / TIMES_PER_ORIGIN);
      runs.add(new Origins(fitted, served));
      fitted += served;
    }
    return runs;
  }
}
