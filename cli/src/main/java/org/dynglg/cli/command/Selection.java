package org.dynglg.cli.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.dataset.Targets;
import org.dynglg.io.time.Timeline;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.problem.Problem;
import org.dynglg.report.map.Lattice;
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

  private record Cells(Targets targets, IntFunction<int[]> wanted, Timeline timeline)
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
      return targets.covariate(name, time, site);
    }

    @Override
    public String label(int time) {
      return timeline.label(time);
    }
  }

  /** The cells asked for, with every covariate that they need. */
  Query query(Dataset data, Problem problem, Consumer<String> notes) {
    requireSense();
    Targets targets =
        at != null
            ? Targets.read(at, data)
            : grid != null
                ? Targets.of(data, Lattice.over(problem.sites(), grid))
                : Targets.of(data);
    targets.notices().forEach(notes);
    if (horizon != null && data.holdoutLast() > 0) {
      notes.accept(
          "The fit held its last times out, so the horizon starts at %s."
              .formatted(data.timeline().label(problem.timeCount())));
    }
    Query query =
        new Query(problem, new Cells(targets, times(targets, data, problem), data.timeline()));
    if (!skipIncomplete || query.cells() == 0) {
      query.requireComplete(
          (grid != null
                  ? "--grid gives only coordinates. Make a file of points with those columns, for --at"
                  : "Give those values in a file of sites and times, with --at")
              + (query.cells() > 0 ? "; or add --skip-incomplete." : "."));
    }
    if (query.cells() == 0) {
      throw new InputException(
          at == null && grid == null && horizon == null
              ? "The fitted data have no gap to fill there. Give --at, --grid or --horizon."
              : "No time to predict lies within --time, --from and --to. Widen them.");
    }
    query.notices().forEach(notes);
    return query;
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

  private IntFunction<int[]> times(Targets targets, Dataset data, Problem problem) {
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
        IntStream.rangeClosed(grid != null && firstLabel == null ? end : first, end).toArray();
    if (at != null || grid != null) {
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
