package org.dynglg.io.table;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers to and from plain decimal text, quickly and whatever the locale. */
public final class Decimals {
  /** The powers of ten that a double holds exactly. */
  private static final double[] TENS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private Decimals() {}

  /** The nearest double to text such as -1.5e-3, or NaN if it is not a finite number. */
  public static double parse(String text) {
    int length = text.length();
    boolean negative = length > 0 && text.charAt(0) == '-';
    int i = negative || (length > 0 && text.charAt(0) == '+') ? 1 : 0;
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    for (; i < length; i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        mantissa = mantissa * 10 + (c - '0');
        digits++;
      } else if (c == '.' && point < 0) {
        point = digits;
      } else {
        break;
      }
    }
    if (digits == 0 || (i < length && !isExponent(text, i))) {
      return Double.NaN;
    }
    if (i == length && digits <= 18 && mantissa < 1L << 53) {
      // Both operands are exact, so the one division rounds correctly (Clinger, 1990).
      double value = mantissa / TENS[point < 0 ? 0 : digits - point];
      return negative ? -value : value;
    }
    double value = Double.NaN;
    // Leading zeros add digits but cannot overflow.
    if (digits - leadingZeros(text) <= 18 && length - i <= 4) {
      int exponent = i == length ? 0 : Integer.parseInt(text, i + 1, length, 10);
      value = quotient(mantissa, (point < 0 ? 0 : digits - point) - exponent);
    }
    if (!Double.isNaN(value)) {
      return negative ? -value : value;
    }
    value = Double.parseDouble(text);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static int leadingZeros(String text) {
    int zeros = 0;
    for (int i = 0; i < text.length() && text.charAt(i) <= '0'; i++) {
      zeros += text.charAt(i) == '0' ? 1 : 0;
    }
    return zeros;
  }

  /** The nearest double to mantissa / 10^shift, from an exact remainder; NaN if it is in doubt. */
  private static double quotient(long mantissa, int shift) {
    if (shift < 0 || shift >= TENS.length) {
      return Double.NaN;
    }
    double high = mantissa;
    double first = high / TENS[shift];
    double rest = (Math.fma(-first, TENS[shift], high) + (mantissa - (long) high)) / TENS[shift];
    double value = first + rest * (1 + 1e-12);
    return value == first + rest * (1 - 1e-12) ? value : Double.NaN;
  }

  private static boolean isExponent(String text, int at) {
    int i = at + 1;
    if (i < text.length() && (text.charAt(i) == '-' || text.charAt(i) == '+')) {
      i++;
    }
    boolean valid = Character.toLowerCase(text.charAt(at)) == 'e' && i < text.length();
    for (; valid && i < text.length(); i++) {
      valid = text.charAt(i) >= '0' && text.charAt(i) <= '9';
    }
    return valid;
  }

  /** Text that reads back as the same number; NA, Inf and -Inf as in R. */
  public static String exact(double value) {
    return appendExact(new StringBuilder(), value).toString();
  }

  /** Text with at most that many significant digits. */
  public static String rounded(double value, int digits) {
    return appendRounded(new StringBuilder(), value, digits).toString();
  }

  static StringBuilder appendExact(StringBuilder out, double value) {
    if (!Double.isFinite(value)) {
      return out.append(Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf");
    }
    return Math.abs(value) < 1e15 && value == (long) value
        ? out.append((long) value)
        : out.append(value);
  }

  /**
   * Seventeen digits, unless twelve are exact. The shortest exact text may lie nearly halfway
   * between two doubles, and R, which rounds twice, then reads the wrong one.
   */
  static StringBuilder appendForR(StringBuilder out, double value) {
    double size = Math.abs(value);
    if (!Double.isFinite(value) || value == (long) value && size < 1e15) {
      return appendExact(out, value);
    }
    int magnitude = (int) Math.floor(Math.log10(size));
    int shift = 16 - magnitude;
    if (shift < 5 || shift >= TENS.length) {
      return out.append(new BigDecimal(value).round(new MathContext(17)));
    }
    if (Math.rint(size * TENS[shift - 5]) / TENS[shift - 5] == size) {
      return appendRounded(out, value, 12);
    }
    double high = size * TENS[shift];
    long mantissa = (long) high + Math.round(Math.fma(size, TENS[shift], -high));
    return appendScaled(out, value < 0, mantissa, shift, magnitude);
  }

  static StringBuilder appendRounded(StringBuilder out, double value, int digits) {
    double size = Math.abs(value);
    if (digits > 15 || !(size > 1e-290 && size < 1e290)) {
      return appendExact(out, value);
    }
    int magnitude = (int) Math.floor(Math.log10(size));
    int shift = digits - 1 - magnitude;
    double power = Math.abs(shift) < TENS.length ? TENS[Math.abs(shift)] : tenTo(Math.abs(shift));
    long mantissa = Math.round(shift < 0 ? size / power : size * power);
    return appendScaled(out, value < 0, mantissa, shift, magnitude);
  }

  /** Appends mantissa / 10^shift, which is about 10^magnitude. */
  private static StringBuilder appendScaled(
      StringBuilder out, boolean negative, long mantissa, int shift, int magnitude) {
    while (mantissa % 10 == 0 && mantissa > 0) {
      mantissa /= 10;
      shift--;
    }
    int start = out.append(negative ? "-" : "").length();
    int count = out.append(mantissa).length() - start;
    if (magnitude < -5 || magnitude >= 15) {
      return out.insert(start + 1, count > 1 ? "." : "").append('e').append(count - 1 - shift);
    }
    if (shift <= 0) {
      return out.append("0".repeat(-shift));
    }
    return shift < count
        ? out.insert(start + count - shift, '.')
        : out.insert(start, "0.00000", 0, 2 + shift - count);
  }

  private static double tenTo(int exponent) {
    return StrictMath.pow(10, exponent);
  }
}
