package org.dynglg.io.prediction;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dynglg.prediction.Marginals;

/**
 * What the rows of a {@link PredictionTable} stand for: a site's single times, or its periods.
 * Either is called a time here, and has a number that is the same at all sites.
 */
public sealed interface PredictionRows permits TimeRows, PeriodRows {
  /** How a column's values are rounded. */
  enum Kind {
    RESPONSE,
    PROBABILITY,
    COUNT
  }

  /** A column of values, and its position in a row of summaries. */
  record Column(String name, int position, Kind kind) {}

  /** The times that have a row at a site, in order. */
  int[] times(int site);

  String label(int time);

  /** A time in words, for a map that shows it at a site. */
  String caption(int time, int site);

  /** The names of the columns of text that follow the site's. */
  List<String> keyNames();

  /** Their values in one row. */
  List<String> keys(int time, int site);

  List<Column> columns();

  /** Whether a row is an observation, which is written with all its digits. */
  boolean isKnown(int time, int site);

  /** The value that p_exceed is the probability of passing; NaN if there is none. */
  double exceeded();

  /** The options' values that the columns depend on, by name; NaN if one was not given. */
  Map<String, Double> limits();

  /** The columns mean, sd, the quantiles, and p_exceed if there is a value to pass. */
  static List<Column> summaries(double[] probabilities, double exceeded) {
    List<Column> columns = new ArrayList<>();
    columns.add(new Column("mean", Marginals.MEAN, Kind.RESPONSE));
    columns.add(new Column("sd", Marginals.SD, Kind.RESPONSE));
    for (int k = 0; k < probabilities.length; k++) {
      columns.add(new Column(quantile(probabilities[k]), Marginals.QUANTILES + k, Kind.RESPONSE));
    }
    if (!Double.isNaN(exceeded)) {
      columns.add(new Column("p_exceed", Marginals.EXCEEDANCE, Kind.PROBABILITY));
    }
    return columns;
  }

  /** A quantile's name, such as q2.5. */
  static String quantile(double probability) {
    BigDecimal percent = BigDecimal.valueOf(probability).movePointRight(2);
    return "q" + percent.stripTrailingZeros().toPlainString();
  }
}
