package org.dynglg.io.time;

import java.util.List;
import java.util.regex.Pattern;
import org.dynglg.io.table.Cells;
import org.jspecify.annotations.Nullable;

/** What one column may say of a time, and the names that it goes by. */
public enum TimePart {
  /** A date, perhaps with a time of day, which is known by its cells and not by a name. */
  DATE("", ""),
  ZONE("tz tzcd tzone timezone zeitzone utcoffset gmtoffset offsetutc", "zone offset"),
  YEAR("year yr yyyy yy jjjj jahr ano a\u00f1o anio annee ann\u00e9e anno jaar isoyear", "y"),
  QUARTER("quarter qtr quartal trimestre", "q"),
  MONTH("month mon mo mth mes m\u00eas monat mois mese maand monthofyear", "m mm"),
  WEEK("week wk ww woy weekofyear isoweek epiweek kw woche semana semaine settimana", "w"),
  DAY_OF_YEAR("doy dayofyear yday jday julian julianday", "ddd"),
  DAY("day dy dia d\u00eda tag jour giorno dag dayofmonth", "d dd tt dom"),
  CLOCK(
      "hour hr hh hhmm hrmn hourofday stunde hora heure ora uur time timeofday uhrzeit zeit tijd",
      "h hours clock"),
  MINUTE("minute minutes min mi minuto", "mn"),
  SECOND("second seconds sec ss sekunde", "s"),
  HALF_DAY("ampm", "meridiem");

  /** Words that do not change what a name means: "Hora UTC" and "week number". */
  private static final String QUALIFIERS = "(utc|gmt|local|lst|lt|mez|cet|number|num|nr|no)$";

  private final List<String> names;
  private final List<String> hints;

  TimePart(String names, String hints) {
    this.names = List.of(names.split(" "));
    this.hints = List.of(hints.split(" "));
  }

  /** The part that a name stands for, surely enough for a column that no option names; or null. */
  public static @Nullable TimePart named(String name) {
    String key = Cells.key(name);
    String bare = key.replaceFirst("(?<=...)" + QUALIFIERS, "").replaceFirst("^(utc|local)", "");
    for (TimePart part : values()) {
      if (part != DATE && (part.names.contains(key) || part.names.contains(bare))) {
        return part;
      }
    }
    return null;
  }

  /** The part that a name, or a word in it, suggests for a column known to be of time; or null. */
  public static @Nullable TimePart suggested(String name) {
    TimePart named = named(name);
    List<String> words = Cells.words(name);
    TimePart found = named;
    for (TimePart part : values()) {
      boolean fits =
          words.stream().anyMatch(part.names::contains)
              || words.stream()
                  .anyMatch(w -> part.hints.contains(w) && (w.length() > 1 || words.size() == 1));
      found = found == null && part != DATE && fits ? part : found;
    }
    return found;
  }

  /** Whether most cells can be this part. The others may be a row of units or a footer. */
  public boolean mostlyFits(List<String> cells) {
    List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    List<String> likely = filled.stream().filter(c -> this != CLOCK || c.matches("\\d.*")).toList();
    long fitting =
        this == CLOCK
            ? (fits(likely) ? likely.size() : 0)
            : likely.stream().filter(cell -> fits(List.of(cell))).count();
    return 2 * fitting > filled.size();
  }

  /** Whether all cells that are not empty can be this part. */
  public boolean fits(List<String> cells) {
    List<String> filled =
        cells.stream().filter(cell -> !cell.isEmpty()).map(TimePart::whole).toList();
    return !filled.isEmpty()
        && switch (this) {
          case DATE -> filled.stream().allMatch(Times::isWrittenDate);
          case ZONE -> filled.stream().allMatch(cell -> Zones.suffix(cell) != null);
          case YEAR -> allMatch(filled, "\\d\\d|\\d{4}");
          case QUARTER -> allMatch(filled, "[Qq]?[1-4]");
          case MONTH -> filled.stream().allMatch(cell -> Times.isDate("2000-" + cell + "-01"));
          case WEEK -> allMatch(filled, "[Ww]?[0-5]?\\d");
          case DAY, DAY_OF_YEAR -> allMatch(filled, "[0-3]?\\d?\\d");
          case CLOCK -> !Clocks.read(filled).contains(Clocks.NONE);
          case MINUTE, SECOND -> allMatch(filled, "[0-5]?\\d");
          case HALF_DAY -> allMatch(filled, "(?i)[ap]\\.?m\\.?");
        };
  }

  private static boolean allMatch(List<String> cells, String pattern) {
    return cells.stream().allMatch(Pattern.compile(pattern).asMatchPredicate());
  }

  /** A whole number without the .0 that some programs give it. */
  static String whole(String cell) {
    return cell.endsWith(".0") ? cell.substring(0, cell.length() - 2) : cell;
  }
}
