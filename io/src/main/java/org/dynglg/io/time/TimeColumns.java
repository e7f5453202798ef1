package org.dynglg.io.time;

import static org.dynglg.io.time.TimePart.CLOCK;
import static org.dynglg.io.time.TimePart.DATE;
import static org.dynglg.io.time.TimePart.DAY;
import static org.dynglg.io.time.TimePart.DAY_OF_YEAR;
import static org.dynglg.io.time.TimePart.HALF_DAY;
import static org.dynglg.io.time.TimePart.MINUTE;
import static org.dynglg.io.time.TimePart.MONTH;
import static org.dynglg.io.time.TimePart.QUARTER;
import static org.dynglg.io.time.TimePart.SECOND;
import static org.dynglg.io.time.TimePart.WEEK;
import static org.dynglg.io.time.TimePart.YEAR;
import static org.dynglg.io.time.TimePart.ZONE;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Joins the columns that a time is spread over into one. Each column is either used, or shown to
 * say nothing that the others do not, or refused.
 */
public final class TimeColumns {
  /** How many of a column's values are looked at to tell what it holds. */
  private static final int GLANCE = 30;

  private final Table table;
  private final Column site;
  private final boolean daily;
  private final Notes notes;
  private final String name;
  private final Map<TimePart, Column> parts = new EnumMap<>(TimePart.class);
  private final List<Column> unused;

  private TimeColumns(Table table, List<Column> columns, Column site, boolean daily, Notes notes) {
    this.table = table;
    this.site = site;
    this.daily = daily;
    this.notes = notes;
    name = columns.stream().map(Column::name).collect(Collectors.joining(","));
    unused = new ArrayList<>(columns);
  }

  /**
   * The time of each row, as one text.
   *
   * @param daily whether times of day that cannot be read may be left out
   */
  public static Column join(
      Table table, List<Column> columns, Column site, boolean daily, Notes notes) {
    return columns.size() == 1
        ? columns.get(0)
        : new TimeColumns(table, columns, site, daily, notes).join();
  }

  private Column join() {
    assign();
    Column time = parts.containsKey(DATE) ? fromDate() : fromYear();
    if (glance(time).stream().anyMatch(text -> !new DateText(text).lacksDay())) {
      time = withZone(withClock(time));
    }
    for (Column column : unused) {
      requireRedundant(column, time);
    }
    return time.renamed(name);
  }

  /** Gives each column a part: by its cells if they tell, else by its name, else by its place. */
  private void assign() {
    List<Column> open = new ArrayList<>(unused);
    List<Column> dates = open.stream().filter(TimeColumns::holdsDates).toList();
    // Of a date and a date with its clock, the second says more.
    dates.stream()
        .reduce((a, b) -> b.values() > a.values() ? b : a)
        .ifPresent(column -> parts.put(DATE, column));
    open.removeAll(dates);
    for (Column column : List.copyOf(open)) {
      TimePart part = shown(column);
      part = part == null ? TimePart.suggested(column.name()) : part;
      // Both are written mm.
      boolean minute = part == MONTH && parts.containsKey(CLOCK) && column.name().length() <= 2;
      part = minute && (parts.containsKey(MONTH) || parts.containsKey(DATE)) ? MINUTE : part;
      if (part != null) {
        parts.putIfAbsent(part, column);
        open.remove(column);
      }
    }
    for (Column column : open) {
      TimePart part = nextPart();
      if (part != null) {
        parts.put(part, column);
      }
      if (part == MONTH && !parts.containsKey(DAY) && column.equals(open.get(open.size() - 1))) {
        notes.notice("Column %s is taken as the month.", Cells.quote(column.name()));
      }
    }
  }

  private static List<String> glance(Column column) {
    return IntStream.range(0, Math.min(GLANCE, column.values()))
        .mapToObj(column::value)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private static boolean holdsDates(Column column) {
    List<String> texts = glance(column);
    if (TimePart.named(column.name()) == CLOCK && CLOCK.fits(texts)) {
      return false;
    }
    return 2 * texts.stream().filter(Times::isWrittenDate).count() > texts.size();
  }

  private static @Nullable TimePart shown(Column column) {
    List<String> texts = glance(column);
    if (HALF_DAY.fits(texts)) {
      return HALF_DAY;
    }
    if (ZONE.fits(texts) && texts.stream().anyMatch(text -> text.matches("\\D.*"))) {
      return ZONE;
    }
    boolean colons = texts.stream().anyMatch(text -> text.matches("\\d\\d?:\\d\\d.*"));
    return colons && TimePart.suggested(column.name()) != ZONE ? CLOCK : null;
  }

  /** The coarsest part that is still lacking. */
  private @Nullable TimePart nextPart() {
    List<TimePart> order = List.of(YEAR, MONTH, DAY, CLOCK, MINUTE, SECOND);
    Column date = parts.get(DATE);
    if (date != null) {
      order = order.subList(lacksDay(date) ? 2 : 3, order.size());
    } else if (parts.containsKey(DAY_OF_YEAR) || parts.containsKey(WEEK)) {
      order = List.of(YEAR, CLOCK, MINUTE, SECOND);
    }
    return order.stream().filter(part -> !parts.containsKey(part)).findFirst().orElse(null);
  }

  private static boolean lacksDay(Column date) {
    return glance(date).stream().allMatch(t -> new DateText(PackedDates.spell(t)).lacksDay());
  }

  /** A part's column, which is then used. */
  private Column take(TimePart part) {
    Column column = Objects.requireNonNull(parts.get(part));
    unused.remove(column);
    return column;
  }

  private Column append(Column time, Column part, BinaryOperator<String> how) {
    return Column.combine(
        name, List.of(time, part), row -> how.apply(time.text(row), part.text(row)));
  }

  /** Appends a part of a date. An empty one makes the whole no date. */
  private Column append(Column time, TimePart part, UnaryOperator<String> spelling) {
    return append(
        time,
        take(part),
        (start, cell) ->
            start + "-" + (cell.isEmpty() ? "?" : spelling.apply(TimePart.whole(cell))));
  }

  private Column fromDate() {
    Column date = take(DATE).map(PackedDates::spell);
    return parts.containsKey(DAY) && lacksDay(date)
        ? append(date.map(TimeColumns::yearAndMonth), DAY, day -> day)
        : date;
  }

  private static String yearAndMonth(String text) {
    Stamp stamp = new DateText(text).read(DateOrder.YMD);
    return stamp == null ? text : LocalDate.ofEpochDay(stamp.day()).toString().substring(0, 7);
  }

  private Column fromYear() {
    if (!parts.containsKey(YEAR)) {
      throw new InputException(
          "%s: columns %s hold no date and no year. Add its column to --time."
              .formatted(table.files(), Cells.quote(name)));
    }
    Column year = take(YEAR).map(TimePart::whole);
    if (TimePart.suggested(year.name()) == YEAR && !year.has(text -> !text.matches("\\d\\d"))) {
      notes.notice("Years of two digits are taken to lie from 1950 to 2049.");
      year = year.map(text -> Integer.toString(DateText.fullYear(Integer.parseInt(text))));
    }
    if (parts.containsKey(MONTH) && parts.containsKey(DAY) && !parts.containsKey(DAY_OF_YEAR)) {
      return append(append(year, MONTH, month -> month), DAY, day -> day);
    }
    if (parts.containsKey(DAY_OF_YEAR) || (parts.containsKey(DAY) && !parts.containsKey(WEEK))) {
      TimePart days = parts.containsKey(DAY_OF_YEAR) ? DAY_OF_YEAR : DAY;
      return append(year, days, day -> "0".repeat(Math.max(0, 3 - day.length())) + day);
    }
    if (parts.containsKey(WEEK)) {
      return append(year, WEEK, week -> week.matches("\\d+") ? "W" + week : week);
    }
    if (parts.containsKey(MONTH)) {
      return append(year, MONTH, month -> month);
    }
    return parts.containsKey(QUARTER)
        ? append(year, QUARTER, quarter -> quarter.matches("\\d") ? "Q" + quarter : quarter)
        : year;
  }

  private Column withClock(Column day) {
    Column column = parts.get(CLOCK);
    Column date = day.map(text -> text.replaceFirst("[ T]00?:00(:00)?$", ""));
    if (column == null || date.has(text -> text.indexOf(':') >= 0)) {
      return day;
    }
    List<String> clocks = Clocks.read(column.texts());
    int bad = clocks.indexOf(Clocks.NONE);
    if (bad >= 0) {
      // A column called "time" may only count the days, or say "morning".
      if (daily) {
        unused.remove(column);
        return day;
      }
      if (conflict(column, day) < 0) {
        return day;
      }
      throw new InputException(
          "%s: %s is not a time of day. Write it like 13:00, 1300 or 13, or leave the column out of --time."
              .formatted(table.at(column.firstRow(bad), column), Cells.quote(column.value(bad))));
    }
    if (clocks.contains("") && conflict(column, day) >= 0) {
      notes.warn(
          "%s: the time of day is empty, and is taken as 00:00.",
          table.at(column.firstRow(clocks.indexOf("")), column));
    }
    Column clock = Column.combine(name, List.of(take(CLOCK)), row -> clocks.get(column.code(row)));
    if (parts.containsKey(MINUTE) && !clock.has(text -> !text.matches("\\d+:00(\\D[^:]*)?|"))) {
      clock = append(clock, take(MINUTE), (c, minute) -> c.replace(":00", ":" + twoDigits(minute)));
    }
    if (parts.containsKey(SECOND) && !clock.has(text -> !text.matches("\\d+:\\d+"))) {
      clock = append(clock, take(SECOND), (c, second) -> c + ":" + twoDigits(second));
    }
    if (parts.containsKey(HALF_DAY)) {
      clock = append(clock, take(HALF_DAY), (c, half) -> c + " " + half);
    }
    return append(date, clock, (start, c) -> (start + " " + c).strip());
  }

  private static String twoDigits(String cell) {
    String number = TimePart.whole(cell);
    return number.isEmpty() ? "?" : number.length() == 1 ? "0" + number : number;
  }

  private Column withZone(Column time) {
    Column zones = parts.get(ZONE);
    if (zones == null || !ZONE.fits(zones.texts())) {
      return time;
    }
    return append(
        time,
        take(ZONE),
        (text, zone) -> {
          // A date has no zone, and a time that states its own keeps it.
          DateText date = new DateText(text);
          boolean open = date.hasClock() && !date.hasZone() && !zone.isEmpty();
          return open ? text + " " + Zones.suffix(zone) : text;
        });
  }

  /**
   * The first row whose value differs from that of an earlier row with the same site and time, or
   * -1. A zone matters even if only the sites differ in it.
   */
  private int conflict(Column column, Column times) {
    boolean zone = column.equals(parts.get(ZONE)) && times.has(text -> text.indexOf(':') >= 0);
    Column time = zone ? times : append(times, site, (text, own) -> text + " " + own);
    int[] firstRow = new int[time.values()];
    Arrays.fill(firstRow, -1);
    for (int row = 0; row < time.rows(); row++) {
      int first = firstRow[time.code(row)];
      if (first < 0) {
        firstRow[time.code(row)] = row;
      } else if (column.code(row) != column.code(first)
          && !column.text(row).equals(column.text(first))) {
        return row;
      }
    }
    return -1;
  }

  private void requireRedundant(Column column, Column time) {
    int row = conflict(column, time);
    if (row >= 0 && time.text(row).matches("\\d{5}")) {
      throw new InputException(
          "%s: %s needs a date, and %s is none. If that is a spreadsheet's number for one, format its column as dates."
              .formatted(table.at(row, column), Cells.quote(column.text(row)), time.text(row)));
    }
    if (row >= 0) {
      throw new InputException(
          "%s: %s cannot be made part of the time %s, yet differs between rows with that time. Write the times like 2018-03-01 13:00 +01:00, or leave the column out of --time."
              .formatted(
                  table.at(row, column),
                  Cells.quote(column.text(row)),
                  Cells.quote(time.text(row))));
    }
    notes.notice(
        "Column %s is not used for the time, as it tells no rows of a site apart.",
        Cells.quote(column.name()));
  }
}
