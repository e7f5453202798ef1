package org.dynglg.model;

import org.dynglg.data.Internal;

/**
 * A measure of predictions against held-out responses, on the response's original scale. Lower is
 * better, except that {@link #COVERAGE} should be near 0.95.
 */
public enum Score {
  /** The interval score of the central 95% interval, as a mean over cells. */
  IS("interval score"),
  /** Minus the log predictive density of each time's held-out vector, summed over times. */
  LPS("log predictive score"),
  /** The variogram score over ordered pairs of held-out sites, summed over times. */
  VS("variogram score"),
  /** The continuous ranked probability score, as a mean over cells. */
  CRPS("continuous ranked probability score"),
  /** The root mean squared error of the predictive mean. */
  RMSE("root mean squared error"),
  /** The mean absolute error of the predictive mean. */
  MAE("mean absolute error"),
  /** The share of responses within their central 95% interval. */
  COVERAGE("coverage of the 95% interval");

  private final String description;

  Score(String description) {
    this.description = description;
  }

  /** The name of its column in {@code scores.csv}. */
  @Internal
  public String column() {
    return this == COVERAGE ? "coverage" : name();
  }

  /** Its name in words. */
  @Internal
  public String description() {
    return description;
  }
}
