package org.dynglg.io.time;

import java.time.ZoneId;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways of saying how far a clock is ahead of UTC. */
final class Zones {
  /** No clock on Earth is further from UTC, in seconds. */
  static final int FURTHEST = 14 * 3600;

  /** Where an abbreviation has several meanings, this is the European or North American one. */
  private static final String HOURS_AHEAD =
      "z 0 utc 0 gmt 0 wet 0 west 1 bst 1 cet 1 cest 2 mez 1 mesz 2 eet 2 eest 3 msk 3 nst -3.5"
          + " ndt -2.5 ast -4 adt -3 est -5 edt -4 cst -6 cdt -5 mst -7 mdt -6 pst -8 pdt -7"
          + " akst -9 akdt -8 hst -10 brt -3 brst -2 jst 9 kst 9 awst 8 acst 9.5 acdt 10.5 aest 10"
          + " aedt 11 nzst 12 nzdt 13";

  private static final Map<String, Integer> ABBREVIATIONS = new HashMap<>();
  private static final Pattern OFFSET =
      Pattern.compile("(?:utc|gmt)?\\s*([+-]?)(\\d\\d?)(?::?([0-5]\\d)(?::00)?|([.,]\\d\\d?))?");

  static {
    String[] words = HOURS_AHEAD.split(" ", -1);
    for (int i = 0; i < words.length; i += 2) {
      ABBREVIATIONS.put(words[i], (int) (3600 * Double.parseDouble(words[i + 1])));
    }
  }

  private Zones() {}

  /** The seconds ahead of UTC of an abbreviation in lower case, or null. */
  static @Nullable Integer abbreviation(String word) {
    return ABBREVIATIONS.get(word);
  }

  /** Whether a text names a region's clock, as Europe/Berlin does. */
  static boolean isRegion(String text) {
    return text.indexOf('/') > 0 && Regions.NAMES.contains(text);
  }

  /**
   * A cell of a column of zones, as {@link DateText} reads it after a clock; null if it is none.
   */
  static @Nullable String suffix(String cell) {
    String text = cell.toLowerCase(Locale.ROOT);
    if (ABBREVIATIONS.containsKey(text)) {
      return cell;
    }
    Matcher offset = OFFSET.matcher(text);
    if (!offset.matches()) {
      return isRegion(cell) ? "[" + cell + "]" : null;
    }
    long minutes =
        offset.group(3) != null
            ? Integer.parseInt(offset.group(3))
            : offset.group(4) == null
                ? 0
                : Math.round(60 * Double.parseDouble(offset.group(4).replace(',', '.')));
    int hours = Integer.parseInt(offset.group(2));
    return 3600 * hours > FURTHEST
        ? null
        : String.format(
            Locale.ROOT, "%s%02d:%02d", offset.group(1).equals("-") ? "-" : "+", hours, minutes);
  }

  /** Loaded only for a file that may name a region. */
  private static final class Regions {
    static final Set<String> NAMES = ZoneId.getAvailableZoneIds();

    private Regions() {}
  }
}
