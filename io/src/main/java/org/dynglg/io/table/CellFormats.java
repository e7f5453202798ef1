package org.dynglg.io.table;

import static org.dynglg.io.table.Workbook.attribute;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** A workbook's number formats, which alone tell a date, or an id with leading zeros. */
final class CellFormats {
  /**
   * What a style means for a number.
   *
   * @param digits the length to which zeros pad a whole number
   */
  private record Format(boolean isTime, int digits) {}

  private static final Format PLAIN = new Format(false, 0);
  private static final int SECONDS_A_DAY = 86_400;

  /** Spreadsheets' dates end with the year 9999. */
  private static final double LAST_DAY = 3e6;

  /** Spreadsheets count a 29 February 1900, so the days before it have another origin. */
  private static final int FALSE_LEAP_DAY = 60;

  /** ECMA-376's built-in dates and times, first and last: Western, East Asian and Thai. */
  private static final int[][] BUILT_IN_TIMES = {{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}};

  private final List<Format> styles = new ArrayList<>();
  private boolean from1904;

  void countFrom1904() {
    from1904 = true;
  }

  /** Reads the styles part. Conditional formats, which may reuse a format's id, are passed over. */
  void read(XMLStreamReader xml) throws XMLStreamException {
    Map<String, String> codes = new HashMap<>();
    List<String> ids = new ArrayList<>();
    while (Workbook.nextElement(xml)) {
      String list = xml.getLocalName();
      while ((list.equals("numFmts") || list.equals("cellXfs")) && Workbook.nextInside(xml, list)) {
        if (xml.getLocalName().equals("numFmt")) {
          codes.put(attribute(xml, "numFmtId"), attribute(xml, "formatCode"));
        } else if (xml.getLocalName().equals("xf")) {
          ids.add(attribute(xml, "numFmtId"));
        }
      }
    }
    for (String id : ids) {
      String code = codes.get(id);
      styles.add(code != null ? custom(code) : builtIn(id.isEmpty() ? 0 : Integer.parseInt(id)));
    }
  }

  private static Format builtIn(int id) {
    for (int[] range : BUILT_IN_TIMES) {
      if (id >= range[0] && id <= range[1]) {
        return new Format(true, 0);
      }
    }
    return PLAIN;
  }

  private static Format custom(String code) {
    // Quoted or escaped text, colours, locales and fractions of a second say nothing of the kind.
    String bare =
        code.toLowerCase(Locale.ROOT)
            .replaceAll("\"[^\"]*\"|\\[(?!h+])[^]]*]|[\\\\_*].|general|standard|(?<=s)\\.0+", "");
    boolean isTime = bare.matches("[^0#]*[ymdh][^0#]*");
    return new Format(isTime, code.matches("0+") ? code.length() : 0);
  }

  /** A number as text: in full, or as an ISO date or time if its style shows one. */
  String text(double value, int style) {
    Format format = style < styles.size() ? styles.get(style) : PLAIN;
    if (format.isTime && value >= 0 && value < LAST_DAY) {
      return time(value);
    }
    String text = Decimals.exact(value);
    return format.digits > text.length() && value >= 0 && value == Math.rint(value)
        ? "0".repeat(format.digits - text.length()) + text
        : text;
  }

  private String time(double days) {
    LocalDate origin =
        from1904
            ? LocalDate.of(1904, 1, 1)
            : LocalDate.of(1899, 12, days < FALSE_LEAP_DAY ? 31 : 30);
    long seconds = Math.round(days * SECONDS_A_DAY);
    LocalDateTime time = origin.atStartOfDay().plusSeconds(seconds);
    if (seconds <= SECONDS_A_DAY) {
      return seconds == SECONDS_A_DAY ? "24:00" : time.toLocalTime().toString();
    }
    return days == Math.rint(days) ? time.toLocalDate().toString() : time.toString();
  }
}
