package org.dynglg.io.export;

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
public final class Selection {
  private static final Pattern BETWEEN_NAMES = Pattern.compile("[,\\s]+(?![^\\[]*])");
  private static final Pattern NAME = Pattern.compile("([^\\[\\]]+)(?:\\[([^\\[\\]]*)])?");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?::(\\d{1,9}))?");

  private Selection() {}

  /** The positions of the names that comma-separated requests match. */
  public static BitSet of(List<String> requests, List<String> names) {
    BitSet chosen = new BitSet();
    for (String request : BETWEEN_NAMES.split(String.join(",", requests))) {
      if (!request.isEmpty()) {
        chosen.or(matching(request.replaceAll("\\s", ""), names));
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

  private static BitSet matching(String request, List<String> names) {
    Matcher parts = NAME.matcher(request);
    String family = parts.matches() ? parts.group(1) : request;
    List<String> members = new ArrayList<>();
    BitSet found = new BitSet();
    for (int v = 0; v < names.size(); v++) {
      if (family(names.get(v)).equalsIgnoreCase(family)) {
        members.add(names.get(v));
        found.set(v, parts.group(2) == null || covers(parts.group(2), names.get(v)));
      }
    }
    if (members.isEmpty()) {
      List<String> families = names.stream().map(Selection::family).distinct().toList();
      throw new InputException(
          "--variables: this run has no %s.%s It has %s."
              .formatted(
                  Cells.quote(request),
                  Nearest.hint(family, families),
                  String.join(", ", families)));
    }
    if (found.isEmpty()) {
      throw new InputException(
          "--variables: this run has no %s. It has %s%s."
              .formatted(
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
      covered = wanted[i].isEmpty() || contains(wanted[i], Integer.parseInt(indices[i]));
    }
    return covered;
  }

  private static boolean contains(String text, int index) {
    Matcher range = RANGE.matcher(text);
    return range.matches()
        && index >= Integer.parseInt(range.group(1))
        && index <= Integer.parseInt(range.group(range.group(2) == null ? 1 : 2));
  }

  private static String family(String name) {
    int bracket = name.indexOf('[');
    return bracket < 0 ? name : name.substring(0, bracket);
  }
}
