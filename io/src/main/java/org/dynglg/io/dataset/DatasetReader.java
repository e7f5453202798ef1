package org.dynglg.io.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.io.dataset.ReadOptions.Aggregate;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Table;
import org.dynglg.io.table.TableFile;
import org.dynglg.io.time.Spacing;
import org.dynglg.io.time.StrayTimes;
import org.dynglg.io.time.Times;
import org.dynglg.problem.Limits;

/** The steps from a file to a {@link Dataset}: columns, readings, sites, times, covariates. */
final class DatasetReader {
  private final ReadOptions options;
  private final Numbers numbers;
  private final Notes notes = new Notes();

  DatasetReader(ReadOptions options) {
    this.options = options;
    numbers = new Numbers(options.missing, options.decimal);
  }

  Dataset read(Path path, boolean needsResponse) {
    Set<String> expected = new HashSet<>();
    Stream.of(
            List.of(options.response, options.lon, options.lat, options.x, options.y),
            options.site,
            options.time,
            options.mean,
            options.spaceVariance,
            options.timeVariance)
        .forEach(names -> names.forEach(name -> expected.add(Cells.key(name))));
    Predicate<String> usual = key -> UsualNames.contains(key) || expected.contains(key);
    try (TableFile file = new TableFile(path, options.encoding, options.sheet, usual)) {
      if (needsResponse && options.response.isBlank()) {
        throw new InputException(
            "Name the column of %s to model with --response. %s"
                .formatted(path, file.header().listing()));
      }
      TableFile siteFile = SiteBlocks.flatten(file, options);
      if (options.sites != null) {
        siteFile = new TableFile(options.sites, options.encoding, null, usual);
      }
      SiteTable sites = siteFile == null ? null : new SiteTable(siteFile, options, notes.notices());
      Layouts layouts = new Layouts(file, options, numbers, notes.notices());
      boolean wide = sites != null && layouts.isWide(sites);
      if (!wide) {
        layouts.requireResponse();
      }
      Sources sources = new Sources(file.header(), sites == null ? null : sites.header(), options);
      Readings readings =
          wide && sites != null
              ? layouts.readWide(sites, sources.dataColumns())
              : layouts.readLong(sources.dataColumns());
      notes.notices().addAll(file.notices());
      Times times =
          new Times(readings.table(), readings.times(), options.dateOrder, notes.notices());
      if (!(options.from + options.to).isEmpty()) {
        readings = readings.select(times.between(options.from.strip(), options.to.strip()));
        times = times.in(readings.table(), readings.times());
      }
      SiteTable.Matched places =
          sites == null
              ? new SiteTable.Matched(readings.table(), readings.site())
              : sites.match(readings.sites(), path);
      return assemble(readings, times, places, sources);
    } catch (OutOfMemoryError e) {
      throw Limits.heapTooSmall("Reading " + path, 2 * Runtime.getRuntime().maxMemory());
    }
  }

  private Dataset assemble(
      Readings readings, Times times, SiteTable.Matched places, Sources sources) {
    Table table = readings.table();

    Spacing spacing =
        new Spacing(
            times,
            options.step,
            options.aggregate != null,
            row -> readings.site()[row * readings.perRow()]);
    if (!options.allowGaps) {
      StrayTimes.check(spacing, notes.warnings());
    }
    Doubts.guessedKeys(readings, spacing, options, notes.warnings());
    Limits.requirePanel(readings.sites().size(), spacing.length(), 1);
    Sites sites =
        place(
            readings.sites(),
            sources.placesInData() ? new SiteTable.Matched(table, readings.site()) : places,
            sources.coordinates());
    Grid grid = grid(readings, spacing);
    Responses responses = new Responses(readings, grid, options, notes);
    CovariateReader covariates =
        new CovariateReader(
            options, numbers, notes, readings, grid, responses.cells(), responses::isFitted);
    sources.read(covariates, table, places, sites);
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
            Keys.names(table.header(), readings.timeColumns()),
            sources.xName(),
            sources.yName(),
            List.copyOf(options.missing),
            times.order(),
            options.decimal,
            options.encoding);
    return new Dataset(
        String.valueOf(table.path().getFileName()),
        panel,
        spacing.timeline(),
        roles,
        List.copyOf(covariates.covariates.values()),
        dialect,
        notes);
  }

  private Sites place(Names names, SiteTable.Matched places, Coordinates coordinates) {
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
    int repeats = grid.repeats();
    Aggregate how = options.aggregate;
    if (repeats > 0 && how == null) {
      throw grid.repeated();
    }
    Doubts.mixedRows(readings, options, notes.warnings());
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
