package org.dynglg.io.prediction;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dynglg.io.time.Timeline;
import org.dynglg.prediction.Marginals;
import org.dynglg.prediction.PeriodSummaries;
import org.dynglg.prediction.PeriodSummaries.Standard;
import org.dynglg.prediction.Periods;
import org.dynglg.prediction.Query;

/** A row for each site and period of a query, from {@link PeriodSummaries}. */
public final class PeriodRows implements PredictionRows {
  private final Query query;
  private final Timeline timeline;
  private final PeriodCalendar calendar;
  private final Periods periods;
  private final Standard standard;
  private final List<Column> columns = new ArrayList<>();

  /** Rows with those quantiles, and with the columns that the standard asks for. */
  public PeriodRows(
      Query query,
      Timeline timeline,
      PeriodCalendar calendar,
      double[] probabilities,
      Standard standard) {
    this.query = query;
    this.timeline = timeline;
    this.calendar = calendar;
    this.standard = standard;
    periods = calendar.periods();
    int times = PeriodSummaries.timesAt(probabilities.length);
    for (String name : List.of("times", "observed", "length")) {
      columns.add(new Column(name, times++, Kind.COUNT));
    }
    columns.addAll(PredictionRows.summaries(probabilities, standard.limit()));
    int count = PeriodSummaries.countAt(probabilities.length);
    if (!Double.isNaN(standard.threshold())) {
      columns.add(new Column("over_mean", count + Marginals.MEAN, Kind.COUNT));
      for (int k = 0; k < probabilities.length; k++) {
        String name = "over_" + PredictionRows.quantile(probabilities[k]);
        columns.add(new Column(name, count + Marginals.QUANTILES + k, Kind.COUNT));
      }
    }
    if (!Double.isNaN(standard.allowed())) {
      columns.add(new Column("p_over_allowed", count + Marginals.EXCEEDANCE, Kind.PROBABILITY));
    }
  }

  /** What to tell the user if some rows cover only part of their period. */
  public Optional<String> notice() {
    long rows = 0;
    long partial = 0;
    String example = "";
    for (int site = 0; site < query.sites().size(); site++) {
      for (int period : times(site)) {
        rows++;
        if (covered(period, site).length < periods.length(period) && partial++ == 0) {
          example = label(period) + " has " + share(period, site);
        }
      }
    }
    return partial == 0
        ? Optional.empty()
        : Optional.of(
            ("%s of the %s rows cover only part of their period (%s), and their summaries are of"
                    + " that part. See the columns 'times' and 'length'.")
                .formatted(partial, rows, example));
  }

  private int[] covered(int period, int site) {
    return periods.within(period, query.times(site));
  }

  private String share(int period, int site) {
    return covered(period, site).length + " of its " + periods.length(period) + " times";
  }

  @Override
  public int[] times(int site) {
    return periods.covering(query.times(site));
  }

  @Override
  public String label(int period) {
    return calendar.label(period);
  }

  @Override
  public String caption(int period, int site) {
    return "averaged over " + label(period) + " (" + share(period, site) + ")";
  }

  @Override
  public List<String> keyNames() {
    return List.of("period", "from", "to");
  }

  @Override
  public List<String> keys(int period, int site) {
    int[] times = covered(period, site);
    return List.of(
        label(period), timeline.label(times[0]), timeline.label(times[times.length - 1]));
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public boolean isKnown(int period, int site) {
    return false;
  }

  @Override
  public double exceeded() {
    return standard.limit();
  }

  @Override
  public Map<String, Double> limits() {
    return Map.of(
        "limit",
        standard.limit(),
        "threshold",
        standard.threshold(),
        "allowed",
        standard.allowed());
  }
}
