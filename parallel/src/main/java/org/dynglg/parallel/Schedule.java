package org.dynglg.parallel;

/**
 * The lengths at which a run to a target may stop: 128, 192 and 256 draws a chain, then steps of at
 * most a sixteenth. A run ends at the first of them at which every variable meets the target.
 *
 * <p>They are the same for every run. So the end depends on the draws alone, however the checks are
 * ordered or cut short, and a run extended to a higher target ends where a fresh one would.
 */
final class Schedule {
  private Schedule() {}

  /** The first length that is at least {@code draws}. */
  static int atLeast(int draws) {
    int length = 128;
    while (length < draws) {
      length += length < 256 ? 64 : length / 256 * 16;
    }
    return length;
  }
}
