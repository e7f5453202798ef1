package org.dynglg.problem;

import java.util.Arrays;

/**
 * One value of every unknown, on the scaled problem. A mutable workspace: a part that the model
 * lacks keeps its neutral value, so that formulas need no special cases.
 */
public final class Parameters {
  public double sigma2 = 1;

  /** 0 without a nugget. */
  public double tau2;

  public double phi = 1;
  public double alpha = 1;

  /** The variance of u; in ST, the degrees of freedom. */
  public double nu1;

  public double gamma = 1;

  /** The variance of v about its mean; in STDyn, the degrees of freedom. */
  public double nu2;

  /** The mean's discount factor, fixed or learned; NaN with a given W. */
  public double delta1;

  /** ω, κ, ψ and ω_d of the levels' prior. */
  public double levelSd;

  public double levelShare;
  public double levelRange = 1;
  public double driftSd;

  /** ρ, and ρ + ρ_R: the share of a local and of a regional residual that lasts one step. */
  public double rho;

  public double rhoTotal;

  /** b, which tilts the regional average upwind. */
  public double upwindEast;

  public double upwindNorth;

  /** μ at each training site. */
  public final double[] level;

  /** The levels' departures from μ, as {@code [knot][site]}, with the site factors in them. */
  public final double[][] drift;

  /** The logarithm of each training site's nugget over τ². They sum to zero. */
  public final double[] noise;

  /** z at each gap of the problem's {@link Imputation}. */
  public final double[] imputed;

  /** The residual that all sites share before the first time. Only neighbours' draws hold it. */
  public double startResidual;

  public final double[] beta;

  /** ln λ1 at each training site. In ST all are equal. */
  public final double[] u;

  /** ln λ2 at each time. */
  public final double[] v;

  /** θ, as {@code [time][coefficient]}. */
  public final double[][] theta;

  /** η, as {@code [time][coefficient]}. The rows are empty where the model has no η. */
  public final double[][] eta;

  /** Neutral values, shaped for a problem. */
  public Parameters(Problem problem) {
    delta1 = problem.meanDynamics().discount();
    level = new double[problem.siteCount()];
    drift = new double[problem.knots().count()][problem.siteCount()];
    noise = new double[problem.siteCount()];
    imputed = new double[problem.imputation().count()];
    beta = new double[problem.spaceSize()];
    u = new double[problem.siteCount()];
    v = new double[problem.timeCount()];
    theta = new double[problem.timeCount()][problem.meanSize()];
    eta = new double[problem.timeCount()][problem.timeSize()];
  }

  /** ρ_R. */
  public double rhoRegional() {
    return rhoTotal - rho;
  }

  /** exp(-(u - ū)/2) at each training site. */
  public double[] siteFactors() {
    return siteFactors(u);
  }

  /** The same for any u. */
  public static double[] siteFactors(double[] u) {
    double mean = Arrays.stream(u).sum() / u.length;
    return Arrays.stream(u).map(value -> Math.exp((mean - value) / 2)).toArray();
  }
}
