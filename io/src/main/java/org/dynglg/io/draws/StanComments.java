package org.dynglg.io.draws;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the comments of a Stan CSV file say about saved warm-up draws. */
final class StanComments {
  static final String END_OF_WARMUP = "Adaptation terminated";
  private static final Pattern SETTING = Pattern.compile("#\\s*(\\w+)\\s*=\\s*(\\w+).*");

  private final Map<String, String> settings = new HashMap<>();
  private int rowsBeforeMark = -1;

  /** Takes a comment that follows so many rows of draws. */
  void add(String comment, int rows) {
    Matcher setting = SETTING.matcher(comment);
    if (setting.matches()) {
      settings.putIfAbsent(setting.group(1), setting.group(2));
    } else if (comment.contains(END_OF_WARMUP)) {
      rowsBeforeMark = rows;
    }
  }

  /** How many leading rows are warm-up. */
  int warmupRows() {
    if (rowsBeforeMark >= 0) {
      return rowsBeforeMark;
    }
    if (!settings.getOrDefault("save_warmup", "").matches("(?i)1|true")) {
      return 0;
    }
    int thin = Math.max(1, count("thin"));
    return (Math.max(count("num_warmup"), count("warmup")) + thin - 1) / thin;
  }

  private int count(String key) {
    String value = settings.getOrDefault(key, "");
    return value.matches("\\d{1,9}") ? Integer.parseInt(value) : 0;
  }
}
