package org.dynglg.io.draws;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the comments around one chain of a Stan CSV file say of its method, warm-up and end. */
final class StanComments {
  static final String END_OF_WARMUP = "Adaptation terminated";
  private static final String END_OF_CHAIN = "Elapsed Time";
  private static final Pattern SETTING = Pattern.compile("#\\s*(\\w+)\\s*=\\s*(\\w+).*");

  private final Path path;
  private final Map<String, String> settings = new HashMap<>();
  private int rowsBeforeMark = -1;
  private boolean ended;

  StanComments(Path path) {
    this.path = path;
  }

  /** Takes a comment that follows so many rows of draws. */
  void add(String comment, int rows) {
    Matcher setting = SETTING.matcher(comment);
    NotChains.refuseByComment(path, comment);
    if (setting.matches()) {
      // Settings that follow draws are those of the next chain.
      if (rows == 0) {
        settings.putIfAbsent(setting.group(1), setting.group(2));
      }
    } else if (comment.contains(END_OF_WARMUP) && !ended && rowsBeforeMark < 0) {
      rowsBeforeMark = rows;
    } else if (comment.contains(END_OF_WARMUP) || comment.contains(END_OF_CHAIN)) {
      ended = rows > 0;
    }
  }

  /** Whether any further draws belong to another chain. */
  boolean hasEnded() {
    return ended;
  }

  boolean areStans() {
    return settings.containsKey("stan_version_major")
        || settings.getOrDefault("method", "").equals("generate_quantities");
  }

  /** How many leading rows are warm-up, in a file of these columns. */
  int warmupRows(List<String> columns) {
    if (rowsBeforeMark >= 0) {
      return rowsBeforeMark;
    }
    if (!settings.getOrDefault("save_warmup", "").matches("(?i)1|true") || isFixed(columns)) {
      return 0;
    }
    int thin = Math.max(1, count("thin"));
    return (Math.max(count("num_warmup"), count("warmup")) + thin - 1) / thin;
  }

  /**
   * The fixed_param sampler has no warm-up, whatever the settings say. Stan also takes it unasked
   * for a model with no parameters, and then only the lack of a step size shows it.
   */
  private boolean isFixed(List<String> columns) {
    return settings.values().stream().anyMatch("fixed_param"::equalsIgnoreCase)
        || (columns.contains("accept_stat__") && !columns.contains("stepsize__"));
  }

  private int count(String key) {
    String value = settings.getOrDefault(key, "");
    return value.matches("\\d{1,9}") ? Integer.parseInt(value) : 0;
  }
}
