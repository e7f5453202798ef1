package org.dynglg.io.table;

/** A way of writing numbers: one mark before the decimals, and the other between thousands. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private final char decimal;
  private final char grouping;

  DecimalMark(char decimal, char grouping) {
    this.decimal = decimal;
    this.grouping = grouping;
  }

  /** The number that the text means when written this way, or NaN if it cannot be one. */
  double parse(String text) {
    double plain = this == POINT ? Decimals.parse(text) : Double.NaN;
    if (!Double.isNaN(plain)) {
      return plain;
    }
    StringBuilder digits = new StringBuilder();
    int run = 0;
    boolean grouped = false;
    int i = 0;
    if (!text.isEmpty() && "+-\u2212\u2013".indexOf(text.charAt(0)) >= 0) {
      digits.append(text.charAt(i++) == '+' ? '+' : '-');
    }
    boolean leadingZero = text.startsWith("0", i);
    for (; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits.append(c);
        run++;
      } else if (c == grouping || c == '\'' || c == '\u2019' || Character.isSpaceChar(c)) {
        if (leadingZero || run == 0 || run > 3 || (grouped && run != 3)) {
          return Double.NaN;
        }
        grouped = true;
        run = 0;
      } else {
        break;
      }
    }
    String rest = text.substring(i);
    if ((grouped && run != 3) || rest.indexOf(grouping) >= 0) {
      return Double.NaN;
    }
    return Decimals.parse(digits.append(rest.replace(decimal, '.')).toString());
  }

  /** Whether the text holds this way's mark for thousands. */
  boolean groups(String text) {
    return text.indexOf(grouping) >= 0;
  }

  DecimalMark other() {
    return this == POINT ? COMMA : POINT;
  }

  /** Whether the text is a number written this way, and not one written the other way. */
  boolean isShownBy(String text) {
    return !Double.isNaN(parse(text)) && Double.isNaN(other().parse(text));
  }
}
