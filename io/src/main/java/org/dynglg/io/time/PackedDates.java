package org.dynglg.io.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Tells dates that are written as one integer, such as 20180301, from plain integer times. */
final class PackedDates {
  private PackedDates() {}

  /** The same times with separators, or an empty list if they are plain integers. */
  static List<String> unpack(long[] values) {
    List<String> yearFirst = new ArrayList<>();
    for (long value : values) {
      yearFirst.add(yearFirst(Long.toString(value)));
    }
    // The few that are no date are then reported as mistakes.
    if (dates(yearFirst, DateOrder.YMD) >= 0.9 * values.length) {
      return yearFirst;
    }
    long[] sorted = Arrays.stream(values).sorted().distinct().toArray();
    long last = sorted[sorted.length - 1];
    boolean dense = (last - sorted[0]) / Spacing.commonStep(sorted) < 1.5 * sorted.length;
    if (dense || sorted[0] < 10_100 || last > 99_999_999) {
      return List.of();
    }
    List<String> split = new ArrayList<>();
    for (long value : values) {
      String text = Long.toString(value + (last > 999_999 ? 100_000_000 : 1_000_000));
      split.add(text.substring(1, 3) + "/" + text.substring(3, 5) + "/" + text.substring(5));
    }
    for (DateOrder order : DateOrder.values()) {
      if (dates(split, order) == values.length) {
        return split;
      }
    }
    return List.of();
  }

  /** A text with separators if it is such a date with its year first; else as it is. */
  static String spell(String text) {
    String digits = TimePart.whole(text);
    String spelt = digits.matches("\\d{6,14}") ? yearFirst(digits) : "?";
    return spelt.equals("?") ? text : spelt;
  }

  private static long dates(List<String> texts, DateOrder order) {
    return texts.stream().filter(text -> new DateText(text).read(order) != null).count();
  }

  /** Splits yyyymm, yyyyddd, yyyymmdd, yyyymmddhh, yyyymmddhhmm and yyyymmddhhmmss. */
  private static String yearFirst(String text) {
    int length = text.length();
    if (length < 6 || text.compareTo("1700") < 0 || text.compareTo("2200") >= 0) {
      return "?";
    }
    if (length <= 7) {
      return text.substring(0, 4) + "-" + text.substring(4);
    }
    return switch (length) {
      case 8 -> text;
      case 10 -> text.substring(0, 8) + " " + text.substring(8) + ":00";
      case 12, 14 -> text.substring(0, 8) + " " + text.substring(8);
      default -> "?";
    };
  }
}
