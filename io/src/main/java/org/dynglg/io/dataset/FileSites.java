package org.dynglg.io.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.dynglg.io.table.Cells;
import org.jspecify.annotations.Nullable;

/** The site that each of several files, or sheets, is about, from their names alone. */
final class FileSites {
  private static final Pattern EXTENSION =
      Pattern.compile("(?i)(\\.(csv|tsv|txt|dat|xlsx|xlsm|rdb))?(\\.gz|\\.zip)?$");

  /** A year, month or day that stands alone in a name, with the mark before it. */
  private static final Pattern DATE =
      Pattern.compile("(^|[\\W_])(19|20)\\d\\d([-_]?[01]\\d([-_]?[0-3]\\d)?)?(?![\\p{L}\\d])");

  /** The places before and after each mark, and so between a name's words. */
  private static final Pattern MARKS = Pattern.compile("(?<=[\\s._/-])|(?=[\\s._/-])");

  private FileSites() {}

  /** Each file's path below the folder that all share, without its extension. */
  static List<String> stems(List<Path> files) {
    List<Path> whole = files.stream().map(file -> file.toAbsolutePath().normalize()).toList();
    Path shared = whole.get(0).getParent();
    while (shared != null && !startsAll(shared, whole)) {
      shared = shared.getParent();
    }
    List<String> stems = new ArrayList<>();
    for (Path file : whole) {
      String below = (shared == null ? file : shared.relativize(file)).toString();
      stems.add(EXTENSION.matcher(below.replace('\\', '/')).replaceFirst(""));
    }
    return stems;
  }

  private static boolean startsAll(Path folder, List<Path> files) {
    return files.stream().allMatch(file -> file.startsWith(folder));
  }

  /** The listed site that each name holds or, failing that, what sets the names apart. */
  static List<String> sites(List<String> stems, @Nullable SiteTable table) {
    List<String> own = distinctive(stems);
    List<String> best = own;
    long most = 0;
    for (List<String> ids : table == null ? List.<List<String>>of() : table.identifiers()) {
      List<String> found = listedIn(stems, ids);
      long count = found.stream().filter(id -> !id.isEmpty()).count();
      if (count > most) {
        most = count;
        best = new ArrayList<>(found);
        for (int i = 0; i < own.size(); i++) {
          best.set(i, found.get(i).isEmpty() ? own.get(i) : found.get(i));
        }
      }
    }
    return best;
  }

  /**
   * The names without the words that all start or end with, and without dates if files share the
   * rest.
   */
  private static List<String> distinctive(List<String> stems) {
    List<String> trimmed = withoutSharedEnds(stems);
    List<String> undated =
        withoutSharedEnds(stems.stream().map(stem -> DATE.matcher(stem).replaceAll("")).toList());
    return new HashSet<>(undated).size() > 1 && !undated.contains("") ? undated : trimmed;
  }

  private static List<String> withoutSharedEnds(List<String> names) {
    List<List<String>> words =
        names.stream()
            .<List<String>>map(name -> new ArrayList<>(List.of(MARKS.split(name))))
            .toList();
    for (boolean front : new boolean[] {true, false}) {
      while (words.stream().allMatch(own -> own.size() > 1)
          && words.stream().map(own -> own.get(front ? 0 : own.size() - 1)).distinct().count() == 1
          && names.size() > 1) {
        words.forEach(own -> own.remove(front ? 0 : own.size() - 1));
      }
    }
    return words.stream().map(own -> String.join("", own)).toList();
  }

  /** The one id that each name holds as whole words; empty where it holds none or several. */
  private static List<String> listedIn(List<String> stems, List<String> ids) {
    Map<String, String> byWords = new HashMap<>();
    ids.forEach(id -> byWords.merge(Names.loose(id), id, (a, b) -> a.equals(b) ? a : ""));
    List<Set<String>> held = stems.stream().map(stem -> held(stem, byWords)).toList();
    // What every name holds, such as the 2 of no2, is not its site.
    Set<String> shared = new HashSet<>(held.get(0));
    held.forEach(shared::retainAll);
    List<String> found = new ArrayList<>();
    for (Set<String> own : held) {
      own.removeAll(stems.size() > 1 ? shared : Set.of());
      found.add(own.size() == 1 ? own.iterator().next() : "");
    }
    return found;
  }

  /** The ids that runs of a name's words spell, but for those inside a longer one. */
  private static Set<String> held(String stem, Map<String, String> byWords) {
    List<String> words = Cells.words(stem);
    Set<String> ids = new HashSet<>();
    int covered = 0;
    for (int from = 0; from < words.size(); from++) {
      for (int to = words.size(); to > Math.max(from, covered); to--) {
        String id = byWords.get(Names.loose(String.join(" ", words.subList(from, to))));
        if (id != null) {
          ids.add(id);
          covered = to;
        }
      }
    }
    return ids;
  }
}
