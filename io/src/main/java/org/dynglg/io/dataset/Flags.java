package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Notes;

/**
 * Columns that say whether a response is valid. Their codes differ, so none drops a row unasked.
 */
final class Flags {
  private static final Pattern FLAG_WORD =
      Pattern.compile(
          "[qm]?flags?|flagged|q[ac]|qaqc|qual\\p{L}*|status|(in|is)?valid\\p{L}*|verifi\\p{L}*"
              + "|calidad|g\u00fcltig\\p{L}*|stato|symbol");

  /** Words that may stand beside those without tying the flag to another column. */
  private static final Pattern NEUTRAL_WORD =
      Pattern.compile(
          "name|code|cd|id|data|value|is|has|q|control|check|level|type|result|indicator|sample|obs"
              + "|observation|measurement|measure|reading|record|identifier|desc|description|of|\\d");

  private static final Pattern INVALID =
      Pattern.compile(
          "(?!(no|not|sin) (err|fail)).*\\b(in ?v[a\u00e1]lid|(not|non|no)[ _-]?v[a\u00e1]lid|reject|bad\\b|fail|erro"
              + "|suspect|wrong|faulty|void\\b|ung\u00fcltig|malfunction|calibrat|maintenance).*|-\\d+(\\.0)?");

  /** Marks of responses that are fit to use, if not yet final. A unit may follow them. */
  private static final Pattern VALID =
      Pattern.compile(
          "|na|(v[a\u00e1]lid|verified|unverified|ratified|provisional|preliminary|approved|accepted|final"
              + "|good|ok|pass|normal|none|estimated|active|closed|g\u00fcltig).*|[vpraeg]([ :,].*)?");

  private static final Pattern NO = Pattern.compile("false|f|no|n|0|0\\.0");
  private static final Pattern YES = Pattern.compile("true|t|yes|y|1|1\\.0");

  /** How many values a message lists. */
  private static final int LISTED = 6;

  private Flags() {}

  /** Whether a name is that of a flag, of the response or of whole rows. */
  static boolean isFlag(String name, String response) {
    List<String> words = Cells.words(name);
    List<String> own = Cells.words(response);
    List<String> rest = words.stream().filter(word -> !own.contains(word)).toList();
    boolean coded = words.containsAll(own) && !own.isEmpty() && rest.equals(List.of("cd"));
    return coded
        || (rest.stream().anyMatch(word -> FLAG_WORD.matcher(word).matches())
            && rest.stream()
                .allMatch(
                    w -> FLAG_WORD.matcher(w).matches() || NEUTRAL_WORD.matcher(w).matches()));
  }

  /** Whether a column says valid or invalid, under a name that does not make it another's flag. */
  static boolean speakOfValidity(String name, List<String> cells) {
    return Cells.words(name).stream().noneMatch(word -> FLAG_WORD.matcher(word).matches())
        && cells.stream().anyMatch(cell -> cell.matches("(?i)(in|not )?valid"));
  }

  /** Warns of responses marked invalid, and of those set apart by a code that may mean so. */
  static void check(String subject, String name, Map<String, Integer> counts, Notes notes) {
    String key = Cells.key(name);
    boolean yesIsBad = key.matches(".*(invalid|flagged|hasflag).*");
    boolean noIsBad = !yesIsBad && key.matches(".*(valid|g\u00fcltig).*");
    List<String> invalid = new ArrayList<>();
    List<String> unknown = new ArrayList<>();
    for (String value : counts.keySet()) {
      String text = Cells.fold(value);
      if (INVALID.matcher(text).matches()
          || (yesIsBad && YES.matcher(text).matches())
          || (noIsBad && NO.matcher(text).matches())) {
        invalid.add(value);
      } else if (!VALID.matcher(text).matches()
          && !(text.matches("[1-3]") && key.matches(".*(valid|verifi).*"))) {
        unknown.add(value);
      }
    }
    if (!invalid.isEmpty()) {
      notes.warn(
          "%s marks responses as invalid, but they are used: %s. To leave them out, give %s.",
          subject,
          tally(invalid, counts),
          invalid.stream()
              .limit(LISTED)
              .map(value -> "--where " + Cells.quote(name + "!=" + value))
              .collect(Collectors.joining(" ")));
    } else if (!unknown.isEmpty() && counts.size() > 1) {
      notes.warn(
          "%s marks the responses differently, and all are used: %s. If a mark means invalid, leave its rows out with --where %s.",
          subject, tally(List.copyOf(counts.keySet()), counts), Cells.quote(name + "!=MARK"));
    }
  }

  private static String tally(List<String> values, Map<String, Integer> counts) {
    return values.stream()
            .limit(LISTED)
            .map(value -> counts.get(value) + " as " + Cells.quote(value))
            .collect(Collectors.joining(", "))
        + (values.size() > LISTED ? " and more" : "");
  }
}
