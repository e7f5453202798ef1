package org.dynglg.io.draws;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Nearest;

/** Picks variables by names such as {@code phi}, {@code theta[3,1]} or {@code theta[1:10,]}. */
public final class VariableChoice {
  private static final int LISTED = 30;
  private static final Pattern COMMA = Pattern.compile(",(?![^\\[]*])");
  private static final Pattern SPACE = Pattern.compile("\\s+(?![^\\[]*])");
  private static final Pattern NAME = Pattern.compile("([^\\[\\]]+)(?:\\[([^\\[\\]]*)])?");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?::(\\d{1,9}))?");

  private VariableChoice() {}

  /** The positions of a run's names that comma-separated requests match. */
  public static BitSet of(List<String> requests, List<String> names) {
    return of(requests, names, "this run");
  }

  /** The same for the names of any source, which messages call {@code source}. */
  static BitSet of(List<String> requests, List<String> names, String source) {
    BitSet chosen = new BitSet();
    // Other samplers' names may hold commas and spaces, so each piece is first tried whole.
    for (String list : requests) {
      for (String item : names.contains(list) ? new String[] {list} : COMMA.split(list)) {
        if (names.contains(item.strip())) {
          chosen.set(names.indexOf(item.strip()));
          continue;
        }
        for (String request : SPACE.split(item)) {
          if (!request.isEmpty()) {
            chosen.or(matching(request.replaceAll("\\s", ""), names, source));
          }
        }
      }
    }
    if (chosen.isEmpty()) {
      throw new InputException("--variables names nothing. Give names, or leave it out for all.");
    }
    return chosen;
  }

  /** Adds the rest of each array that is chosen in part, and returns those arrays' names. */
  public static Set<String> completeArrays(BitSet chosen, List<String> names) {
    Set<String> families = new LinkedHashSet<>();
    chosen.stream().forEach(v -> families.add(family(names.get(v))));
    Set<String> completed = new LinkedHashSet<>();
    for (int v = 0; v < names.size(); v++) {
      if (!chosen.get(v) && families.contains(family(names.get(v)))) {
        chosen.set(v);
        completed.add(family(names.get(v)));
      }
    }
    return completed;
  }

  private static BitSet matching(String request, List<String> names, String source) {
    Matcher parts = NAME.matcher(request);
    String family = parts.matches() ? parts.group(1) : request;
    List<String> members = new ArrayList<>();
    BitSet found = new BitSet();
    // A model may have both sigma and Sigma, so case is ignored only if it must be.
    boolean exact = names.stream().anyMatch(name -> family(name).equals(family));
    for (int v = 0; v < names.size(); v++) {
      String own = family(names.get(v));
      if (exact ? own.equals(family) : own.equalsIgnoreCase(family)) {
        members.add(names.get(v));
        found.set(v, parts.group(2) == null || covers(parts.group(2), names.get(v)));
      }
    }
    if (members.isEmpty()) {
      List<String> families = names.stream().map(VariableChoice::family).distinct().toList();
      throw new InputException(
          "--variables: %s has no %s.%s It has %s%s"
              .formatted(
                  source,
                  Cells.quote(request),
                  Nearest.hint(family, families),
                  String.join(", ", families.stream().limit(LISTED).toList()),
                  families.size() > LISTED ? "..." : "."));
    }
    if (found.isEmpty()) {
      throw new InputException(
          "--variables: %s has no %s. It has %s%s."
              .formatted(
                  source,
                  Cells.quote(request),
                  members.get(0),
                  members.size() == 1 ? "" : " to " + members.get(members.size() - 1)));
    }
    return found;
  }

  private static boolean covers(String ranges, String name) {
    if (!name.endsWith("]")) {
      return false;
    }
    String[] wanted = ranges.split(",", -1);
    String[] indices = name.substring(name.indexOf('[') + 1, name.length() - 1).split(",");
    boolean covered = wanted.length == indices.length;
    for (int i = 0; covered && i < indices.length; i++) {
      covered = wanted[i].isEmpty() || contains(wanted[i], indices[i].strip());
    }
    return covered;
  }

  private static boolean contains(String text, String index) {
    Matcher range = RANGE.matcher(text);
    if (!range.matches() || !index.matches("\\d{1,9}")) {
      return text.equals(index);
    }
    return Integer.parseInt(index) >= Integer.parseInt(range.group(1))
        && Integer.parseInt(index) <= Integer.parseInt(range.group(range.group(2) == null ? 1 : 2));
  }

  private static String family(String name) {
    int bracket = name.indexOf('[');
    return bracket < 0 ? name : name.substring(0, bracket);
  }
}
