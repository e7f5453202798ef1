package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.Layout.Across;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.TableFile;
import org.dynglg.io.time.Step;
import org.dynglg.io.time.TimePart;
import org.jspecify.annotations.Nullable;

/** The part that each column of a section plays, settled from its titles and first rows. */
final class SectionPlan {
  /** The name of the column that a file's name becomes. */
  static final String FILE_NAME = "file name";

  /** The number of a series before a numeric code, as in 701_00060, where each site has its own. */
  private static final Pattern SERIES = Pattern.compile("^(?!000)\\d+_(?=\\d)");

  final Layout layout;
  final List<Integer> site;
  final List<Integer> time;
  final Sources sources;
  final List<Where> conditions;
  final Map<Integer, RowMarks.Kind> marks;

  private final ReadOptions options;

  /**
   * Plans a section.
   *
   * @param fileSite the site that the file's name stands for
   * @param alone whether this is the only file or sheet
   */
  SectionPlan(
      TableFile file,
      ReadOptions options,
      @Nullable SiteTable sites,
      Supplier<String> fileSite,
      boolean alone,
      Notes notes) {
    this.options = options;
    matchSeries(file, notes);
    layout = Layouts.find(file, options, sites, alone, notes);
    Titles titles = new Titles(file.titles(), layout);
    List<String> named = new ArrayList<>(options.columns());
    named.removeIf(
        name -> sites != null && options.isCovariate(name) && sites.header().find(name) >= 0);
    named.addAll(List.of(options.lon, options.lat, options.x, options.y));
    named.addAll(options.site);
    named.addAll(options.time);
    titles.labels().stream().filter(RowMarks::saysWhatIsMeasured).forEach(named::add);
    titles.labels().stream().filter(l -> TimePart.named(l) == TimePart.ZONE).forEach(named::add);
    named.forEach(titles::lend);
    refuseKeyAsSite(sites);
    List.of(UsualNames.LON, UsualNames.LAT, UsualNames.X, UsualNames.Y).forEach(titles::lend);
    titles.lend(UsualNames.SITE);
    sources =
        new Sources(
            layout.header(), layout.response(), sites == null ? null : sites.header(), options);
    site = layout.across() == Across.SITES ? List.of(layout.label()) : site(fileSite, alone);
    Set<Integer> taken = new HashSet<>(site);
    taken.add(layout.response());
    time =
        layout.time().isEmpty()
            ? TimeKeys.choose(layout.header(), options.time, taken, layout::sample)
            : layout.time();
    if (time.isEmpty()) {
      throw Keys.unknown(layout.header(), "time", "--time");
    }
    taken.addAll(time);
    conditions = Where.of(layout.header(), options.where);
    conditions.stream().filter(w -> !w.wanted().isEmpty()).forEach(w -> taken.add(w.column()));
    marks = RowMarks.find(layout, taken, options);
  }

  /** Gives a name that an option has to the one column that differs from it only in its series. */
  private void matchSeries(TableFile file, Notes notes) {
    List<String> wanted = new ArrayList<>(options.columns());
    wanted.add(options.response.strip());
    for (String name : wanted) {
      List<String> names = new ArrayList<>(file.header().names());
      String code = SERIES.matcher(name).replaceFirst("");
      List<String> alike =
          names.stream()
              .filter(other -> SERIES.matcher(other).find())
              .filter(other -> SERIES.matcher(other).replaceFirst("").equalsIgnoreCase(code))
              .toList();
      if (alike.size() == 1 && file.header().find(name) < 0) {
        notes.notice(
            "%s: column %s is taken for %s.",
            file.name(), Cells.quote(alike.get(0)), Cells.quote(name));
        String series = alike.get(0).substring(0, alike.get(0).length() - code.length());
        String prefix = name.substring(0, name.length() - code.length());
        // The column's flags, whose names start with its own, follow it.
        names.replaceAll(
            n -> n.startsWith(alike.get(0)) ? prefix + n.substring(series.length()) : n);
        file.rename(names);
      }
    }
  }

  /** It is easy to give {@code --site} the name that the table of sites has for them. */
  private void refuseKeyAsSite(@Nullable SiteTable sites) {
    String name = String.join(",", options.site);
    boolean onlyThere =
        sites != null && sites.header().find(name) >= 0 && layout.header().find(name) < 0;
    if (onlyThere && layout.across() != Across.SITES && !namesFile()) {
      throw new InputException(
          "%1$s has no column %2$s, which --site names. For the table of sites' column, give --site-key %2$s instead. %3$s"
              .formatted(layout.header().path(), Cells.quote(name), layout.header().listing()));
    }
  }

  private boolean namesFile() {
    return options.site.size() == 1
        && Cells.key(options.site.get(0)).matches("file|filename")
        && layout.header().find(options.site.get(0)) < 0;
  }

  /** A column or a title; else a row's name or position; else the file's name. */
  private List<Integer> site(Supplier<String> fileSite, boolean alone) {
    Header header = layout.header();
    boolean byFile = namesFile();
    Set<Integer> taken = Set.of(layout.response());
    List<Integer> named =
        byFile ? List.of() : Keys.choose(header, options.site, "--site", UsualNames.SITE, taken);
    if (!named.isEmpty()) {
      return named;
    }
    Coordinates place = sources.placesInData() ? sources.coordinates() : null;
    boolean moves = place != null && (varies(place.x()) || varies(place.y()));
    boolean rowIsSite = layout.across() == Across.TIMES && layout.time().size() == 1;
    if (!byFile && rowIsSite && layout.isWritten(0) && isUnnamed(0) && varies(0)) {
      return List.of(0);
    }
    if (!byFile
        && place != null
        && (moves ? layout.across() == Across.TIMES : alone && !layout.isWritten(place.x()))) {
      return List.of(place.x(), place.y());
    }
    if (byFile || (!alone && !moves)) {
      String name = fileSite.get();
      return List.of(layout.add(FILE_NAME, slice -> name));
    }
    throw Keys.unknown(header, "site", "--site (--site lon,lat names sites by their position)");
  }

  private boolean isUnnamed(int position) {
    return UsualNames.isRowNumber(layout.header().names().get(position))
        && !layout.sources(List.of(layout.response())).contains(position)
        && !(sources.placesInData() && sources.coordinates().x() == position);
  }

  /** Whether a column has several values in the first rows. */
  private boolean varies(int position) {
    List<String> cells = layout.sample(position).stream().filter(c -> !c.isEmpty()).toList();
    return IntStream.range(1, cells.size()).anyMatch(row -> !cells.get(row).equals(cells.get(0)));
  }

  /** Whether a column gives the site, the time, a coordinate or a covariate, or chooses rows. */
  boolean isUsed(int position) {
    return site.contains(position)
        || time.contains(position)
        || sources.dataColumns().contains(position)
        || conditions.stream().anyMatch(where -> where.column() == position);
  }

  /** Whether a guessed column of times of day cannot matter, as rows are combined into days. */
  boolean ignoresClock() {
    return options.time.isEmpty()
        && options.aggregate != null
        && options.step != Step.HOUR
        && options.step != Step.KEEP;
  }

  /** The columns that are needed beside the response. */
  Set<Integer> positions() {
    Set<Integer> positions = new HashSet<>(marks.keySet());
    positions.addAll(site);
    positions.addAll(time);
    positions.addAll(sources.dataColumns());
    conditions.stream()
        .map(Where::column)
        .filter(i -> !layout.isWritten(i))
        .forEach(positions::add);
    return positions;
  }
}
