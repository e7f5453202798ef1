package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Spread.Entry;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;
import org.dynglg.io.time.TimePart;
import org.dynglg.io.time.Times;
import org.jspecify.annotations.Nullable;

/** Names of columns that are times, or parts of one: 2018-03-01, y.1, Jan, H01 or 13:00. */
final class TimeLabels {
  /** Fewer numbered columns, such as pm10 and pm25, are no series. */
  private static final int FEWEST = 3;

  /** What programs put before a name that would start with a digit, and a bare index. */
  private static final Set<String> PREFIXES = Set.of("", "x", "t");

  private TimeLabels() {}

  /**
   * The part of a time that a spread's labels give, or null if they are no times. Whole times count
   * as {@link TimePart#DATE}.
   *
   * @param hasTime whether other columns say something of the time
   */
  static @Nullable TimePart part(Spread spread, boolean hasTime) {
    List<String> labels = spread.labels().stream().map(TimeLabels::spell).toList();
    if (labels.size() >= 2 && labels.stream().allMatch(Times::isWrittenDate)) {
      return TimePart.DATE;
    }
    if (labels.size() < FEWEST || !labels.stream().allMatch(TimeLabels::isLabel)) {
      return null;
    }
    if (!labels.stream().allMatch(label -> label.matches("\\d+"))) {
      boolean clocks = TimePart.CLOCK.fits(labels);
      return clocks ? TimePart.CLOCK : TimePart.MONTH.fits(labels) ? TimePart.MONTH : null;
    }
    if (!hasTime) {
      return TimePart.DATE;
    }
    TimePart named = TimePart.suggested(spread.response());
    if (named != null || !isEvenlySpaced(labels)) {
      return named;
    }
    return switch (labels.size()) {
      case 12 -> TimePart.MONTH;
      case 24 -> TimePart.CLOCK;
      case 28, 29, 30, 31 -> TimePart.DAY;
      case 52, 53 -> TimePart.WEEK;
      case 365, 366 -> TimePart.DAY_OF_YEAR;
      default -> null;
    };
  }

  private static boolean isEvenlySpaced(List<String> labels) {
    double[] values = labels.stream().mapToDouble(Double::parseDouble).sorted().toArray();
    return values[values.length - 1] - values[0] == (values.length - 1) * (values[1] - values[0]);
  }

  /** A name for the column that the labels become, by which its part is known again. */
  static String columnName(TimePart part) {
    return switch (part) {
      case DATE -> "time";
      case CLOCK -> "hour";
      default -> part.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    };
  }

  /** A label with the colons that R turns into points when it makes a name of it. */
  static String spell(String label) {
    return label
        .replaceFirst("^(\\d{4}\\.\\d\\d\\.\\d\\d)[.T](\\d\\d)\\.(\\d\\d)(\\.00)?Z?$", "$1 $2:$3")
        .replaceFirst("^(\\d\\d)\\.([0-5]\\d)(\\.00)?$", "$1:$2");
  }

  private static boolean isLabel(String text) {
    List<String> one = List.of(text);
    return text.matches("\\d+|\\d\\d?:\\d\\d *- *\\d\\d?:\\d\\d")
        || Times.isWrittenDate(text)
        || TimePart.CLOCK.fits(one)
        || TimePart.MONTH.fits(one);
  }

  /**
   * The series of columns whose names end in times, whatever they start with.
   *
   * @param holdsNumbers whether a column does, which tells values from their flags
   */
  static Spread find(Header header, boolean hasTime, IntPredicate holdsNumbers) {
    List<Entry> entries = new ArrayList<>();
    Map<String, List<Entry>> byVariable = new LinkedHashMap<>();
    for (int i = 0; i < header.names().size(); i++) {
      Entry entry = split(i, header.names().get(i));
      if (entry != null) {
        entries.add(entry);
        byVariable.computeIfAbsent(Cells.key(entry.variable()), v -> new ArrayList<>()).add(entry);
      }
    }
    List<Spread> series = new ArrayList<>();
    byVariable.forEach(
        (key, own) -> {
          Spread spread = new Spread(own.get(0).variable(), entries);
          // Any variable may be numbered. Only its name, or other columns, make the numbers times.
          boolean plausible =
              hasTime
                  || PREFIXES.contains(key)
                  || TimePart.suggested(key) != null
                  || spread.labels().stream().map(TimeLabels::spell).allMatch(Times::isWrittenDate);
          if (plausible
              && part(spread, hasTime) != null
              && !Flags.isFlag(spread.response(), "")
              && own.stream().anyMatch(entry -> holdsNumbers.test(entry.column()))) {
            series.add(spread);
          }
        });
    if (series.size() > 1) {
      throw new InputException(
          "%s: the times seem to lie in columns, of several variables. Give --response one of %s."
              .formatted(
                  header.path(), Names.some(series.stream().map(Spread::response).toList())));
    }
    return series.isEmpty() ? Spread.NONE : series.get(0);
  }

  /** A name cut before its longest end that is a label. */
  private static @Nullable Entry split(int column, String name) {
    for (int cut = 0; cut < name.length(); cut++) {
      char c = name.charAt(cut);
      char before = cut == 0 ? ' ' : name.charAt(cut - 1);
      boolean starts =
          Character.isLetterOrDigit(c)
              && (!Character.isLetterOrDigit(before)
                  || (Character.isDigit(c) && Character.isLetter(before)));
      if (starts && isLabel(spell(name.substring(cut)))) {
        return new Entry(
            column, name.substring(0, cut).replaceFirst("[\\W_]+$", ""), name.substring(cut));
      }
    }
    return null;
  }
}
