package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Column;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.time.TimePart;
import org.dynglg.io.time.Times;

/**
 * The columns that are not modelled, but say what a row measures, in what unit, over what period,
 * on what clock, and whether it is valid. Responses that differ in these are not one series.
 */
final class RowMarks {
  /** What a column says of its rows. */
  enum Kind {
    /** What is measured, surely enough that rows which differ in it are never combined. */
    QUANTITY,
    /** The unit, or a code for what is measured. */
    MEANING,
    PERIOD,
    END,
    ZONE,
    FLAG
  }

  private record Mark(String name, Kind kind) {}

  private static final Pattern QUANTITY =
      Pattern.compile("parameter(name)?|(air)?pollutant|element|datatype|variable");
  private static final Pattern MEANING =
      Pattern.compile(
          "(reporting|result|value|measurement)?units?(ofmeasure(ment)?|code|name)?|uom|einheit"
              + "|unidad(es)?|unit[e\u00e9]|.*(parameter|pollutant|element)(code|cd|desc|id|name)"
              + "|parmcd|component|komponente|species|analyte|characteristicname|magnitud"
              + "|contaminante|inquinante|polluant|statistic|statcd");
  private static final Pattern PERIOD =
      Pattern.compile(
          "(sample)?duration(code|description)?|agg(regation)?(type|period|level)?"
              + "|(averaging|avg)(time|period|interval)|(time|temporal)?resolution|timestep|frequency");
  private static final Pattern END =
      Pattern.compile("(date|datetime|time|messdatum)?(end|ende|to)(date|datetime|time)?");

  /** A cell such as hour, daily, 24 HOUR, 1h or PT1H. */
  private static final Pattern PERIOD_CELL =
      Pattern.compile(
          "(?i)(\\d+[ -]?)?(hours?|days?|weeks?|months?|years?|hourly|daily|weekly|monthly|annual)"
              + "( (mean|average|avg))?|\\d+ ?(h|hr|d|min)|pt?\\d+[mhd]");

  private final Slots slots;
  private final Map<Integer, Mark> marks = new LinkedHashMap<>();

  RowMarks(Slots slots) {
    this.slots = slots;
  }

  /** Such columns of a layout, by their names or else by their first cells. */
  static Map<Integer, Kind> find(Layout layout, Set<Integer> taken, ReadOptions options) {
    Map<Integer, Kind> kinds = new TreeMap<>();
    List<String> names = layout.header().names();
    for (int i = 0; i < names.size(); i++) {
      if (taken.contains(i) || names.get(i).isEmpty()) {
        continue;
      }
      String name = names.get(i);
      String key = Cells.key(name);
      List<String> cells = layout.sample(i).stream().filter(c -> !c.isEmpty()).distinct().toList();
      boolean words = !cells.isEmpty() && cells.stream().noneMatch(Numbers::isNumber);
      if (saysWhatIsMeasured(name)) {
        kinds.put(i, QUANTITY.matcher(key).matches() ? Kind.QUANTITY : Kind.MEANING);
      } else if (options.isCovariate(name)) {
        continue;
      } else if ((PERIOD.matcher(key).matches() && (words || cells.size() <= 2))
          || (words && cells.stream().allMatch(cell -> PERIOD_CELL.matcher(cell).matches()))) {
        kinds.put(i, Kind.PERIOD);
      } else if (END.matcher(key).matches() && TimeKeys.holdsDates(layout.sample(i))) {
        kinds.put(i, Kind.END);
      } else if (TimePart.named(name) == TimePart.ZONE
          || (words && TimePart.suggested(name) == TimePart.ZONE && TimePart.ZONE.fits(cells))) {
        kinds.put(i, Kind.ZONE);
      } else if (Flags.isFlag(name, options.response)
          || Flags.speakOfValidity(name, cells)
          // Words that are spread over columns as the response is are about it.
          || (words && !layout.isWritten(i) && layout.source(layout.slices().get(0), i) >= 0)) {
        kinds.put(i, Kind.FLAG);
      }
    }
    return kinds;
  }

  static boolean saysWhatIsMeasured(String name) {
    String key = Cells.key(name);
    return QUANTITY.matcher(key).matches() || MEANING.matcher(key).matches();
  }

  /** Takes note of a column, and gives its place among the {@link Slots}. */
  int add(String name, Kind kind) {
    int slot = slots.mark(Cells.key(name));
    marks.putIfAbsent(slot, new Mark(name, kind));
    return slot;
  }

  /** Advice to choose between two readings by a column in which they differ; else empty. */
  String choice(Readings readings, int one, int other) {
    for (Map.Entry<Integer, Mark> mark : marks.entrySet()) {
      Column column = readings.table().column(mark.getKey());
      Kind kind = mark.getValue().kind;
      if (kind.compareTo(Kind.PERIOD) <= 0 && !column.text(one).equals(column.text(other))) {
        return "--where " + Cells.quote(mark.getValue().name + "=" + commonest(readings, column));
      }
    }
    return "";
  }

  /** The name of a column of this kind in which two readings differ; else empty. */
  String differing(Kind kind, Readings readings, int one, int other) {
    for (Map.Entry<Integer, Mark> mark : marks.entrySet()) {
      Column column = readings.table().column(mark.getKey());
      if (mark.getValue().kind == kind && !column.text(one).equals(column.text(other))) {
        return mark.getValue().name;
      }
    }
    return "";
  }

  /**
   * Warns of responses that differ in what they mean, and refuses to combine different quantities.
   *
   * @param withinDays whether the steps are shorter than a day, so that zones matter
   * @return whether the responses were found to mix periods
   */
  boolean check(
      Readings readings, Times times, boolean withinDays, ReadOptions options, Notes notes) {
    boolean periods = false;
    for (Map.Entry<Integer, Mark> entry : marks.entrySet()) {
      Mark mark = entry.getValue();
      Column column = readings.table().column(entry.getKey());
      String subject = "%s, column %s".formatted(readings.table().files(), Cells.quote(mark.name));
      if (mark.kind == Kind.END) {
        continue;
      }
      Map<String, Integer> counts = counts(readings, column);
      List<String> values = new ArrayList<>(counts.keySet());
      values.remove("");
      if (mark.kind == Kind.FLAG) {
        Flags.check(subject, mark.name, counts, notes);
      } else if (mark.kind == Kind.ZONE && values.size() > 1) {
        if (withinDays
            && !times.hasZones()
            && readings.timeColumns().stream().noneMatch(TimeKeys::isUtc)) {
          notes.warn(
              "%s mixes %s, but all times are taken as on one clock. If they are on these, give %s.",
              subject, Names.some(values), timeWith(readings, mark.name));
        }
      } else if (values.size() > 1) {
        String message =
            "%s: the responses mix %s. Choose the rows to use, as with --where %s."
                .formatted(
                    subject,
                    Names.some(values),
                    Cells.quote(mark.name + "=" + commonest(readings, column)));
        if (options.aggregate != null && mark.kind == Kind.QUANTITY) {
          throw new InputException(message);
        }
        notes.warnings().add(message);
        periods |= mark.kind == Kind.PERIOD;
      }
    }
    for (Map.Entry<Integer, Mark> entry : marks.entrySet()) {
      if (!periods && entry.getValue().kind == Kind.END) {
        periods =
            Periods.checkEnds(readings, times, readings.table().column(entry.getKey()), notes);
      }
    }
    return periods;
  }

  /** The option that adds a column to those of the time. */
  static String timeWith(Readings readings, String name) {
    return "--time " + Cells.quote(String.join(",", readings.timeColumns()) + "," + name);
  }

  /** The number of responses under each value, whatever its letter case. */
  private static Map<String, Integer> counts(Readings readings, Column column) {
    int[] byCode = new int[column.values()];
    for (int reading = 0; reading < readings.response().length; reading++) {
      byCode[column.code(reading)] += Double.isNaN(readings.response()[reading]) ? 0 : 1;
    }
    Names values = Names.of(column, byCode);
    Map<String, Integer> counts = new TreeMap<>();
    for (int code = 0; code < byCode.length; code++) {
      if (byCode[code] > 0) {
        counts.merge(
            values.list().get(values.indexOf(column.value(code))), byCode[code], Integer::sum);
      }
    }
    return counts;
  }

  private static String commonest(Readings readings, Column column) {
    Map<String, Integer> counts = counts(readings, column);
    return counts.isEmpty()
        ? "VALUE"
        : Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
