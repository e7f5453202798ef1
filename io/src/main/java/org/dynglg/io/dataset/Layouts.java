package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Layout.Across;
import org.dynglg.io.dataset.Spread.Entry;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Line;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.TableFile;
import org.dynglg.io.time.TimePart;
import org.jspecify.annotations.Nullable;

/** Tells from a section's first rows whether it is long, or has sites or times in columns. */
final class Layouts {
  private final TableFile file;
  private final ReadOptions options;
  private final @Nullable SiteTable sites;
  private final Notes notes;
  private List<Line> sample;

  private Layouts(TableFile file, ReadOptions options, @Nullable SiteTable sites, Notes notes) {
    this.file = file;
    this.options = options;
    this.sites = sites;
    this.notes = notes;
    sample = file.sample();
  }

  /**
   * Finds the layout.
   *
   * @param alone whether this is the only file, so that a column for one site is not enough
   */
  static Layout find(
      TableFile file, ReadOptions options, @Nullable SiteTable sites, boolean alone, Notes notes) {
    return new Layouts(file, options, sites, notes).find(alone);
  }

  private Layout find(boolean alone) {
    Spread stacked = StackedHeader.find(file, options.response);
    sample = file.sample();
    if (!stacked.entries().isEmpty()) {
      Layout times = listsSites(stacked) && hasTime(stacked) ? null : acrossTimes(stacked);
      return times != null ? times : acrossSites(stacked, Set.of());
    }
    Header header = file.header();
    if (header.find(options.response) >= 0) {
      return ofLong(header.find(options.response));
    }
    Spread compound = Spread.ofCompoundNames(header.names(), options.response);
    // Numbers in a header are times if a column names the site, and else sites if they are listed.
    Layout layout = hasSite() ? acrossTimes(compound, options.response) : null;
    if (layout == null && listsSites(compound) && hasTime(compound)) {
      layout = acrossSites(compound, Set.of());
    }
    layout = layout != null ? layout : underSitesNames(alone ? 2 : 1);
    layout = layout != null || hasSite() ? layout : acrossTimes(compound, options.response);
    // Without a table of sites, other variables must give the coordinates.
    if (layout == null && !hasSite() && compound.entries().size() > compound.responses().size()) {
      layout = acrossSites(compound, Set.of());
    }
    return layout != null ? layout : Layout.ofLong(file, requireResponse());
  }

  /**
   * Where each variable is followed by its status or unit, only the response's keep their names.
   */
  private Layout ofLong(int response) {
    List<String> keys = file.header().keys();
    List<String> names = new ArrayList<>(file.header().names());
    for (int i = 0; i < names.size(); i++) {
      String key = keys.get(i);
      int own = response + 1 + keys.subList(response + 1, keys.size()).indexOf(key);
      boolean anothers = own > response && i != own;
      if (anothers && (Flags.isFlag(names.get(i), "") || RowMarks.saysWhatIsMeasured(key))) {
        names.set(i, "");
      }
    }
    file.rename(names);
    return Layout.ofLong(file, response);
  }

  /** The response's column in a long table, or -1 if the command needs none and names none. */
  private int requireResponse() {
    Header header = file.header();
    if (options.response.isBlank()) {
      return -1;
    }
    if (!hasSite() && options.site.isEmpty() && header.names().size() > 3) {
      throw new InputException(
          "%s has no column %s, and none that names the site. If it has a column for each site, --sites must give a table that lists those same names with their coordinates. %s"
              .formatted(header.path(), Cells.quote(options.response), header.listing()));
    }
    return header.require(options.response, "--response");
  }

  private boolean hasSite() {
    Header header = file.header();
    return options.site.isEmpty()
        ? !UsualNames.SITE.guess(header, Set.of()).isEmpty()
        : header.find(options.site.get(0)) >= 0;
  }

  private boolean listsSites(Spread spread) {
    return sites != null && sites.listed(spread.labels()).size() >= 2;
  }

  private List<String> cells(int column) {
    return sample.stream().map(line -> line.cell(column)).toList();
  }

  private List<Integer> time(Set<Integer> taken) {
    return TimeKeys.choose(file.header(), options.time, taken, this::cells);
  }

  private static Set<Integer> columns(Spread spread) {
    return new HashSet<>(spread.entries().stream().map(Entry::column).toList());
  }

  private boolean hasTime(Spread spread) {
    return !time(columns(spread)).isEmpty() || datesColumn(columns(spread)) >= 0;
  }

  private int datesColumn(Set<Integer> taken) {
    return IntStream.range(0, file.header().names().size())
        .filter(i -> !taken.contains(i) && TimeKeys.holdsDates(cells(i)))
        .findFirst()
        .orElse(-1);
  }

  /** The times of a table whose other columns are sites: by name, else dates, else the first. */
  private List<Integer> timeBeside(Set<Integer> taken) {
    List<Integer> time = time(taken);
    int dates = datesColumn(taken);
    if (time.isEmpty() && dates < 0 && taken.contains(0)) {
      throw Keys.unknown(file.header(), "time", "--time");
    }
    return time.isEmpty() ? List.of(Math.max(0, dates)) : time;
  }

  private @Nullable Layout acrossTimes(Spread compound, String response) {
    Layout named = acrossTimes(compound);
    if (named != null || response.isBlank()) {
      return named;
    }
    return acrossTimes(
        TimeLabels.find(
            file.header(),
            !time(Set.of()).isEmpty() && !namesOnlyLabels(),
            column -> cells(column).stream().anyMatch(Numbers::isNumber)));
  }

  /** Whether what looks like the time's column is one of a series, such as "day 1". */
  private boolean namesOnlyLabels() {
    return time(Set.of()).stream().allMatch(i -> file.header().names().get(i).matches(".*\\d"));
  }

  private @Nullable Layout acrossTimes(Spread spread) {
    List<Entry> responses = spread.responses();
    Set<Integer> taken = new HashSet<>(responses.stream().map(Entry::column).toList());
    List<Integer> time = responses.isEmpty() ? List.of() : time(taken);
    TimePart part = TimeLabels.part(spread, !time.isEmpty());
    if (part == null) {
      return null;
    }
    notes.notice(
        "%s: the times lie in columns, from %s to %s.",
        file.name(),
        Cells.quote(file.header().names().get(responses.get(0).column())),
        Cells.quote(file.header().names().get(responses.get(responses.size() - 1).column())));
    Layout layout = new Layout(file, Across.TIMES, spread, options.response, Set.of());
    layout.labelTimes(part == TimePart.DATE ? List.of() : time, TimeLabels.columnName(part));
    return layout;
  }

  private Layout acrossSites(Spread spread, Set<Integer> doubtful) {
    Set<Integer> taken = columns(spread);
    List<Integer> time = timeBeside(taken);
    Layout layout = new Layout(file, Across.SITES, spread, options.response, doubtful);
    layout.labelSites(time);
    return layout;
  }

  /**
   * A table whose columns are named after sites, which the table of sites or its first rows place.
   */
  private @Nullable Layout underSitesNames(int fewest) {
    List<String> names = file.header().names();
    Set<String> listed = sites == null ? Set.of() : sites.listed(names);
    int placing =
        (int) sample.stream().takeWhile(line -> UsualNames.isCoordinate(line.cell(0))).count();
    if (listed.size() < fewest && placing < 2) {
      return null;
    }
    file.raise(placing);
    sample = file.sample();
    Set<Integer> named = new HashSet<>();
    IntStream.range(0, names.size()).filter(i -> listed.contains(names.get(i))).forEach(named::add);
    Set<Integer> spoken = new HashSet<>(timeBeside(named));
    options.columns().forEach(name -> spoken.add(file.header().find(name)));
    named.removeAll(spoken);
    List<Entry> entries = new ArrayList<>();
    named.stream().sorted().forEach(i -> entries.add(new Entry(i, options.response, names.get(i))));
    Spread known =
        new Spread(options.response, entries)
            .withCompanions(
                names, v -> Flags.isFlag(v, options.response) || options.isCovariate(v));
    spoken.addAll(columns(known));
    // Numbers under an unknown name are taken for a site, so that a misspelt one is reported.
    List<Entry> all = new ArrayList<>(known.entries());
    Set<Integer> doubtful = new HashSet<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      boolean usual = UsualNames.isRowNumber(name) || UsualNames.contains(Cells.key(name));
      if (!spoken.contains(i) && !usual && TimePart.named(name) == null) {
        all.add(new Entry(i, options.response, name));
        doubtful.add(i);
      }
    }
    return acrossSites(new Spread(options.response, all), doubtful);
  }
}
