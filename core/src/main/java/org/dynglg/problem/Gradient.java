package org.dynglg.problem;

/** The derivatives of the log likelihood, each named for what it is taken with respect to. */
public final class Gradient {
  public double logSigma2;
  public double logTau2;
  public double logPhi;
  public double alpha;
  public double delta1;
  public double rho;
  public double rhoTotal;
  public double upwindEast;
  public double upwindNorth;
  public final double[] level;
  public final double[][] drift;
  public final double[] noise;
  public final double[] imputed;
  public final double[] u;
  public final double[] v;

  /** Zeros, shaped for a problem. */
  public Gradient(Problem problem) {
    level = new double[problem.siteCount()];
    drift = new double[problem.knots().count()][problem.siteCount()];
    noise = new double[problem.siteCount()];
    imputed = new double[problem.imputation().count()];
    u = new double[problem.siteCount()];
    v = new double[problem.timeCount()];
  }
}
