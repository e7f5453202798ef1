package org.dynglg.diagnostics;

import java.util.List;

/**
 * How well the chains of one variable have mixed, by the measures of Vehtari, Gelman, Simpson,
 * Carpenter and Bürkner (2021). Immutable. A measure that is not available is NaN.
 */
public final class Convergence {
  /** Whether the draws can be measured. Later releases may add reasons why not. */
  public enum Status {
    /** They can. */
    USABLE,
    /** All draws are equal, but for rounding. */
    CONSTANT,
    /** A draw is NaN or infinite. */
    NOT_FINITE,
    /** The chains have fewer than six draws. */
    TOO_SHORT
  }

  private final Status status;
  private final int chains;
  private final int draws;
  private final double essBulk;
  private final double essTail;
  private final double rhat;
  private final List<Integer> stuckChains;

  Convergence(
      Status status,
      double[][] chains,
      double essBulk,
      double essTail,
      double rhat,
      List<Integer> stuckChains) {
    this.status = status;
    this.chains = chains.length;
    this.draws = chains[0].length;
    this.essBulk = essBulk;
    this.essTail = essTail;
    this.rhat = rhat;
    this.stuckChains = stuckChains;
  }

  /** Whether the measures are available, or why not. */
  public Status status() {
    return status;
  }

  /** The number of chains. */
  public int chains() {
    return chains;
  }

  /** The number of draws in each chain. */
  public int draws() {
    return draws;
  }

  /** The effective sample size of the split chains' normal scores. */
  public double essBulk() {
    return essBulk;
  }

  /**
   * The smaller effective sample size of the 5% and 95% quantiles; NaN for a discrete variable
   * whose largest value is its 95% quantile.
   */
  public double essTail() {
    return essTail;
  }

  /**
   * The larger split R-hat of the normal scores of the draws and of their distances from the
   * median.
   */
  public double rhat() {
    return rhat;
  }

  /** The chains, counted from zero, that stopped moving for a long stretch. */
  public List<Integer> stuckChains() {
    return stuckChains;
  }

  /**
   * Roughly how many times longer the chains must be to meet a target: at most 1 when they meet it.
   * Effective sizes grow in proportion to the length, and R-hat² - 1 falls in proportion. A
   * constant gives zero; stuck, short or non-finite chains give infinity.
   */
  public double shortfall(double targetEss) {
    if (status == Status.CONSTANT) {
      return 0;
    }
    if (!stuckChains.isEmpty() || Double.isNaN(essBulk) || Double.isNaN(rhat)) {
      return Double.POSITIVE_INFINITY;
    }
    double tail = Double.isNaN(essTail) ? 0 : Verdict.TAIL_SHARE * targetEss / essTail;
    double agreement = (rhat * rhat - 1) / (Verdict.MAX_RHAT * Verdict.MAX_RHAT - 1);
    return Math.max(targetEss / essBulk, Math.max(tail, agreement));
  }
}
