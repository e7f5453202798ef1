package org.dynglg.io.time;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Decimals;
import org.dynglg.io.table.Table;
import org.jspecify.annotations.Nullable;

/** A column of times. Each distinct text is parsed once, and all in the same date order. */
public final class Times {
  private final Table table;
  private final Column column;
  private final Stamp[] stamps;
  private final boolean takesOptions;
  private @Nullable DateOrder order;

  /** Parses a column, in the given order or else in the only one that fits. */
  public Times(Table table, Column column, @Nullable DateOrder order, List<String> notices) {
    this(table, column, order, null, notices);
  }

  /**
   * Each row's index on a known timeline.
   *
   * @param usual the order of the dates that made the timeline, which settles any doubt
   */
  public static int[] on(
      Timeline timeline,
      Table table,
      Column column,
      @Nullable DateOrder usual,
      List<String> notices) {
    boolean fits = usual != null;
    for (int code = 0; usual != null && code < column.values(); code++) {
      fits &= new DateText(column.value(code)).read(usual) != null;
    }
    return new Times(table, column, fits ? usual : null, timeline, notices).indices(timeline);
  }

  private Times(
      Table table,
      Column column,
      @Nullable DateOrder given,
      @Nullable Timeline timeline,
      List<String> notices) {
    this.table = table;
    this.column = column;
    takesOptions = timeline == null;
    order = given;
    List<String> texts = new ArrayList<>();
    long[] integers = new long[column.values()];
    int other = -1;
    int others = 0;
    for (int code = 0; code < integers.length; code++) {
      texts.add(column.value(code));
      double number = Decimals.parse(column.value(code));
      integers[code] = (long) number;
      if ((integers[code] != number || Math.abs(number) > 1e15) && others++ == 0) {
        other = code;
      }
    }
    if (others > 0 && 2 * others < integers.length && !isDate(texts.get(other))) {
      throw notATime(other);
    }
    if (others == 0) {
      boolean plain = timeline != null && !timeline.isCalendar();
      texts = plain ? List.of() : PackedDates.unpack(integers);
    }
    stamps =
        texts.isEmpty()
            ? Arrays.stream(integers).mapToObj(Stamp::integer).toArray(Stamp[]::new)
            : dates(texts.stream().map(Times::dateText).toList(), notices);
    if (timeline != null && timeline.utcOffset() == 0 && isInOneNamedZone(texts)) {
      notices.add(
          "The times are taken as written, on the data's clock, whatever their zone's name.");
      Arrays.setAll(stamps, code -> stamps[code].withoutZone());
    }
  }

  /** One file may pack a date and its hour into one number, where another does not. */
  private static DateText dateText(String text) {
    return new DateText(
        text.length() >= 10 && Character.isDigit(text.charAt(4)) ? PackedDates.spell(text) : text);
  }

  /** A timeline at UTC may as well have come from times whose zone is not known. */
  private boolean isInOneNamedZone(List<String> texts) {
    return !texts.isEmpty()
        && stamps[0].offset() != Stamp.NO_ZONE
        && Arrays.stream(stamps).allMatch(stamp -> stamp.offset() == stamps[0].offset())
        && new DateText(texts.get(0)).hasNamedZone();
  }

  private Times(Table table, Column column, Times all) {
    this.table = table;
    this.column = column;
    takesOptions = all.takesOptions;
    order = all.order;
    Map<String, Stamp> byText = new HashMap<>();
    for (int code = 0; code < all.stamps.length; code++) {
      byText.put(all.column.value(code), all.stamps[code]);
    }
    stamps = new Stamp[column.values()];
    Arrays.setAll(stamps, code -> Objects.requireNonNull(byText.get(column.value(code))));
  }

  /** These times, read as before, in a selection of the table's rows. */
  public Times in(Table selection, Column selected) {
    return new Times(selection, selected, this);
  }

  /** Tests whether a row's time lies between two bounds, of which an empty one is open. */
  public IntPredicate between(String from, String to) {
    Period period = new Period(from, to, stamps[0].calendar());
    if (Arrays.stream(stamps).noneMatch(period::contains)) {
      throw new InputException(
          "%s has no row between --from and --to; its first row has the time %s. Widen them."
              .formatted(table.files(), Cells.quote(column.value(0))));
    }
    return row -> period.contains(stamps[column.code(row)]);
  }

  /** Whether a cell could be a time, right or mistyped, rather than words. */
  public static boolean resembles(String text) {
    long digits = text.chars().filter(Character::isDigit).count();
    return isDate(text)
        || Cells.isUncalculated(text)
        || (digits > 0 && text.chars().filter(Character::isLetter).count() <= 3);
  }

  /** Whether a text is a date, with separators or packed into one number such as 201803. */
  public static boolean isWrittenDate(String text) {
    return isDate(PackedDates.spell(text));
  }

  /** Whether a text is a date in any order. */
  public static boolean isDate(String text) {
    DateText date = new DateText(text);
    return date.read(DateOrder.DMY) != null
        || date.read(DateOrder.MDY) != null
        || date.read(DateOrder.YMD) != null;
  }

  private Stamp[] dates(List<DateText> dates, List<String> notices) {
    Map<DateOrder, Stamp[]> readings = new EnumMap<>(DateOrder.class);
    DateOrder closest = DateOrder.DMY;
    int fewest = Integer.MAX_VALUE;
    for (DateOrder candidate : order == null ? List.of(DateOrder.values()) : List.of(order)) {
      List<Stamp> read = new ArrayList<>();
      for (DateText date : dates) {
        Stamp stamp = date.read(candidate);
        if (stamp != null) {
          read.add(stamp);
        }
      }
      if (read.size() == dates.size()) {
        readings.put(candidate, read.toArray(Stamp[]::new));
      } else if (dates.size() - read.size() < fewest) {
        fewest = dates.size() - read.size();
        closest = candidate;
      }
    }
    if (readings.isEmpty()) {
      int code = 0;
      while (dates.get(code).read(closest) != null) {
        code++;
      }
      throw isDate(column.value(code)) ? wrongOrder(code, closest) : notATime(code);
    }
    boolean shortYears = dates.stream().anyMatch(DateText::hasShortYear);
    if (shortYears) {
      dropScattered(readings);
    }
    boolean inferred = order == null;
    Stamp[] result = agreed(readings);
    if (inferred && order != null && table.section(table.rows() - 1) > table.section(0)) {
      noteBorrowedOrder(dates, order, notices);
    }
    if (dates.get(0).isMonthAndShortNumber() && takesOptions && span(result) > 45 * result.length) {
      throw new InputException(
          "%s: %s may be a month or a day with no year. Write the year in full."
              .formatted(at(0), Cells.quote(column.value(0))));
    }
    if (shortYears) {
      notices.add(
          "Years of two digits are taken to lie from 1950 to 2049: %s is %s."
              .formatted(Cells.quote(column.value(0)), LocalDate.ofEpochDay(result[0].day())));
    }
    return result;
  }

  /** Names a file whose dates would fit another order too, if it were read alone. */
  private void noteBorrowedOrder(List<DateText> dates, DateOrder settled, List<String> notices) {
    DateOrder other = settled == DateOrder.DMY ? DateOrder.MDY : DateOrder.DMY;
    Stamp[] theirs = dates.stream().map(date -> date.read(other)).toArray(Stamp[]::new);
    Stamp[] ours = dates.stream().map(date -> date.read(settled)).toArray(Stamp[]::new);
    Map<Integer, Integer> firstDoubt = new TreeMap<>();
    BitSet proven = new BitSet();
    for (int row = 0; row < table.rows(); row++) {
      int code = column.code(row);
      if (theirs[code] == null) {
        proven.set(table.section(row));
      } else if (theirs[code].day() != ours[code].day()) {
        firstDoubt.putIfAbsent(table.section(row), row);
      }
    }
    firstDoubt.keySet().removeIf(proven::get);
    for (int row : firstDoubt.values().stream().limit(1).toList()) {
      notices.add(
          "%s: %s is read as %s, in the order that other files show."
              .formatted(
                  table.at(row, column),
                  Cells.quote(column.text(row)),
                  LocalDate.ofEpochDay(ours[column.code(row)].day())));
    }
  }

  /** Days mistaken for years, or years for days, scatter a series over decades. */
  private static void dropScattered(Map<DateOrder, Stamp[]> readings) {
    Stamp[] yearFirst = readings.get(DateOrder.YMD);
    if (yearFirst != null && readings.size() > 1 && yearFirst.length > 12) {
      long others = span(readings.values().iterator().next());
      if (span(yearFirst) > 3 * others) {
        readings.remove(DateOrder.YMD);
      } else if (others > 3 * span(yearFirst)) {
        readings.keySet().retainAll(List.of(DateOrder.YMD));
      }
    }
  }

  private static long span(Stamp[] stamps) {
    var days = Arrays.stream(stamps).mapToLong(Stamp::day).summaryStatistics();
    return days.getMax() - days.getMin();
  }

  private Stamp[] agreed(Map<DateOrder, Stamp[]> readings) {
    DateOrder first = readings.keySet().iterator().next();
    Stamp[] result = Objects.requireNonNull(readings.get(first));
    for (Stamp[] other : readings.values()) {
      for (int code = 0; code < result.length; code++) {
        if (other[code].day() != result[code].day()) {
          throw ambiguous(code, readings);
        }
      }
    }
    order = readings.size() == 1 ? first : null;
    return result;
  }

  private InputException ambiguous(int code, Map<DateOrder, Stamp[]> readings) {
    List<String> choices = new ArrayList<>();
    readings.forEach(
        (candidate, read) ->
            choices.add(option(candidate) + " for " + LocalDate.ofEpochDay(read[code].day())));
    return new InputException(
        "%s: the date %s is ambiguous, and no other settles the order of day and month. Give %s."
            .formatted(
                at(code),
                Cells.quote(column.value(code)),
                takesOptions ? String.join(", or ", choices) : "dates such as 2018-03-01"));
  }

  private InputException wrongOrder(int code, DateOrder expected) {
    return new InputException(
        "%s: %s is no date under %s, which %s. Write all dates in one order."
            .formatted(
                at(code),
                Cells.quote(column.value(code)),
                option(expected),
                order == null ? "most rows follow" : "is in force"));
  }

  private InputException notATime(int code) {
    return new InputException(
        "%s: %s. Write a date such as 2018-03-01 or a whole number, or name another column with --time."
            .formatted(
                at(code),
                column.value(code).isEmpty()
                    ? "the time is empty"
                    : Cells.quote(column.value(code)) + " is not a time"));
  }

  private static String option(DateOrder order) {
    return "--date-order " + order.name().toLowerCase(Locale.ROOT);
  }

  /** The order that was given or that the dates showed; null if none was needed. */
  public @Nullable DateOrder order() {
    return order;
  }

  private int[] indices(Timeline timeline) {
    int[] byCode = new int[stamps.length];
    for (int code = 0; code < byCode.length; code++) {
      byCode[code] = timeline.locate(stamps[code]);
      if (byCode[code] < 0) {
        throw new InputException(at(code) + ": " + timeline.misses(column.value(code)));
      }
    }
    int[] rows = new int[column.rows()];
    Arrays.setAll(rows, row -> byCode[column.code(row)]);
    return rows;
  }

  /** A row's time in seconds since 1970, as written; for plain integers, as if they were days. */
  public long seconds(int row) {
    return stamps[column.code(row)].withoutZone().seconds(0);
  }

  /** Whether any time states its zone. */
  public boolean hasZones() {
    return Arrays.stream(stamps).anyMatch(stamp -> stamp.offset() != Stamp.NO_ZONE);
  }

  /** Where the first time with no zone is, and its text; empty if all have one. */
  public String firstWithoutZone() {
    for (int code = 0; code < stamps.length; code++) {
      if (stamps[code].offset() == Stamp.NO_ZONE) {
        return at(code) + ": " + Cells.quote(column.value(code));
      }
    }
    return "";
  }

  Table table() {
    return table;
  }

  Stamp[] stamps() {
    return stamps;
  }

  Column column() {
    return column;
  }

  /** The file, first row and column of a code, to start a message. */
  String at(int code) {
    return table.at(column.firstRow(code), column);
  }
}
