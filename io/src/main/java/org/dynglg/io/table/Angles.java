package org.dynglg.io.table;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Degrees as people write them: 51.5, 51.5 N, N 51 30, 51d30'15"N, 51:30:15 and 513015N. */
final class Angles {
  private static final String PART = "(\\d+(?:\\.\\d+)?)";

  /** A side or a sign, degrees, perhaps minutes and seconds, each with any usual mark, a side. */
  private static final Pattern ANGLE =
      Pattern.compile(
          "([nsew])?\\s*([-+\u2212])?\\s*"
              + PART
              + "(?:\\s*(?:deg|[\u00b0\u00ba\u02dad:\\s-])\\s*(?:"
              + PART
              + "(?:\\s*['\u2032\u2019\u00b4m:\\s-]\\s*(?:"
              + PART
              + "\\s*(?:[\"\u2033\u201d]|['\u2032\u2019\u00b4]{2}|s(?=\\s*[nsew]$))?)?)?)?)?"
              + "\\s*([nsew])?");

  /** A whole number this long, with a side, has its minutes and seconds packed into it. */
  private static final Pattern PACKED = Pattern.compile("(\\d{2,3}?)(\\d\\d)(\\d\\d)?");

  private static final Pattern UNMARKED = Pattern.compile("[-+]?[\\d.,]+([\\s:-]+[\\d.,]*)+");

  private Angles() {}

  /** Whether a text has parts but no sign of degrees and no side, as a mistyped decimal may. */
  static boolean isUnmarked(String cell) {
    return UNMARKED.matcher(cell).matches();
  }

  /**
   * The angle, or NaN if the text is none.
   *
   * @param sides the letters of the positive side and the negative one, in lower case
   */
  static double parse(String cell, String sides) {
    String text = cell.replace(',', '.').toLowerCase(Locale.ROOT);
    double plain = DecimalMark.POINT.parse(text.replace(' ', '?'));
    if (!Double.isNaN(plain) && text.indexOf('\'') < 0) {
      return plain;
    }
    Matcher angle = ANGLE.matcher(text);
    if (!angle.matches()) {
      return Double.NaN;
    }
    String side = angle.group(1) == null ? angle.group(6) : angle.group(1);
    String sign = angle.group(2);
    if (side == null) {
      double size = size(angle.group(3), angle.group(4), angle.group(5));
      return sign == null || sign.equals("+") ? size : -size;
    }
    if (sign != null
        || !sides.contains(side)
        || (angle.group(1) != null && angle.group(6) != null)) {
      return Double.NaN;
    }
    Matcher packed = PACKED.matcher(angle.group(3));
    double size =
        angle.group(4) == null && packed.matches()
            ? size(packed.group(1), packed.group(2), packed.group(3))
            : size(angle.group(3), angle.group(4), angle.group(5));
    return sides.startsWith(side) ? size : -size;
  }

  /** Only the last part that is given may have a fraction. */
  private static double size(String degrees, @Nullable String minutes, @Nullable String seconds) {
    double whole = Decimals.parse(degrees);
    double sixtieths = minutes == null ? 0 : Decimals.parse(minutes);
    double rest = seconds == null ? 0 : Decimals.parse(seconds);
    boolean valid =
        (minutes == null || whole == Math.rint(whole))
            && (seconds == null || sixtieths == Math.rint(sixtieths))
            && sixtieths < 60
            && rest <= 60;
    return valid ? whole + (60 * sixtieths + rest) / 3600 : Double.NaN;
  }
}
