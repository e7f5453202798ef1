package org.dynglg.io.dataset;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.DecimalMark;
import org.dynglg.io.time.DateOrder;
import org.dynglg.io.time.Step;
import org.dynglg.model.Transform;
import org.jspecify.annotations.Nullable;

/**
 * How to read a table of station data. Each field is the data option of the same name, which
 * docs/data.md describes. An empty text or list, or null, stands for an option that was not given.
 */
public final class ReadOptions {
  /** How several rows for one site and time become one response. */
  public enum Aggregate {
    MEAN,
    MAX
  }

  public String response = "";
  public List<String> site = List.of();
  public List<String> time = List.of();
  public String lon = "";
  public String lat = "";
  public String x = "";
  public String y = "";
  public @Nullable Path sites;
  public List<String> siteKey = List.of();
  public List<String> mean = List.of();
  public List<String> spaceVariance = List.of();
  public List<String> timeVariance = List.of();
  public List<String> categorical = List.of();
  public List<String> holdout = List.of();
  public int holdoutLast;
  public Transform transform = Transform.NONE;
  public List<String> missing = List.of();
  public boolean dropIncomplete;
  public @Nullable Aggregate aggregate;
  public @Nullable Step step;
  public boolean allowGaps;
  public List<String> where = List.of();
  public String from = "";
  public String to = "";
  public @Nullable DateOrder dateOrder;
  public @Nullable DecimalMark decimal;
  public @Nullable Charset encoding;
  public @Nullable String sheet;

  /** The share of the sites that one fit takes. */
  double fittedShare = 1;

  /** Allows the sites that fits can take if each leaves out one of so many folds. */
  public ReadOptions inFolds(int folds) {
    fittedShare = folds < 2 ? 1 : 1 - 1.0 / folds;
    return this;
  }

  /** Reads and checks a table. */
  public Dataset read(Path path) {
    return read(List.of(path));
  }

  /** Reads and checks tables that together hold the data. */
  public Dataset read(List<Path> paths) {
    return new DatasetReader(this).read(paths, true);
  }

  /**
   * The same, for a command that needs only the sites, times and covariates. Without {@code
   * --response}, the tables must be long, and the panel's responses only mark the rows that exist.
   */
  public Dataset readNetwork(List<Path> paths) {
    return new DatasetReader(this).read(paths, false);
  }

  boolean hasPeriod() {
    return !(from + to).isEmpty();
  }

  private Stream<String> covariates() {
    // An option's list cuts a name that has a comma in it.
    return Stream.of(mean, spaceVariance, timeVariance)
        .flatMap(
            pieces ->
                IntStream.range(0, pieces.size())
                    .boxed()
                    .flatMap(
                        first ->
                            IntStream.rangeClosed(first + 1, Math.min(first + 3, pieces.size()))
                                .mapToObj(end -> String.join(",", pieces.subList(first, end)))));
  }

  boolean isCovariate(String name) {
    return covariates().anyMatch(covariate -> Cells.key(covariate).equals(Cells.key(name)));
  }

  /** The names that may be those of covariates, and those that {@link #where} tests. */
  List<String> columns() {
    return Stream.concat(covariates(), where.stream().map(Where::columnName)).toList();
  }
}
