package org.dynglg.io.prediction;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dynglg.io.time.Timeline;
import org.dynglg.prediction.Query;

/** A row for each cell of a query, from {@link org.dynglg.prediction.Marginals}. */
public final class TimeRows implements PredictionRows {
  private final Query query;
  private final Timeline timeline;
  private final double threshold;
  private final List<Column> columns;
  private final Map<Integer, String> labels = new HashMap<>();

  /** Rows with those quantiles, and with p_exceed unless the threshold is NaN. */
  public TimeRows(Query query, Timeline timeline, double[] probabilities, double threshold) {
    this.query = query;
    this.timeline = timeline;
    this.threshold = threshold;
    columns = PredictionRows.summaries(probabilities, threshold);
  }

  @Override
  public int[] times(int site) {
    return query.times(site);
  }

  @Override
  public String label(int time) {
    return labels.computeIfAbsent(time, timeline::label);
  }

  @Override
  public String caption(int time, int site) {
    return "at " + label(time);
  }

  @Override
  public List<String> keyNames() {
    return List.of("date");
  }

  @Override
  public List<String> keys(int time, int site) {
    return List.of(label(time));
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public boolean isKnown(int time, int site) {
    return query.isKnown(time, site);
  }

  @Override
  public double exceeded() {
    return threshold;
  }

  @Override
  public Map<String, Double> limits() {
    return Map.of("threshold", threshold);
  }
}
