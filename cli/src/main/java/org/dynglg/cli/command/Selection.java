package org.dynglg.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.dataset.Targets;
import org.dynglg.io.gis.Boundary;
import org.dynglg.io.prediction.Geography;
import org.dynglg.io.prediction.Lattice;
import org.dynglg.io.prediction.PredictionTable;
import org.dynglg.io.prediction.RasterCovariates;
import org.dynglg.io.time.Timeline;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where and when to predict. */
final class Selection {
  @Option(
      names = "--at",
      paramLabel = "FILE",
      description = "A table of sites, or of sites and times, with their covariates.")
  private @Nullable Path at;

  @Option(
      names = "--grid",
      paramLabel = "N",
      arity = "0..1",
      fallbackValue = "10000",
      description = "About N points (default 10000) over the network, in place of --at.")
  private @Nullable Integer grid;

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description = "Forecast the H times after the last fitted one.")
  private @Nullable Integer horizon;

  @Option(names = "--time", paramLabel = "DATE", description = "Only this time.")
  private @Nullable String time;

  @Option(names = "--from", paramLabel = "DATE", description = "No time before this.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "DATE", description = "No time after this.")
  private @Nullable String to;

  @Option(
      names = "--skip-incomplete",
      description = "Leave out the cells that lack a covariate, rather than refuse.")
  private boolean skipIncomplete;

  private record Cells(
      Targets targets, IntFunction<int[]> wanted, RasterCovariates rasters, Timeline timeline)
      implements Request {
    @Override
    public Sites sites() {
      return targets.sites();
    }

    @Override
    public int[] times(int site) {
      return wanted.apply(site);
    }

    @Override
    public double covariate(String name, int time, int site) {
      double given = targets.covariate(name, time, site);
      return Double.isNaN(given) ? rasters.value(name, time, site) : given;
    }

    @Override
    public String label(int time) {
      return timeline.label(time);
    }
  }

  /**
   * The cells asked for, with every covariate that they need.
   *
   * @param whole whether they are to be summed over periods, so that the default is every fitted
   *     time
   */
  Query query(
      Dataset data, Problem problem, Geography geography, boolean whole, Consumer<String> notes)
      throws IOException {
    requireSense();
    Targets targets = targets(data, problem, geography, notes);
    targets.notices().forEach(notes);
    if (horizon != null && data.holdoutLast() > 0) {
      notes.accept(
          "The fit held its last times out, so the horizon starts at %s."
              .formatted(data.timeline().label(problem.timeCount())));
    }
    IntFunction<int[]> times = times(targets, data, problem, whole);
    Query query = new Query(problem, cells(targets, times, data, problem, geography, notes));
    if (!skipIncomplete || query.cells() == 0) {
      query.requireComplete(
          (grid != null
                  ? "--grid gives only coordinates. Take each from a GeoTIFF, with --raster NAME=FILE.tif, or make a file of points with those columns, for --at"
                  : "Give those values in a file of sites and times, with --at")
              + (query.cells() > 0 ? "; or add --skip-incomplete." : "."));
    }
    if (query.cells() == 0) {
      throw new InputException(
          at == null && grid == null && horizon == null && !whole
              ? "The fitted data have no gap to fill there. Give --at, --grid or --horizon."
              : "No time to predict lies within --time, --from and --to. Widen them.");
    }
    query.notices().forEach(notes);
    return query;
  }

  /** The grid of --grid, if that was given. */
  Optional<Lattice> lattice(Problem problem) {
    return Optional.ofNullable(grid).map(points -> new Lattice(problem.sites(), points));
  }

  private Targets targets(
      Dataset data, Problem problem, Geography geography, Consumer<String> notes) {
    if (at != null) {
      return Targets.read(at, data);
    }
    return lattice(problem)
        .map(
            own ->
                geography
                    .region()
                    .map(region -> own.pointsIn(region, notes))
                    .orElseGet(own::points))
        .map(points -> Targets.of(data, points))
        .orElseGet(() -> Targets.of(data));
  }

  /** Leaves out sites outside the region, and points of a grid that a raster does not cover. */
  private Cells cells(
      Targets targets,
      IntFunction<int[]> times,
      Dataset data,
      Problem problem,
      Geography geography,
      Consumer<String> notes)
      throws IOException {
    Sites sites = targets.sites();
    BitSet out = new BitSet();
    if (grid == null && geography.region().isPresent()) {
      Boundary region = geography.region().get();
      leaveOut(
          out,
          sites,
          s -> !region.contains(sites.x(s), sites.y(s)),
          "outside " + region.path(),
          notes);
    }
    IntFunction<int[]> wanted = site -> out.get(site) ? new int[0] : times.apply(site);
    RasterCovariates rasters = new RasterCovariates(data, notes);
    if (!geography.rasters().isEmpty()) {
      Limits.requirePredictions(sites.size(), wanted);
      BitSet all = PredictionTable.allTimes(sites.size(), wanted);
      for (String source : all.isEmpty() ? List.<String>of() : geography.rasters()) {
        rasters.read(source, problem.model(), geography.system(), sites, all);
      }
      leaveOut(
          out, sites, s -> grid != null && !rasters.cover(s), "where a raster has no value", notes);
    }
    return new Cells(targets, wanted, rasters, data.timeline());
  }

  private static void leaveOut(
      BitSet out, Sites sites, IntPredicate test, String where, Consumer<String> notes) {
    int before = out.cardinality();
    IntStream.range(0, sites.size()).filter(test).forEach(out::set);
    if (out.cardinality() == sites.size()) {
      throw new InputException(
          "Every point to predict lies " + where + ". Check its area and its coordinate system.");
    }
    if (out.cardinality() > before) {
      notes.accept(
          "%s of %s points lie %s, and are left out."
              .formatted(out.cardinality() - before, sites.size(), where));
    }
  }

  private void requireSense() {
    if (at != null && grid != null) {
      throw new InputException("--at and --grid both say where to predict. Give one.");
    }
    if (time != null && (from != null || to != null)) {
      throw new InputException("--time sets both --from and --to. Give it or them.");
    }
    if (horizon != null && (horizon < 1 || horizon > Query.HORIZON)) {
      throw new InputException(
          "--horizon must be from 1 to " + Query.HORIZON + ", not " + horizon + ".");
    }
  }

  private IntFunction<int[]> times(Targets targets, Dataset data, Problem problem, boolean whole) {
    int fitted = problem.timeCount();
    String firstLabel = time != null ? time : from;
    String lastLabel = time != null ? time : to;
    int first = firstLabel == null ? 0 : data.timeline().index(firstLabel);
    int last =
        Math.min(
            lastLabel == null ? Integer.MAX_VALUE : data.timeline().index(lastLabel),
            horizon == null ? Integer.MAX_VALUE : fitted + horizon - 1);
    int[] ahead =
        horizon == null
            ? new int[0]
            : IntStream.rangeClosed(Math.max(first, fitted), last).toArray();
    if (targets.hasTimes()) {
      return site ->
          IntStream.concat(Arrays.stream(targets.times(site)), Arrays.stream(ahead))
              .filter(t -> t >= first && t <= last)
              .sorted()
              .distinct()
              .toArray();
    }
    if (horizon != null) {
      return site -> ahead;
    }
    int end = lastLabel == null ? fitted - 1 : last;
    int[] range =
        IntStream.rangeClosed(grid != null && firstLabel == null && !whole ? end : first, end)
            .toArray();
    if (at != null || grid != null || whole) {
      return site -> range;
    }
    return site ->
        Arrays.stream(range)
            .filter(t -> t >= fitted || Double.isNaN(problem.panel().response(t, site)))
            .toArray();
  }

  /** The files that are read, which no output may replace. */
  List<Path> inputs() {
    return at == null ? List.of() : List.of(at);
  }
}
