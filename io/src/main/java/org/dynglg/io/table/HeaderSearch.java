package org.dynglg.io.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Tells a header from the titles above it, and knows it again further down. */
final class HeaderSearch {
  /** The rows within which a header must come, comments apart. */
  static final int ROWS = 200;

  /** A cell that underlines a name, or gives the column's width and type, as 15s does. */
  private static final Pattern RULE = Pattern.compile("[-=_+:]{2,}|\\d*[sdn]");

  private final Set<String> names = new HashSet<>();

  /** A bit for the length of each name that does not start with a digit, modulo 64. */
  private long lengths;

  /** The last cell that was no name, which the next row is likely to repeat. */
  private String lastOther = "";

  HeaderSearch(Line header) {
    for (String name : header.filled()) {
      names.add(Cells.fold(name));
      lengths |= isNumeric(name.charAt(0)) ? 0 : 1L << name.length();
    }
  }

  /**
   * The position of the header: of the rows that are about as wide as the table, the first that is
   * the one sought, or else has most expected names.
   */
  static int find(List<Line> lines, Predicate<String> expected, Predicate<List<String>> isSought) {
    List<Line> plain = lines.stream().filter(line -> !line.isComment()).toList();
    int[] widths =
        (plain.isEmpty() ? lines : plain)
            .stream().mapToInt(line -> line.filled().size()).sorted().toArray();
    int usual = widths[widths.length * 3 / 4];
    int best = 0;
    long highest = -1;
    for (int i = 0; i < lines.size(); i++) {
      List<String> filled = lines.get(i).filled();
      if (2 * filled.size() >= usual && filled.size() >= Math.min(2, usual)) {
        long known =
            filled.stream()
                .filter(cell -> cell.charAt(0) > '9' && expected.test(Cells.key(cell)))
                .distinct()
                .count();
        boolean sought =
            known > 0
                && isSought.test(filled)
                && filled.stream().noneMatch(cell -> isNumeric(cell.charAt(0)));
        // Each consideration outweighs all that follow it.
        long score =
            (sought ? Integer.MAX_VALUE : 0) + 8 * known + (filled.size() + 1 >= usual ? 4 : 0);
        score += lines.get(i).isComment() ? 0 : 2;
        score += known >= 2 && filled.size() == usual ? 1 : 0;
        if (score > highest) {
          highest = score;
          best = i;
        }
      }
    }
    // In files joined end to end, the header that scores best need not be the first.
    HeaderSearch search = new HeaderSearch(lines.get(best));
    for (int i = 0; i < best; i++) {
      Line next = lines.get(isRule(lines.get(i + 1)) && i + 2 <= best ? i + 2 : i + 1);
      if (!lines.get(i).isComment()
          && search.resembles(lines.get(i))
          && !search.resembles(next)
          && next.filled().stream().anyMatch(Numbers::isNumber)) {
        return i;
      }
    }
    return best;
  }

  /** Whether a row has half of this header's names, and two at least. */
  boolean resembles(Line line) {
    // Every row of a file is asked, and nearly all are ruled out by their first cells.
    if (!isName(line.cell(0)) && !isName(line.cell(1))) {
      return false;
    }
    long shared =
        line.filled().stream().map(Cells::fold).distinct().filter(names::contains).count();
    return shared >= Math.min(2, names.size()) && 2 * shared >= names.size();
  }

  private boolean isName(String cell) {
    if (cell.isEmpty() || isNumeric(cell.charAt(0)) || (lengths >> cell.length() & 1) == 0) {
      return false;
    }
    if (cell.equals(lastOther)) {
      return false;
    }
    boolean known = names.contains(Cells.fold(cell));
    lastOther = known ? lastOther : cell;
    return known;
  }

  private static boolean isNumeric(char c) {
    return c >= '0' && c <= '9';
  }

  /** Whether a row, just below a header, only rules it off or gives the columns' widths. */
  static boolean isRule(Line line) {
    return line.filled().stream().allMatch(cell -> RULE.matcher(cell).matches());
  }

  /** Whether a row has the label of one of these titles, and is no wider. */
  static boolean isTitleLike(Line line, List<Line> titles) {
    String label = label(line);
    return !label.isEmpty()
        && titles.stream()
            .anyMatch(
                title ->
                    label(title).equals(label)
                        && (line.isComment()
                            || line.cell(0).endsWith(":")
                            || line.filled().size() <= title.filled().size()));
  }

  private static String label(Line line) {
    return line.isComment() ? "#" : Cells.key(line.cell(0).split("[:=]", -1)[0]);
  }
}
