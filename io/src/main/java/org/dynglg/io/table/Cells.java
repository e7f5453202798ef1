package org.dynglg.io.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The text of a cell: what is trimmed from it, and when two spellings are one name. */
public final class Cells {
  /** How the text of a formula that has no value starts. */
  static final String UNCALCULATED = "formula never calculated: =";

  private static final Pattern WORD =
      Pattern.compile("\\d+|\\p{Lu}+(?!\\p{Ll})|\\p{L}[\\p{L}\\p{M}&&[^\\p{Lu}]]*");

  private Cells() {}

  /** Whether a cell of a workbook holds a formula that has no value. */
  public static boolean isUncalculated(String text) {
    return text.startsWith(UNCALCULATED);
  }

  /** The same for names that differ only in letter case, spacing or how accents are encoded. */
  public static String fold(String name) {
    String text = trim(name);
    StringBuilder folded = new StringBuilder();
    boolean ascii = true;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      ascii &= c < 128;
      if (!isBlank(c)) {
        folded.append(c);
      } else if (!isBlank(text.charAt(i - 1))) {
        folded.append(' ');
      }
    }
    String composed = ascii ? folded.toString() : Normalizer.normalize(folded, Normalizer.Form.NFC);
    return composed.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }

  /** A name's letters and digits alone, in lower case, so that "Site ID" matches "site_id". */
  public static String key(String name) {
    StringBuilder key = new StringBuilder();
    for (char c : fold(name).toCharArray()) {
      if (Character.isLetterOrDigit(c)) {
        key.append(c);
      }
    }
    return key.toString();
  }

  /** A name's runs of letters and of digits, in lower case: "AggType_2" has agg, type and 2. */
  public static List<String> words(String name) {
    return WORD.matcher(name).results().map(word -> fold(word.group())).toList();
  }

  /** A cell as a message shows it: quoted, on one line, and cut short if it is long. */
  public static String quote(String text) {
    StringBuilder shown = new StringBuilder("'");
    text.codePoints()
        .limit(80)
        .forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
    return shown.append(text.length() > 80 ? "...'" : "'").toString();
  }

  /** Text that no spreadsheet runs. {@link #clean} undoes it. */
  static String protect(String text) {
    return startsFormula(text) && Double.isNaN(Decimals.parse(text)) ? "'" + text : text;
  }

  /** A cell without its stray spaces, or the marks that keep it as text in a spreadsheet. */
  static String clean(String cell) {
    String text = trim(cell);
    if (text.length() < 2) {
      return text;
    }
    if (text.charAt(0) == '\'' && startsFormula(text)) {
      return text.substring(1);
    }
    if (text.charAt(0) == '=' && text.charAt(1) == '"') {
      return text.indexOf('"', 2) == text.length() - 1
          ? text.substring(2, text.length() - 1)
          : text;
    }
    return text;
  }

  private static boolean startsFormula(String text) {
    int i = 0;
    while (i < text.length() && (text.charAt(i) == '\'' || text.charAt(i) == ' ')) {
      i++;
    }
    return i < text.length() && "=+-@\t\r".indexOf(text.charAt(i)) >= 0;
  }

  static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return c <= ' '
        || (c > 127 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
  }
}
