package org.dynglg.diagnostics;

/**
 * The posterior summary and diagnostics of one variable, over all chains. Immutable. A figure that
 * is not available is NaN. Quantiles are of type 7, R's default.
 */
public final class Summary {
  private final Convergence convergence;
  private final double mean;
  private final double sd;
  private final double mcseMean;
  private final double[] quantiles;
  private final double[] geweke;

  Summary(
      Convergence convergence,
      double mean,
      double sd,
      double mcseMean,
      double[] quantiles,
      double[] geweke) {
    this.convergence = convergence;
    this.mean = mean;
    this.sd = sd;
    this.mcseMean = mcseMean;
    this.quantiles = quantiles;
    this.geweke = geweke;
  }

  /** The measures on which the verdict rests. */
  public Convergence convergence() {
    return convergence;
  }

  /** The mean of all draws. */
  public double mean() {
    return mean;
  }

  /** The standard deviation of all draws, with divisor n - 1. */
  public double sd() {
    return sd;
  }

  /** The 2.5% quantile. */
  public double q025() {
    return quantiles[0];
  }

  /** The 50% quantile. */
  public double median() {
    return quantiles[1];
  }

  /** The 97.5% quantile. */
  public double q975() {
    return quantiles[2];
  }

  /** The Monte Carlo standard error of the mean: sd over the root of the raw draws' split ESS. */
  public double mcseMean() {
    return mcseMean;
  }

  /** See {@link Convergence#essBulk}. */
  public double essBulk() {
    return convergence.essBulk();
  }

  /** See {@link Convergence#essTail}. */
  public double essTail() {
    return convergence.essTail();
  }

  /** See {@link Convergence#rhat}. */
  public double rhat() {
    return convergence.rhat();
  }

  /** Geweke's Z of one chain, counted from zero. */
  public double gewekeZ(int chain) {
    return geweke[chain];
  }

  /** The chains' Geweke Z that is largest in size, with its sign. */
  public double gewekeZ() {
    double largest = Double.NaN;
    for (double z : geweke) {
      if (Double.isNaN(largest) || Math.abs(z) > Math.abs(largest)) {
        largest = z;
      }
    }
    return largest;
  }
}
