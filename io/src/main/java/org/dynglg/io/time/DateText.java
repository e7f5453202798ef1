package org.dynglg.io.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One date, split into its parts. What they mean may depend on the {@link DateOrder}. */
final class DateText {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?<![0-9])(\\d{1,2}):(\\d{2})(?::(\\d{2})(?:[.,]\\d+)?)?\\s*(?:([ap])\\.?m\\.?)?"
              + "\\s*(z|utc|gmt)?\\s*(?:([+-])(\\d{2}|\\d(?!\\d)):?(\\d{2})?(?![0-9]))?");

  /** A date that starts with its year, then an hour with no colon: 2018-03-01T13, 20180301 1300. */
  private static final Pattern PACKED_CLOCK =
      Pattern.compile(
          "(\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d{8})[t _]+(\\d\\d)(\\d\\d)?(\\d\\d)?(?![\\d:])");

  /** The length of the shortest such text. */
  private static final int PACKED_LENGTH = 11;

  /** English, German, French, Spanish, Italian, Dutch and Portuguese names and short forms. */
  private static final List<String> MONTHS =
      List.of(
          " jan january januar j\u00e4n janv janvier ene enero gen gennaio januari janeiro ",
          " feb february februar f\u00e9vr f\u00e9vrier febrero febbraio februari fev fevereiro ",
          " mar march m\u00e4r mrz m\u00e4rz mars marzo mrt maart mar\u00e7o ",
          " apr april avr avril abr abril aprile ",
          " may mai mayo mag maggio mei maio ",
          " jun june juni juin junio giu giugno junho ",
          " jul july juli juil juillet julio lug luglio julho ",
          " aug august ao\u00fbt ago agosto augustus ",
          " sep sept september septembre septiembre set settembre setembro ",
          " oct october okt oktober octobre octubre ott ottobre out outubro ",
          " nov november novembre noviembre novembro ",
          " dec december dez dezember d\u00e9c d\u00e9cembre dic diciembre dicembre dezembro ");

  private static final String FILLERS =
      " t st nd rd th of de at m mon monday"
          + " tue tues tuesday wed wednesday thu thur thurs thursday fri friday sat saturday sun"
          + " sunday \u5e74 \u6708 \u65e5 ";

  private final List<String> numbers = new ArrayList<>();
  private int namedMonth;
  private int numbersBeforeMonth;
  private char period;
  private int second;
  private int offset = Stamp.NO_ZONE;
  private int namedOffset = Stamp.NO_ZONE;
  private @Nullable ZoneId region;
  private boolean hasClock;
  private boolean valid = true;

  DateText(String cell) {
    String text = withoutRegion(cell).toLowerCase(Locale.ROOT);
    if (text.length() >= PACKED_LENGTH && text.indexOf(':') < 0) {
      text = withColons(text);
    }
    if (text.indexOf(':') >= 0) {
      text = withoutClock(text);
    }
    for (int i = 0, end; i < text.length(); i = end) {
      boolean digits = isDigit(text.charAt(i));
      boolean letters = Character.isLetter(text.charAt(i));
      end = i + 1;
      while (end < text.length()
          && (digits ? isDigit(text.charAt(end)) : letters && isLetter(text, end))) {
        end++;
      }
      if (digits) {
        valid &= end - i <= 8;
        numbers.add(text.substring(i, end));
      } else if (letters) {
        addWord(text.substring(i, end));
      } else {
        valid &= (i > 0 && "-/.,_'\u2013".indexOf(text.charAt(i)) >= 0) || isSpace(text, i);
      }
    }
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isLetter(String text, int i) {
    return Character.isLetter(text.charAt(i));
  }

  private static boolean isSpace(String text, int i) {
    return Character.isSpaceChar(text.charAt(i));
  }

  private String withoutRegion(String cell) {
    int start = Math.max(cell.lastIndexOf('['), cell.lastIndexOf(' ')) + 1;
    String last = cell.substring(start).replace("]", "");
    if (start == 0 || last.isEmpty() || !isLetter(last, 0) || !Zones.isRegion(last)) {
      return cell;
    }
    region = ZoneId.of(last);
    return cell.substring(0, start - 1);
  }

  private static String withColons(String text) {
    Matcher packed = PACKED_CLOCK.matcher(text);
    return packed.lookingAt()
        ? "%s %s:%s:%s%s"
            .formatted(
                packed.group(1),
                packed.group(2),
                Objects.toString(packed.group(3), "00"),
                Objects.toString(packed.group(4), "00"),
                text.substring(packed.end()))
        : text;
  }

  private String withoutClock(String text) {
    Matcher clock = CLOCK.matcher(text.replace('\u202f', ' '));
    if (!clock.find()) {
      return text;
    }
    hasClock = true;
    int hour = group(clock, 1);
    if (clock.group(4) != null) {
      valid = hour <= 12;
      hour = hour % 12 + (clock.group(4).equals("p") ? 12 : 0);
    }
    second = hour * 3600 + group(clock, 2) * 60 + group(clock, 3);
    valid &= second <= Stamp.DAY && group(clock, 2) < 60 && group(clock, 3) < 60;
    if (clock.group(5) != null || clock.group(6) != null) {
      int size = group(clock, 7) * 3600 + group(clock, 8) * 60;
      valid &= size <= Zones.FURTHEST;
      offset = "-".equals(clock.group(6)) ? -size : size;
    }
    return text.substring(0, clock.start()) + " " + text.substring(clock.end());
  }

  private static int group(Matcher matcher, int group) {
    return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
  }

  private void addWord(String word) {
    String padded = " " + word + " ";
    for (int month = 0; month < 12; month++) {
      if (MONTHS.get(month).contains(padded)) {
        valid &= namedMonth == 0;
        namedMonth = month + 1;
        numbersBeforeMonth = numbers.size();
        return;
      }
    }
    Integer zone = Zones.abbreviation(word);
    if (zone != null) {
      namedOffset = zone;
    } else if (word.equals("w") || word.equals("q")) {
      period = word.charAt(0);
    } else {
      valid &= FILLERS.contains(padded);
    }
  }

  boolean hasClock() {
    return hasClock;
  }

  boolean hasZone() {
    return offset != Stamp.NO_ZONE || hasNamedZone() || region != null;
  }

  /** Whether the zone is known only by an abbreviation, such as EST. */
  boolean hasNamedZone() {
    return offset == Stamp.NO_ZONE && namedOffset != Stamp.NO_ZONE;
  }

  /** Whether this is too short to name a day, as a year, a month or a week is. */
  boolean lacksDay() {
    int parts = numbers.size() + (namedMonth > 0 ? 1 : 0);
    String last = numbers.isEmpty() ? "" : numbers.get(numbers.size() - 1);
    return parts < 3 && last.length() != (parts == 2 ? 3 : 8);
  }

  /** Whether no part is a year in full. */
  boolean hasShortYear() {
    for (String number : numbers) {
      if (number.length() >= 4) {
        return false;
      }
    }
    return true;
  }

  /** Whether this is like Mar-17, which may be a month or a day with no year. */
  boolean isMonthAndShortNumber() {
    return namedMonth > 0 && numbers.size() == 1 && hasShortYear();
  }

  /** The time that this means in that order, or null if there is none. */
  @Nullable Stamp read(DateOrder order) {
    try {
      LocalDate date = valid ? date(order) : null;
      return date == null ? null : new Stamp(true, date.toEpochDay(), second, offset(date));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private int offset(LocalDate date) {
    if (offset != Stamp.NO_ZONE || !hasClock) {
      return offset;
    }
    return region == null || hasNamedZone()
        ? namedOffset
        : region.getRules().getOffset(date.atStartOfDay().plusSeconds(second)).getTotalSeconds();
  }

  private @Nullable LocalDate date(DateOrder order) {
    int count = numbers.size();
    if (count == 0 || count > 3) {
      return null;
    }
    boolean yearFirst = numbers.get(0).length() == 4;
    if (period != 0) {
      return count == 2 ? weekOrQuarter(yearFirst ? 0 : 1) : null;
    }
    if (namedMonth > 0) {
      if (count == 1) {
        return LocalDate.of(year(0), namedMonth, 1);
      }
      boolean first =
          yearFirst || (order == DateOrder.YMD && hasShortYear() && numbersBeforeMonth == 1);
      return count == 2
          ? LocalDate.of(year(first ? 0 : 1), namedMonth, number(first ? 1 : 0))
          : null;
    }
    if (count == 1) {
      int packed = number(0);
      return numbers.get(0).length() == 8
          ? LocalDate.of(packed / 10_000, packed / 100 % 100, packed % 100)
          : null;
    }
    if (count == 2) {
      if (yearFirst && numbers.get(1).length() == 3) {
        return LocalDate.ofYearDay(year(0), number(1));
      }
      return hasShortYear()
          ? null
          : LocalDate.of(year(yearFirst ? 0 : 1), number(yearFirst ? 1 : 0), 1);
    }
    return switch (yearFirst ? DateOrder.YMD : order) {
      case YMD -> LocalDate.of(year(0), number(1), number(2));
      case DMY -> LocalDate.of(year(2), number(1), number(0));
      case MDY -> LocalDate.of(year(2), number(0), number(1));
    };
  }

  private LocalDate weekOrQuarter(int yearAt) {
    int year = year(yearAt);
    int index = number(1 - yearAt);
    if (period == 'q') {
      return LocalDate.of(year, 3 * index - 2, 1);
    }
    // ISO week 1 is the one that holds 4 January.
    LocalDate fourth = LocalDate.of(year, 1, 4);
    fourth.range(IsoFields.WEEK_OF_WEEK_BASED_YEAR).checkValidValue(index, null);
    return fourth.plusDays(7L * (index - 1) + 1 - fourth.getDayOfWeek().getValue());
  }

  private int number(int position) {
    return Integer.parseInt(numbers.get(position));
  }

  /** A year of two digits lies from 1950 to 2049. */
  static int fullYear(int year) {
    return year + (year < 50 ? 2000 : 1900);
  }

  private int year(int position) {
    int year = number(position);
    return switch (numbers.get(position).length()) {
      case 4 -> year;
      case 2 -> fullYear(year);
      default -> throw new DateTimeException("A year has two digits or four.");
    };
  }
}
