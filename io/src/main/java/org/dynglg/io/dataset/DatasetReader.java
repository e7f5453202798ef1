package org.dynglg.io.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.io.dataset.ReadOptions.Aggregate;
import org.dynglg.io.dataset.SiteTable.Matched;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Table;
import org.dynglg.io.time.Spacing;
import org.dynglg.io.time.StrayTimes;
import org.dynglg.io.time.Timeline;
import org.dynglg.io.time.Times;
import org.dynglg.problem.Limits;

/** The steps from files to a {@link Dataset}: readings, times, sites, the grid, covariates. */
final class DatasetReader {
  private final ReadOptions options;
  private final Numbers numbers;
  private final Census census;
  private final Notes notes = new Notes();
  private final Slots slots = new Slots();
  private final RowMarks marks = new RowMarks(slots);

  DatasetReader(ReadOptions options) {
    this.options = options;
    numbers = new Numbers(options.missing, options.decimal);
    census = new Census(options, numbers);
  }

  Dataset read(List<Path> paths, boolean needsResponse) {
    try {
      DataFiles files = new DataFiles(options, numbers, census, slots, marks, notes);
      Readings readings = files.read(paths, needsResponse);
      Times times =
          new Times(readings.table(), readings.times(), options.dateOrder, notes.notices());
      if (options.hasPeriod()) {
        readings = readings.select(times.between(options.from.strip(), options.to.strip()));
        times = times.in(readings.table(), readings.times());
        census.count(readings);
      }
      SiteTable sites = files.sites();
      readings = Spellings.acrossFiles(readings, sites, notes);
      if (sites == null) {
        Matched own = new Matched(readings.table(), readings.site());
        return assemble(readings, times, own, files.sources());
      }
      SiteKey key = sites.key(readings, notes);
      String name = String.valueOf(sites.header().path().getFileName());
      readings = Spellings.apply(readings, key.respellings(readings.sites()), name, notes);
      return assemble(readings, times, sites.match(key, readings.sites()), files.sources());
    } catch (OutOfMemoryError e) {
      census.checkSites();
      throw Limits.heapTooSmall("Reading " + paths.get(0), 2 * Runtime.getRuntime().maxMemory());
    }
  }

  private Dataset assemble(Readings readings, Times times, Matched places, Sources sources) {
    Table table = readings.table();
    Spacing spacing =
        new Spacing(times, options.step, options.aggregate != null, row -> readings.site()[row]);
    if (!options.allowGaps) {
      StrayTimes.check(spacing, notes.warnings());
    }
    Doubts.guessedKeys(readings, spacing, options, notes.warnings());
    census.requirePanel(readings.sites().size(), spacing.length());
    boolean geographic = sources.coordinates().geographic();
    Sites sites =
        sources.placesInData()
            ? place(
                readings.sites(),
                new Matched(table, readings.site()),
                new Coordinates(Slots.X, Slots.Y, geographic))
            : place(readings.sites(), places, sources.coordinates());
    Grid grid = grid(readings, spacing);
    Responses responses = new Responses(readings, grid, options, notes);
    boolean withinDays = spacing.timeline().unit() == Timeline.Unit.SECOND;
    if (!marks.check(readings, times, withinDays, options, notes)) {
      Periods.checkSites(readings, spacing.timeline(), responses.cells(), notes);
    }
    if (withinDays) {
      Doubts.mixedZones(times, notes);
    }
    CovariateReader covariates =
        new CovariateReader(
            options, numbers, notes, readings, grid, responses.cells(), responses::isFitted);
    sources.read(covariates, slots, places, sites);
    responses.check();

    Panel panel =
        Panel.of(sites, responses.cells())
            .withTimeLabels(
                IntStream.range(0, grid.times()).mapToObj(spacing.timeline()::label).toList());
    for (Map.Entry<String, double[][]> column : covariates.columns.entrySet()) {
      panel = panel.withCovariate(column.getKey(), column.getValue());
    }
    Roles roles =
        new Roles(
            options.response.strip(),
            options.transform,
            expand(sources.mean(), covariates),
            expand(sources.spaceVariance(), covariates),
            expand(sources.timeVariance(), covariates),
            responses.holdout(),
            options.holdoutLast);
    Dialect dialect =
        new Dialect(
            readings.siteColumns(),
            readings.timeColumns(),
            sources.xName(),
            sources.yName(),
            List.copyOf(options.missing),
            times.order(),
            options.decimal,
            options.encoding);
    Path first = table.header().path();
    return new Dataset(
        table.files().replace(first.toString(), String.valueOf(first.getFileName())),
        panel,
        spacing.timeline(),
        roles,
        List.copyOf(covariates.covariates.values()),
        dialect,
        notes);
  }

  private Sites place(Names names, Matched places, Coordinates coordinates) {
    Table table = places.table();
    double[][] rows = coordinates.rows(table, numbers, notes.notices());
    double[][] positions =
        coordinates.bySite(table, rows, names.list(), places.siteOfRow(), notes.notices());
    Sites sites = coordinates.sites(table, names.list(), places.siteOfRow(), positions);
    if (!coordinates.geographic() && (options.x + options.y).isEmpty()) {
      Doubts.planarDegrees(sites, notes.notices());
    }
    return sites;
  }

  private Grid grid(Readings readings, Spacing spacing) {
    Grid grid = new Grid(readings, spacing.timeline(), (int) spacing.length(), spacing.indices());
    int repeats = (int) grid.repeated().count();
    Aggregate how = options.aggregate;
    if (repeats > 0 && how == null) {
      throw RepeatAdvice.refusal(readings, grid, spacing.timeline(), marks, options);
    }
    if (repeats > 0) {
      notes
          .notices()
          .add(
              "%s readings became %s, %s: the %s of the responses, and the mean of any covariate."
                  .formatted(
                      readings.site().length,
                      readings.site().length - repeats,
                      spacing.timeline().describe(),
                      how == Aggregate.MAX ? "maximum" : "mean"));
    } else if (spacing.dropsClock()) {
      notes.notices().add("No site has two readings in a day, so the times of day are ignored.");
    }
    return grid;
  }

  private static List<String> expand(List<String> names, CovariateReader covariates) {
    List<String> columns = new ArrayList<>();
    for (String name : names) {
      columns.addAll(Objects.requireNonNull(covariates.covariates.get(name)).columns());
    }
    return List.copyOf(columns);
  }
}
