package org.dynglg.io.time;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column of times of day, written in one way throughout: 13:00, 13, 1 PM, 13h00, 1300 UTC, 130000
 * or the period 13:00-14:00. Whether 100 is one o'clock shows only in the column as a whole.
 */
final class Clocks {
  /** What {@link #read} gives for a text that is no time of day. */
  static final String NONE = "?";

  private static final Pattern DIGITS =
      Pattern.compile(
          "(\\d{1,6})(?:[.,]0+)?\\s*(?:h|hr|hrs|uhr)?(\\s*[a-z].*|\\s*[+-]\\d\\d:?\\d\\d)?");
  private static final Pattern PERIOD =
      Pattern.compile("(\\d\\d?)(:\\d\\d)?\\s*(?:-|\u2013|to)\\s*(\\d\\d?)(:\\d\\d)?");
  private static final int MINUTES_A_DAY = 1440;

  private Clocks() {}

  /** Each text with a colon, such as 13:00 UTC; empty for an empty one; else {@link #NONE}. */
  static List<String> read(List<String> cells) {
    List<String> texts =
        startsOfPeriods(cells).stream()
            .map(text -> text.toLowerCase(Locale.ROOT).replaceFirst("^(\\d\\d?)h(\\d\\d)", "$1:$2"))
            // A time of day alone may be written on the day that spreadsheets count from.
            .map(text -> text.replaceFirst("^1899-12-3.[ t]|^na$", ""))
            .toList();
    int longest = 0;
    for (String text : texts) {
      Matcher digits = DIGITS.matcher(text);
      longest = Math.max(longest, digits.matches() ? digits.group(1).length() : 0);
    }
    List<String> clocks = new ArrayList<>();
    for (String text : texts) {
      Matcher digits = DIGITS.matcher(text);
      String clock = text;
      if (digits.matches()) {
        String suffix = digits.group(2) == null ? "" : " " + digits.group(2).strip();
        clock = withColons(Integer.parseInt(digits.group(1)), longest) + suffix;
      }
      clocks.add(clock.isEmpty() || isClock(clock) ? clock : NONE);
    }
    return clocks;
  }

  private static String withColons(int number, int digits) {
    int hhmmss = number * (digits <= 2 ? 10_000 : digits <= 4 ? 100 : 1);
    String clock = String.format(Locale.ROOT, "%02d:%02d", hhmmss / 10_000, hhmmss / 100 % 100);
    return hhmmss % 100 == 0 ? clock : String.format(Locale.ROOT, "%s:%02d", clock, hhmmss % 100);
  }

  private static boolean isClock(String text) {
    DateText probe = new DateText("2000-01-01 " + text);
    return probe.hasClock() && probe.read(DateOrder.YMD) != null;
  }

  /** 01:00-02:00 is a period, not an offset from UTC, if three or more have the same length. */
  private static List<String> startsOfPeriods(List<String> cells) {
    List<String> starts = new ArrayList<>();
    Set<Integer> lengths = new HashSet<>();
    for (String cell : cells) {
      Matcher period = PERIOD.matcher(cell);
      if (!period.matches()) {
        return cells;
      }
      lengths.add(Math.floorMod(minutes(period, 3) - minutes(period, 1), MINUTES_A_DAY));
      starts.add(period.group(1) + (period.group(2) == null ? ":00" : period.group(2)));
    }
    return lengths.size() == 1 && cells.size() >= 3 ? starts : cells;
  }

  private static int minutes(Matcher period, int group) {
    String rest = period.group(group + 1);
    return 60 * Integer.parseInt(period.group(group))
        + (rest == null ? 0 : Integer.parseInt(rest.substring(1)));
  }
}
