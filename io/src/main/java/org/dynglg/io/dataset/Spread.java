package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dynglg.io.table.Cells;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a wide table, each of which holds one variable at one site or time.
 *
 * @param response the variable that is the response
 */
record Spread(String response, List<Entry> entries) {
  /** A column, and the variable and the site or time that its name stands for. */
  record Entry(int column, String variable, String label) {}

  static final Spread NONE = new Spread("", List.of());

  /** What programs put between a variable and its label. */
  private static final String JOINT = "[\\s._:/-]+";

  /** The columns of the response. */
  List<Entry> responses() {
    String key = Cells.key(response);
    return entries.stream().filter(entry -> Cells.key(entry.variable).equals(key)).toList();
  }

  List<String> labels() {
    return responses().stream().map(Entry::label).toList();
  }

  /**
   * The columns named like pm.A, pm_2018, pm1 or A_pm, and those of other variables beside them.
   */
  static Spread ofCompoundNames(List<String> names, String response) {
    String quoted = "(?iu)" + Pattern.quote(response.strip());
    for (String form :
        List.of(quoted + JOINT + "(.+)", quoted + "(\\d.*)", "(.+?)" + JOINT + quoted)) {
      Pattern pattern = Pattern.compile(form);
      List<Entry> entries = new ArrayList<>();
      for (int i = 0; i < names.size(); i++) {
        Matcher name = pattern.matcher(names.get(i));
        if (name.matches()) {
          entries.add(new Entry(i, response, name.group(1)));
        }
      }
      if (entries.size() >= 2 && !response.isBlank()) {
        return withOthers(names, response, entries, form.startsWith(quoted));
      }
    }
    return NONE;
  }

  private static Spread withOthers(
      List<String> names, String response, List<Entry> responses, boolean labelLast) {
    Set<String> labels = new HashSet<>();
    Map<Integer, Entry> entries = new TreeMap<>();
    for (Entry entry : responses) {
      labels.add(entry.label);
      entries.put(entry.column, entry);
    }
    for (int i = 0; i < names.size(); i++) {
      Entry other = split(i, names.get(i), labels, labelLast);
      // pm_flag_A is a flag at site A, and not pm at a site called flag_A.
      if (other != null && (!entries.containsKey(i) || Flags.isFlag(other.variable, response))) {
        entries.put(i, other);
      }
    }
    return new Spread(response, List.copyOf(entries.values()));
  }

  /** These columns of sites, with those like A_flag or temp.A, whose variables are wanted. */
  Spread withCompanions(List<String> names, Predicate<String> wanted) {
    Set<String> labels = new HashSet<>(labels());
    Map<Integer, Entry> all = new TreeMap<>();
    entries.forEach(entry -> all.put(entry.column, entry));
    for (int i = 0; i < names.size(); i++) {
      for (boolean labelLast : new boolean[] {true, false}) {
        Entry other =
            labels.contains(names.get(i)) ? null : split(i, names.get(i), labels, labelLast);
        if (other != null && wanted.test(other.variable)) {
          all.put(i, other);
        }
      }
    }
    return new Spread(response, List.copyOf(all.values()));
  }

  /** A name cut so that the longest label that fits is a whole word or number at its one end. */
  private static @Nullable Entry split(int column, String name, Set<String> labels, boolean last) {
    for (int length = name.length() - 1; length > 0; length--) {
      int cut = last ? name.length() - length : length;
      String label = last ? name.substring(cut) : name.substring(0, cut);
      String rest = last ? name.substring(0, cut) : name.substring(cut);
      if (labels.contains(label)) {
        String variable = rest.replaceFirst(last ? JOINT + "$" : "^" + JOINT, "");
        boolean apart =
            !variable.equals(rest) || (last && (rest + label.charAt(0)).matches(".*\\D\\d"));
        if (apart && !variable.isEmpty()) {
          return new Entry(column, variable, label);
        }
      }
    }
    return null;
  }
}
