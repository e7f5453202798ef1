package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Notes;
import org.jspecify.annotations.Nullable;

/** One name for a site that files spell in different ways, as 71 and 00071. */
final class Spellings {
  private Spellings() {}

  /**
   * Merges such names under the longest, unless one file, or the table of sites, has two of them.
   */
  static Readings acrossFiles(Readings readings, @Nullable SiteTable table, Notes notes) {
    List<String> names = readings.sites().list();
    Map<String, List<String>> alike = new TreeMap<>();
    names.forEach(
        name -> alike.computeIfAbsent(Names.loose(name), n -> new ArrayList<>()).add(name));
    alike.values().removeIf(group -> group.size() == 1);
    if (alike.isEmpty()) {
      return readings;
    }
    List<BitSet> sections = names.stream().map(name -> new BitSet()).toList();
    for (int reading = 0; reading < readings.site().length; reading++) {
      sections.get(readings.site()[reading]).set(readings.table().section(reading));
    }
    Map<String, String> merged = new TreeMap<>();
    for (List<String> group : alike.values()) {
      String longest = group.stream().max(Comparator.comparingInt(String::length)).orElseThrow();
      BitSet seen = new BitSet();
      boolean apart = false;
      for (String name : group) {
        BitSet own = sections.get(readings.sites().indexOf(name));
        apart |= seen.intersects(own);
        apart |= table != null && !name.equals(longest) && table.tellsApart(name, longest);
        seen.or(own);
      }
      if (!apart) {
        group.stream().filter(name -> !name.equals(longest)).forEach(n -> merged.put(n, longest));
      }
    }
    return apply(readings, merged, "another file", notes);
  }

  /** Renames sites, with a notice of where their new names come from. */
  static Readings apply(Readings readings, Map<String, String> names, String source, Notes notes) {
    names.entrySet().stream()
        .findFirst()
        .ifPresent(
            name ->
                notes.notice(
                    "Site %s is taken for %s of %s, its only match (such sites in all: %s).",
                    Cells.quote(name.getKey()),
                    Cells.quote(name.getValue()),
                    source,
                    names.size()));
    return readings.renamed(names);
  }
}
