package org.dynglg.io.table;

import java.util.Collection;

/** Suggests the name that a misspelt one was meant to be. */
public final class Nearest {
  private static final int LONGEST = 200;

  private Nearest() {}

  /** " Did you mean 'x'?", to follow a sentence, or nothing if no candidate is close. */
  public static String hint(String name, Collection<String> candidates) {
    String typed = shortKey(name);
    String best = "";
    double least = 0.51;
    for (String candidate : candidates) {
      String key = shortKey(candidate);
      int longer = Math.max(typed.length(), key.length());
      double cost = distance(typed, key) / (double) Math.max(1, longer);
      if (Math.min(typed.length(), key.length()) >= 3
          && (key.contains(typed) || typed.contains(key))) {
        cost = Math.min(cost, 0.35 + cost / 10);
      }
      if (!typed.isEmpty() && withoutZeros(typed).equals(withoutZeros(key))) {
        cost = Math.min(cost, 0.01);
      }
      if (cost < least && !candidate.isEmpty()) {
        least = cost;
        best = candidate;
      }
    }
    return best.isEmpty() ? "" : " Did you mean " + Cells.quote(best) + "?";
  }

  private static String shortKey(String name) {
    return Cells.key(name.substring(0, Math.min(name.length(), LONGEST)));
  }

  private static String withoutZeros(String key) {
    return key.replaceAll("(?<![0-9])0+", "");
  }

  /** The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
