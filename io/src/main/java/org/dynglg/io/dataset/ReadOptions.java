package org.dynglg.io.dataset;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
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

  /** Reads and checks a table. */
  public Dataset read(Path path) {
    return new DatasetReader(this).read(path, true);
  }

  /**
   * The same, for a command that needs only the sites, times and covariates. Without {@code
   * --response}, the table must be long, and the panel's responses only mark the rows that exist.
   */
  public Dataset readNetwork(Path path) {
    return new DatasetReader(this).read(path, false);
  }
}
