package org.dynglg.io.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the cells of a table that is laid out with spaces, where a name may hold spaces too and a
 * cell may be blank. Columns that line up are cut by position. Otherwise, in a row with too many
 * words, those that a single space parts are one cell.
 */
final class SpacedColumns {
  /** Where each column starts; empty if the columns do not line up. */
  private final List<Integer> starts;

  private final int width;

  SpacedColumns(Line header, List<Line> sample) {
    width = header.size();
    starts = header.spaced().isEmpty() || sample.isEmpty() ? List.of() : starts(header, sample);
  }

  /** Cuts at the positions that are blank in the header and in every row. */
  private static List<Integer> starts(Line header, List<Line> sample) {
    String names = text(header);
    BitSet inked = ink(names);
    sample.forEach(line -> inked.or(ink(text(line))));
    List<Integer> starts = new ArrayList<>(List.of(0));
    for (int from = inked.nextSetBit(0); from >= 0; ) {
      int to = inked.nextClearBit(from);
      String name = slice(names, from, to);
      if (name.contains("  ")) {
        return List.of();
      }
      // What stands under no name, or under a name's second word alone, is the column before.
      int start = from;
      boolean used = sample.stream().anyMatch(line -> !slice(text(line), start, to).isEmpty());
      boolean goesOn = !used && from >= 2 && !slice(names, from - 2, from).isEmpty();
      if (from > inked.nextSetBit(0) && !name.isEmpty() && !goesOn) {
        starts.add(from);
      }
      from = inked.nextSetBit(to);
    }
    return starts.size() > 1 && keepsNumbersApart(starts, header, sample) ? starts : List.of();
  }

  /** Columns that only seem to line up leave numbers together, under a name of several words. */
  private static boolean keepsNumbersApart(List<Integer> starts, Line header, List<Line> sample) {
    List<String> names = cut(text(header), starts);
    int[] crowded = new int[starts.size()];
    for (Line line : sample) {
      List<String> cells = cut(text(line), starts);
      for (int i = 0; i < crowded.length; i++) {
        List<String> words = List.of(cells.get(i).split(" +"));
        boolean several = words.size() > 1 && words.stream().anyMatch(Numbers::isNumber);
        crowded[i] += several && names.get(i).contains(" ") ? 1 : 0;
        if (2 * crowded[i] > sample.size()) {
          return false;
        }
      }
    }
    return true;
  }

  private static String text(Line line) {
    return String.join(" ", line.spaced());
  }

  private static BitSet ink(String text) {
    BitSet inked = new BitSet();
    for (int i = 0; i < text.length(); i++) {
      inked.set(i, text.charAt(i) != ' ');
    }
    return inked;
  }

  private static String slice(String text, int from, int to) {
    return text.substring(Math.min(from, text.length()), Math.min(to, text.length())).strip();
  }

  private static List<String> cut(String text, List<Integer> starts) {
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      cells.add(slice(text, starts.get(i), i + 1 < starts.size() ? starts.get(i + 1) : 1 << 30));
    }
    return cells;
  }

  /** Whether cells are cut by position, so that a row's number of words means nothing. */
  boolean linesUp() {
    return !starts.isEmpty();
  }

  /** A row, or the header, with its cells found. */
  Line split(Line line) {
    if (line.spaced().isEmpty()) {
      return line;
    }
    if (linesUp() && !line.isComment()) {
      String text = text(line);
      // A value that is wider than any before it pushes the rest of its row aside.
      if (starts.stream().noneMatch(start -> cutsWord(text, start))) {
        return line.with(cut(text, starts));
      }
    }
    int columns = linesUp() ? starts.size() : width;
    if (line.size() <= columns) {
      return line;
    }
    List<String> cells = joinWords(line.spaced());
    boolean endsInWords = isWord(cells.get(cells.size() - 1));
    return cells.size() == columns || (cells.size() < columns && endsInWords)
        ? line.with(cells)
        : line;
  }

  private static boolean cutsWord(String text, int at) {
    return at > 0 && at < text.length() && text.charAt(at - 1) != ' ' && text.charAt(at) != ' ';
  }

  private static List<String> joinWords(List<String> pieces) {
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < pieces.size(); i++) {
      String piece = pieces.get(i);
      String before = i == 0 ? "" : pieces.get(i - 1);
      // A number ends a name, such as Berlin 2, if the column's padding follows it.
      boolean padded = i + 1 < pieces.size() && pieces.get(i + 1).isEmpty();
      boolean goesOn =
          isWord(before)
              ? isWord(piece) || (padded && piece.matches("\\d+"))
              : !before.isEmpty() && piece.matches("\\d\\d?:\\d\\d.*");
      if (goesOn) {
        cells.set(cells.size() - 1, cells.get(cells.size() - 1) + " " + piece);
      } else if (!piece.isEmpty()) {
        cells.add(piece);
      }
    }
    return cells;
  }

  private static boolean isWord(String piece) {
    return !piece.isEmpty()
        && !piece.equals("NA")
        && !Character.isDigit(piece.charAt(0))
        && !Numbers.isNumber(piece);
  }
}
