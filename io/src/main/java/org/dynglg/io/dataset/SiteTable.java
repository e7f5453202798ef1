package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Nearest;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Table;
import org.dynglg.io.table.TableFile;

/** The table that {@code --sites} names: a row for each site, and perhaps for others too. */
final class SiteTable {
  /** The rows that are about the data's sites, and the site of each. */
  record Matched(Table table, int[] siteOfRow) {}

  private final Table table;
  private final ReadOptions options;

  /** The columns that may name the sites, the likeliest first. */
  private final List<SiteKey> keys = new ArrayList<>();

  SiteTable(TableFile file, ReadOptions options, Notes notes) {
    this.options = options;
    Header header = file.header();
    Table all =
        file.loadAll(new HashSet<>(IntStream.range(0, header.names().size()).boxed().toList()));
    Table body = all.body(row -> isNote(all, row), notes.notices());
    Coordinates coordinates = Coordinates.find(header, options, Set.of());
    table = coordinates == null ? body : coordinates.joined(body, header);
    if (!options.siteKey.isEmpty()) {
      keys.add(new SiteKey(table, chosenKey(header)));
      return;
    }
    boolean named = options.site.stream().allMatch(name -> header.find(name) >= 0);
    List<Integer> usual =
        Keys.choose(header, named ? options.site : List.of(), "--site", UsualNames.SITE, Set.of());
    if (!usual.isEmpty()) {
      keys.add(new SiteKey(table, usual));
    }
    Set<Integer> others = coordinates == null ? Set.of() : coordinates.columns(header);
    for (int i = 0; i < header.names().size(); i++) {
      if (!usual.equals(List.of(i)) && (!others.contains(i) || header.names().size() == 2)) {
        keys.add(new SiteKey(table, List.of(i)));
      }
    }
    keys.sort(Comparator.comparing(SiteKey::numbersRows));
  }

  /** A column with no name is chosen by its number. */
  private List<Integer> chosenKey(Header header) {
    String first = options.siteKey.get(0);
    boolean number = first.matches("[1-9]\\d{0,4}") && header.find(first) < 0;
    return number && Integer.parseInt(first) <= header.names().size()
        ? List.of(Integer.parseInt(first) - 1)
        : Keys.choose(header, options.siteKey, "--site-key", UsualNames.SITE, Set.of());
  }

  private static boolean isNote(Table table, int row) {
    long filled = table.columns().stream().filter(column -> !column.text(row).isEmpty()).count();
    return filled < Math.min(3, table.columns().size());
  }

  Header header() {
    return table.header();
  }

  /** The cells of each column that is named as a key or, if there is none, of every column. */
  List<List<String>> identifiers() {
    List<SiteKey> named = keys.stream().filter(SiteKey::hasSitesName).toList();
    return (named.isEmpty() ? keys : named).stream().map(key -> key.column().texts()).toList();
  }

  /** Those of some names that the column which has most of them lists. */
  Set<String> listed(List<String> candidates) {
    Names names = new Names(candidates.stream().filter(name -> !name.isEmpty()).toList());
    Set<String> best = Set.of();
    for (SiteKey key : keys) {
      Set<String> found = new HashSet<>();
      Arrays.stream(key.join(names))
          .filter(s -> s >= 0)
          .forEach(s -> found.add(names.list().get(s)));
      best = found.size() > best.size() ? found : best;
      if (best.size() >= 2 && 2 * best.size() >= names.size()) {
        break;
      }
    }
    return best;
  }

  /** Whether one column holds both of two names. */
  boolean tellsApart(String one, String other) {
    return keys.stream().anyMatch(key -> key.holds(one) && key.holds(other));
  }

  /** The column that joins this table to the data's sites, all of which it must have. */
  SiteKey key(Readings readings, Notes notes) {
    Names names = readings.sites();
    List<SiteKey> fits = new ArrayList<>();
    for (SiteKey key : keys) {
      if (key.count(names) == names.size()) {
        fits.add(key);
      }
    }
    // Row numbers fit any sites that are numbered from 1, even if the true key lacks some.
    SiteKey closest =
        keys.stream()
            .filter(key -> fits.isEmpty() || (key.hasSitesName() && !key.counts()))
            .max(
                Comparator.comparingLong(
                    key -> key.count(names) - (key.counts() ? names.size() / 2 : 0)))
            .orElse(keys.get(0));
    String own =
        Cells.key(String.join(",", options.site.isEmpty() ? readings.siteColumns() : options.site));
    SiteKey namesake =
        fits.stream().filter(key -> !own.isEmpty() && key.isNamed(own)).findFirst().orElse(null);
    boolean byChance = fits.stream().allMatch(SiteKey::counts) && namesake == null;
    if (fits.isEmpty()
        || (byChance && !fits.contains(closest) && 2 * closest.count(names) >= names.size())) {
      throw lacks(closest, readings, !fits.isEmpty());
    }
    SiteKey key = namesake != null ? namesake : only(fits, readings);
    report(key, fits, readings, notes);
    return key;
  }

  /** The one column to join by, of those that have every site. */
  private SiteKey only(List<SiteKey> fits, Readings readings) {
    Names names = readings.sites();
    List<SiteKey> rivals =
        fits.stream().filter(key -> !options.isCovariate(key.column().name())).toList();
    rivals = rivals.isEmpty() ? fits : rivals;
    List<SiteKey> named = rivals.stream().filter(SiteKey::hasSitesName).toList();
    // "id" may be the key or a count of the rows, so it yields to no column, and none to it.
    List<SiteKey> left = named.stream().anyMatch(key -> !key.counts()) ? named : rivals;
    for (SiteKey other : left) {
      if (!Arrays.equals(other.join(names), left.get(0).join(names))) {
        throw new InputException(
            "%s: columns %s and %s both have the sites of %s, in different rows. Choose one with %s or %s."
                .formatted(
                    table.files(),
                    left.get(0).describe(),
                    other.describe(),
                    readings.table().files(),
                    left.get(0).option(),
                    other.option()));
      }
    }
    return left.get(0);
  }

  private void report(SiteKey key, List<SiteKey> fits, Readings readings, Notes notes) {
    String joined =
        "%s is joined to the data by its column %s."
            .formatted(table.header().path().getFileName(), key.describe());
    int[] rows = key.join(readings.sites());
    List<SiteKey> others =
        fits.stream().filter(other -> !Arrays.equals(other.join(readings.sites()), rows)).toList();
    SiteKey rival =
        others.stream()
            .filter(other -> other.hasSitesName() && !other.counts())
            .findFirst()
            .orElse(null);
    if (rival != null) {
      notes.warn(
          "%s Column %s has the same names, in other rows. If it is the key, give %s.",
          joined, rival.describe(), rival.option());
    } else if (key.numbersRows() && options.siteKey.isEmpty() && others.size() == fits.size() - 1) {
      notes.warn(
          "%s That column only numbers the rows. If another is the key, give --site-key.", joined);
    } else {
      notes.notice("%s", joined);
    }
  }

  private InputException lacks(SiteKey key, Readings readings, boolean numbersFit) {
    int[] siteOfRow = key.join(readings.sites());
    Set<String> absent = new LinkedHashSet<>(readings.sites().list());
    List<String> unused = new ArrayList<>();
    for (int row = 0; row < siteOfRow.length; row++) {
      if (siteOfRow[row] < 0) {
        unused.add(key.column().text(row));
      } else {
        absent.remove(readings.sites().list().get(siteOfRow[row]));
      }
    }
    return new InputException(
        "%s, column %s, lacks %s of %s.%s Add a row for each, or remove them from the data.%s"
            .formatted(
                table.files(),
                key.describe(),
                (absent.size() == 1 ? "site " : "sites ") + Names.some(List.copyOf(absent)),
                readings.table().files(),
                Nearest.hint(absent.iterator().next(), unused),
                numbersFit
                    ? " If the rows' numbers are the key, give their column to --site-key."
                    : ""));
  }

  /** Keeps the rows of these sites. */
  Matched match(SiteKey key, Names names) {
    int[] siteOfRow = key.join(names);
    return new Matched(
        table.select(row -> siteOfRow[row] >= 0),
        Arrays.stream(siteOfRow).filter(site -> site >= 0).toArray());
  }
}
