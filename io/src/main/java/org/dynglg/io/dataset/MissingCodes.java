package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dynglg.io.table.Decimals;

/**
 * Warns of values such as -9999 that stand far from all others. A code must not hide behind a
 * second code or a wild value, so "all others" leaves out the few that lie far from the rest.
 */
final class MissingCodes {
  /** The most distinct values at each end that may be set aside. */
  private static final int FEW = 8;

  /** A value is far from the rest if the gap to them is this many times their range. */
  private static final double FAR = 3;

  /** Fewer distinct values have no range worth the name. */
  private static final int FEWEST_OTHERS = 5;

  private MissingCodes() {}

  static void warn(double[] values, IntFunction<String> at, List<String> warnings) {
    NavigableSet<Double> suspects = new TreeSet<>();
    List<Double> ends = ends(values, suspects);
    if (ends.isEmpty()) {
      return;
    }
    int[] bulk = bulk(ends);
    double low = ends.get(bulk[0]);
    double high = ends.get(bulk[1]);
    // A usual code needs less distance.
    suspects.removeIf(
        v -> Math.max(low - v, v - high) <= (high - low) / 2 && !(v < 0 && low > v / 4));
    for (double value : ends) {
      if ((value < low || value > high) && mayBeCode(value, values)) {
        suspects.add(value);
      }
    }
    for (double value : suspects.stream().limit(FEW).toList()) {
      warnings.add(
          "%s: %s (cells in all: %s) looks like a code for a missing value, as the others run from %s to %s. If it is one, give --missing %2$s."
              .formatted(
                  at.apply(
                      IntStream.range(0, values.length)
                          .filter(i -> values[i] == value)
                          .findFirst()
                          .orElseThrow()),
                  Decimals.exact(value),
                  count(value, values),
                  Decimals.rounded(low, 4),
                  Decimals.rounded(high, 4)));
    }
  }

  /** The least and greatest distinct values, in order, but for the usual codes, which are added. */
  private static List<Double> ends(double[] values, NavigableSet<Double> codes) {
    int kept = FEW + FEWEST_OTHERS;
    NavigableSet<Double> least = new TreeSet<>();
    NavigableSet<Double> greatest = new TreeSet<>();
    double below = Double.POSITIVE_INFINITY;
    double above = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      if (isUsualCode(value)) {
        codes.add(value);
        continue;
      }
      if (value < below && least.add(value) && least.size() > kept) {
        least.pollLast();
        below = least.last();
      }
      if (value > above && greatest.add(value) && greatest.size() > kept) {
        greatest.pollFirst();
        above = greatest.first();
      }
    }
    least.addAll(greatest);
    return new ArrayList<>(least);
  }

  /** The first and last of the narrowest run of values from which all the others are far. */
  private static int[] bulk(List<Double> ends) {
    int last = ends.size() - 1;
    int[] bulk = {0, last};
    for (int from = 0; from <= FEW; from++) {
      for (int to = last; to >= last - FEW && to - from + 1 >= FEWEST_OTHERS; to--) {
        double gap = FAR * (ends.get(to) - ends.get(from));
        boolean apart =
            (from == 0 || ends.get(from) - ends.get(from - 1) > gap)
                && (to == last || ends.get(to + 1) - ends.get(to) > gap);
        bulk = apart && to - from < bulk[1] - bulk[0] ? new int[] {from, to} : bulk;
      }
    }
    return bulk;
  }

  /**
   * Of far values: one near a row of nines, one digit repeated, or a repeated whole number to 0.
   */
  private static boolean mayBeCode(double value, double[] values) {
    String digits = Decimals.exact(Math.abs(value)).replace(".", "");
    return digits.matches("99+\\d|\\d?999+|(\\d)\\1\\1+|6553\\d|3276\\d|21474836\\d\\d")
        || (value <= 0 && value == Math.rint(value) && count(value, values) > 1)
        || (value < 0 && digits.matches("9\\d|\\d00+"));
  }

  private static long count(double value, double[] values) {
    return Arrays.stream(values).filter(other -> other == value).count();
  }

  private static boolean isUsualCode(double value) {
    double size = Math.abs(value);
    if (!(size >= 99)) {
      return value == -9 || value == -9.99 || value == -9.999;
    }
    if (size >= 1e19 || size == 32_767 || size == 32_768 || value == -200 || value == -1000) {
      return true;
    }
    for (double power = 100; power <= 1e9 && size >= 0.7 * power; power *= 10) {
      // 999, 999.9 and 999.99; then -888 and -777.
      double below = power - size;
      if (below == 1 || Math.abs(below - 0.1) < 1e-6 || Math.abs(below - 0.01) < 1e-6) {
        return true;
      }
      if (value == -(power - 1) / 9 * 8 || value == -(power - 1) / 9 * 7) {
        return true;
      }
    }
    return false;
  }
}
