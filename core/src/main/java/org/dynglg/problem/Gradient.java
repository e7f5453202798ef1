package org.dynglg.problem;

/** The derivatives of the log likelihood, each named for what it is taken with respect to. */
public final class Gradient {
  public double logSigma2;
  public double logTau2;
  public double logPhi;
  public double alpha;
  public double delta1;
  public final double[] u;
  public final double[] v;

  /** Zeros, shaped for a problem. */
  public Gradient(Problem problem) {
    u = new double[problem.siteCount()];
    v = new double[problem.timeCount()];
  }
}
