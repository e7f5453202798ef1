package org.dynglg;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.prediction.Marginals;
import org.dynglg.prediction.Query;

/**
 * Summaries of each cell's predictive law, on the response's original scale. Times and sites are
 * indexed from 0, as in the panel that was predicted. In a prediction over periods, each period is
 * one time. Immutable.
 */
public final class Prediction {
  private final Sites sites;
  private final List<String> notices;
  private final int times;
  private final double[] probabilities;
  private final boolean hasThreshold;

  /** For each site, one row of {@link Marginals} after another. */
  private final double[][] values;

  Prediction(
      Query query, int times, double[] probabilities, boolean hasThreshold, double[][] values) {
    sites = query.sites();
    notices = List.copyOf(query.notices());
    this.times = times;
    this.probabilities = probabilities;
    this.hasThreshold = hasThreshold;
    this.values = values;
  }

  /** The sites. */
  public Sites sites() {
    return sites;
  }

  /** The number of times. */
  public int times() {
    return times;
  }

  /** The predictive mean. */
  public double mean(int time, int site) {
    return value(time, site, Marginals.MEAN);
  }

  /** The predictive standard deviation, the nugget included. */
  public double sd(int time, int site) {
    return value(time, site, Marginals.SD);
  }

  /** The quantile at one of the probabilities of {@link Predictor#withQuantiles}. */
  public double quantile(int time, int site, double probability) {
    for (int k = 0; k < probabilities.length; k++) {
      if (Math.abs(probabilities[k] - probability) < 1e-12) {
        return value(time, site, Marginals.QUANTILES + k);
      }
    }
    throw new InputException(
        "There is no quantile at %s. Use one of %s, or ask for it with withQuantiles."
            .formatted(probability, Arrays.toString(probabilities)));
  }

  /** The probability of a response above the value of {@link Predictor#withThreshold}. */
  public double exceedance(int time, int site) {
    if (!hasThreshold) {
      throw new InputException("There is no threshold to exceed. Set one with withThreshold.");
    }
    return value(time, site, Marginals.EXCEEDANCE);
  }

  /** What to know about how the covariates were used. */
  public List<String> notices() {
    return notices;
  }

  private double value(int time, int site, int column) {
    int columns = Marginals.QUANTILES + probabilities.length;
    return values[site][Objects.checkIndex(time, times) * columns + column];
  }
}
