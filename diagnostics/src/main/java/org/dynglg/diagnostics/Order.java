package org.dynglg.diagnostics;

import java.util.Arrays;

/**
 * Sorts finite values and remembers where each came from.
 *
 * <p>Two radix passes on the leading bits of the keys' range leave nearly every value in place.
 * Crowded cells are sorted again on their own range, and one insertion pass does the rest, so the
 * time is linear whatever the tails or ties.
 */
final class Order {
  private static final int MAX_DIGIT_BITS = 11;
  private static final int CROWDED = 16;

  private final int[] low = new int[1 << MAX_DIGIT_BITS];
  private final int[] high = new int[1 << MAX_DIGIT_BITS];
  private long[] keys = new long[0];
  private long[] spareKeys = new long[0];
  private int[] spareOrigins = new int[0];

  /** The values in increasing order; the first {@link #size} count. */
  double[] sorted = new double[0];

  /** The position that each sorted value had. */
  int[] origins = new int[0];

  int size;

  void sort(double[] values, int count) {
    if (keys.length < count) {
      keys = new long[count];
      spareKeys = new long[count];
      origins = new int[count];
      spareOrigins = new int[count];
      sorted = new double[count];
    }
    size = count;
    makeKeys(values);
    sortCoarsely(0, count);
    insert(values);
  }

  /** Forgets the values that came from this position or a later one. */
  void dropFrom(int position) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (origins[i] < position) {
        origins[kept] = origins[i];
        sorted[kept++] = sorted[i];
      }
    }
    size = kept;
  }

  /** Hyndman and Fan's type 7, rounded as R rounds it. */
  double quantile(double probability) {
    double index = 1 + (size - 1) * probability;
    double weight = index - Math.floor(index);
    double below = sorted[(int) index - 1];
    double above = sorted[(int) Math.ceil(index) - 1];
    return below == above ? below : (1 - weight) * below + weight * above;
  }

  /** How many values are at most this one. */
  int countUpTo(double value) {
    int from = 0;
    int to = size;
    while (from < to) {
      int middle = (from + to) >>> 1;
      if (sorted[middle] <= value) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from;
  }

  private void makeKeys(double[] values) {
    for (int i = 0; i < size; i++) {
      // Adding zero makes the two zeros one; flipping makes signed longs order as the doubles do.
      long bits = Double.doubleToRawLongBits(values[i] + 0.0);
      keys[i] = bits ^ ((bits >> 63) >>> 1);
      origins[i] = i;
    }
  }

  private void sortCoarsely(int from, int to) {
    long least = keys[from];
    long most = least;
    for (int i = from; i < to; i++) {
      long key = keys[i];
      least = key < least ? key : least;
      most = key > most ? key : most;
    }
    if (least == most) {
      return;
    }
    int bits = Math.min(MAX_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(to - from));
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(most - least) - 2 * bits);
    int mask = (1 << bits) - 1;
    count(from, to, least, shift, bits);
    scatter(keys, origins, spareKeys, spareOrigins, low, from, to, least, shift, mask);
    scatter(spareKeys, spareOrigins, keys, origins, high, from, to, least, shift + bits, mask);
    sortCrowdedCells(from, to, least, shift);
  }

  /** Leaves in {@code low} and {@code high} the first position of each digit. */
  private void count(int from, int to, long least, int shift, int bits) {
    int cells = 1 << bits;
    Arrays.fill(low, 0, cells, 0);
    Arrays.fill(high, 0, cells, 0);
    for (int i = from; i < to; i++) {
      int cell = (int) ((keys[i] - least) >>> shift);
      low[cell & (cells - 1)]++;
      high[cell >>> bits]++;
    }
    accumulate(low, cells, from);
    accumulate(high, cells, from);
  }

  private static void accumulate(int[] counts, int cells, int first) {
    for (int digit = 0, at = first; digit < cells; digit++) {
      int count = counts[digit];
      counts[digit] = at;
      at += count;
    }
  }

  private static void scatter(
      long[] keys,
      int[] origins,
      long[] toKeys,
      int[] toOrigins,
      int[] next,
      int from,
      int to,
      long least,
      int shift,
      int mask) {
    for (int i = from; i < to; i++) {
      long key = keys[i];
      int at = next[(int) ((key - least) >>> shift) & mask]++;
      toKeys[at] = key;
      toOrigins[at] = origins[i];
    }
  }

  /** A cell of twice {@link #CROWDED} values holds two neighbouring probes. */
  private void sortCrowdedCells(int from, int to, long least, int shift) {
    int done = from;
    for (int probe = from; probe + CROWDED < to; probe = Math.max(done, probe + CROWDED)) {
      long cell = (keys[probe] - least) >>> shift;
      if ((keys[probe + CROWDED] - least) >>> shift == cell) {
        int start = probe;
        while (start > done && (keys[start - 1] - least) >>> shift == cell) {
          start--;
        }
        done = probe + CROWDED;
        while (done < to && (keys[done] - least) >>> shift == cell) {
          done++;
        }
        sortCoarsely(start, done);
      }
    }
  }

  private void insert(double[] values) {
    for (int i = 0; i < size; i++) {
      int origin = origins[i];
      double value = values[origin];
      int at = i;
      for (; at > 0 && sorted[at - 1] > value; at--) {
        sorted[at] = sorted[at - 1];
        origins[at] = origins[at - 1];
      }
      sorted[at] = value;
      origins[at] = origin;
    }
  }
}
