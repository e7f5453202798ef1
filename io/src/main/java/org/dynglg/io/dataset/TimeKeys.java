package org.dynglg.io.dataset;

import static org.dynglg.io.time.TimePart.CLOCK;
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

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;
import org.dynglg.io.time.TimePart;
import org.dynglg.io.time.Times;
import org.jspecify.annotations.Nullable;

/** The columns that say when a row is about: the usual ones, with all that complete them. */
final class TimeKeys {
  /** The ways to divide a year, the finest first. */
  private static final List<List<TimePart>> CALENDARS =
      List.of(
          List.of(MONTH, DAY),
          List.of(DAY_OF_YEAR),
          List.of(WEEK),
          List.of(DAY),
          List.of(MONTH),
          List.of(QUARTER),
          List.of());

  /** How many of a column's first cells show what it holds. */
  private static final int GLANCE = 30;

  private final Header header;
  private final IntFunction<List<String>> sample;
  private final Map<TimePart, Integer> parts = new EnumMap<>(TimePart.class);

  private TimeKeys(Header header, IntFunction<List<String>> sample) {
    this.header = header;
    this.sample = column -> sample.apply(column).stream().limit(GLANCE).toList();
  }

  /**
   * The columns that the option names or, if it names none, those guessed. May be empty.
   *
   * @param sample a column's first cells
   */
  static List<Integer> choose(
      Header header, List<String> given, Set<Integer> taken, IntFunction<List<String>> sample) {
    return given.isEmpty()
        ? new TimeKeys(header, sample).guess(taken)
        : Keys.choose(header, given, "--time", UsualNames.TIME, taken);
  }

  static boolean holdsDates(List<String> cells) {
    List<String> first = cells.stream().limit(GLANCE).toList();
    return 2 * first.stream().filter(Times::isWrittenDate).count() > first.size();
  }

  private List<Integer> guess(Set<Integer> taken) {
    List<Integer> time = new ArrayList<>(UsualNames.TIME.guess(header, taken));
    boolean dated = !time.isEmpty() && holdsDates(sample.apply(time.get(0)));
    findParts(taken, time.isEmpty() ? "" : header.keys().get(time.get(0)));
    // A column called "time" that is no clock counts the times, and needs no other.
    boolean inParts =
        time.stream().allMatch(parts::containsValue)
            && (!time.equals(columns(List.of(CLOCK))) || time.isEmpty() || hasColons(time));
    if (!dated && inParts && parts.containsKey(YEAR)) {
      List<TimePart> calendar =
          CALENDARS.stream().filter(parts.keySet()::containsAll).findFirst().orElseThrow();
      time = new ArrayList<>(columns(List.of(YEAR)));
      time.addAll(columns(calendar));
      dated = calendar.contains(DAY) || calendar.contains(DAY_OF_YEAR);
    }
    if (dated && time.stream().noneMatch(this::isClockColumn) && !hasOwnClock(time.get(0))) {
      time.addAll(columns(List.of(CLOCK)));
    }
    if (dated && time.stream().anyMatch(this::isClockColumn)) {
      time.addAll(
          hasColons(time) ? columns(List.of(HALF_DAY)) : columns(List.of(MINUTE, HALF_DAY)));
      time.addAll(
          time.containsAll(columns(List.of(MINUTE))) && parts.containsKey(MINUTE)
              ? columns(List.of(SECOND))
              : List.of());
    }
    boolean clocked = hasColons(time) || time.stream().anyMatch(this::isClockColumn);
    if (dated && clocked && time.stream().noneMatch(i -> isUtc(header.keys().get(i)))) {
      time.addAll(columns(List.of(ZONE)));
    }
    return time;
  }

  /** The columns whose names and first cells make them parts of a time. */
  private void findParts(Set<Integer> taken, String usualKey) {
    for (int i = 0; i < header.names().size(); i++) {
      TimePart part = taken.contains(i) ? null : part(i);
      if (part != null && part.mostlyFits(sample.apply(i))) {
        Integer earlier = parts.putIfAbsent(part, i);
        // Of a local clock and one at UTC, the date's own.
        if (earlier != null && isUtc(header.keys().get(earlier)) != isUtc(usualKey)) {
          parts.put(part, i);
        }
      }
    }
  }

  private @Nullable TimePart part(int column) {
    String key = header.keys().get(column);
    List<String> keys = header.keys();
    if (key.matches("mm|dd|tt") && keys.stream().anyMatch(k -> k.matches("yy|yyyy|jjjj"))) {
      return !key.equals("mm") ? DAY : keys.indexOf(key) == column ? MONTH : MINUTE;
    }
    // In an English header these are a minimum, a label and a diameter.
    if ((key.equals("min") && keys.contains("max"))
        || (key.matches("tag|dia") && keys.contains("year"))) {
      return null;
    }
    TimePart part = TimePart.named(header.names().get(column));
    // A region may only say where the site is, whose clock may keep standard time or UTC.
    return part == ZONE && sample.apply(column).stream().anyMatch(cell -> cell.contains("/"))
        ? null
        : part;
  }

  private List<Integer> columns(List<TimePart> wanted) {
    return wanted.stream().map(parts::get).filter(Objects::nonNull).toList();
  }

  private boolean isClockColumn(int column) {
    return TimePart.named(header.names().get(column)) == CLOCK && !holdsDates(sample.apply(column));
  }

  private boolean hasColons(List<Integer> columns) {
    return columns.stream().flatMap(i -> sample.apply(i).stream()).anyMatch(c -> c.contains(":"));
  }

  /** A date that a program wrote with the time 00:00 has none. */
  private boolean hasOwnClock(int column) {
    return sample.apply(column).stream()
        .anyMatch(
            cell ->
                cell.matches("\\d{10,}")
                    || (cell.contains(":") && !cell.matches(".*[ T]00?:00(:00)?")));
  }

  static boolean isUtc(String name) {
    return Cells.key(name).matches(".*(utc|gmt).*");
  }
}
