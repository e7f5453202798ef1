package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.kernel.Small;
import org.dynglg.neighbour.Nearest;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Imputation;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * The imputed gaps, by time and then in the sites' order. A gap's innovation is kriged from those
 * of the nearest responses and earlier gaps, and w gives its error. All of this is in
 * <i>changes</i> of the residuals from the centre's, which the levels and the gaps cause. A change
 * of u counts through its {@link Loadings}.
 *
 * <p>The error's variance follows the site's and the time's factors. Otherwise a site or a time
 * with few responses would have its variance held by its own imputed values.
 */
final class GapPart implements Part {
  /** Enough for a map, which need only be roughly right. */
  private static final int NEIGHBOURS = 8;

  private final Problem problem;
  private final Imputation gaps;
  private final Layout.Span span;
  private final @Nullable LevelPart levels;

  /** The gaps, in the order in which they are made. */
  private final int[] order;

  // By gap: the sites that it is kriged from, and their weights.
  private final int[][] neighbours;
  private final double[][] weights;

  // By gap: the nugget's share of the error's variance, the rest of its logarithm, and its sd.
  private final double[] shares;
  private final double[] logUnits;
  private final double[] sds;

  /** By time and site, after a first row of zeros: the changes, and the derivatives by them. */
  private final double[][] changes;

  private final double[][] byChange;

  private Parameters centre;

  /** {@link Loadings#halves}. */
  private double[][] loadings = new double[0][];

  GapPart(Layout layout, @Nullable LevelPart levels) {
    this.levels = levels;
    problem = layout.problem;
    gaps = problem.imputation();
    span = layout.gaps;
    order = new int[gaps.count()];
    neighbours = new int[order.length][];
    weights = new double[order.length][];
    int[] sites = problem.approximation().likelihood().order;
    for (int t = 0, made = 0; t < problem.timeCount(); t++) {
      int time = t;
      int[] seen = Arrays.stream(sites).filter(s -> problem.isObserved(time, s)).toArray();
      int[] known =
          IntStream.concat(
                  Arrays.stream(seen),
                  Arrays.stream(sites).filter(s -> !problem.isObserved(time, s)))
              .toArray();
      for (int i = seen.length; i < known.length; i++) {
        int gap = gaps.gap(t, known[i]);
        order[made++] = gap;
        neighbours[gap] =
            Nearest.to(problem.sites(), known[i], problem.sites(), known, i, NEIGHBOURS);
        weights[gap] = new double[neighbours[gap].length];
      }
    }
    shares = new double[order.length];
    logUnits = new double[order.length];
    sds = new double[order.length];
    changes = new double[problem.timeCount() + 1][problem.siteCount()];
    byChange = new double[changes.length][problem.siteCount()];
    centre = new Parameters(problem);
  }

  @Override
  public void fit(Information information, Evaluation point) {
    centre = information.centre;
    loadings = information.loadings().halves;
    double meanV = StatUtils.mean(centre.v);
    for (int gap = 0; gap < order.length; gap++) {
      int site = gaps.sites[gap];
      double variance = krige(information, site, neighbours[gap], weights[gap]);
      shares[gap] = Math.min(1, information.nuggets[site] / variance);
      logUnits[gap] = Math.log(variance) + meanV - centre.v[gaps.times[gap]];
    }
    double[] logScales = logScales(centre);
    Arrays.setAll(logUnits, gap -> logUnits[gap] - logVariance(centre, logScales, gap));
  }

  private static double krige(Information information, int site, int[] near, double[] out) {
    double[][] matrix = new double[near.length][near.length];
    double[] cross = new double[near.length];
    for (int j = 0; j < near.length; j++) {
      cross[j] = information.covariance(site, near[j]);
      for (int k = 0; k <= j; k++) {
        matrix[j][k] =
            information.covariance(near[j], near[k]) + (j == k ? information.nuggets[near[j]] : 0);
        matrix[k][j] = matrix[j][k];
      }
    }
    double[][] inverse = new double[near.length][near.length];
    Small.invert(matrix, inverse);
    Small.apply(inverse, cross, out);
    return information.covariance(site, site) + information.nuggets[site] - Small.dot(out, cross);
  }

  /** ln σ², and ln τ² + v̄ if there is a nugget. */
  private static double[] logScales(Parameters x) {
    return new double[] {
      Math.log(x.sigma2), x.tau2 > 0 ? Math.log(x.tau2) + StatUtils.mean(x.v) : 0
    };
  }

  /** The part of the logarithm of a gap's variance that follows the parameters. */
  private double logVariance(Parameters x, double[] logScales, int gap) {
    int site = gaps.sites[gap];
    return (1 - shares[gap]) * (logScales[0] - x.u[site])
        + shares[gap] * (logScales[1] + x.noise[site])
        - x.v[gaps.times[gap]];
  }

  @Override
  public void forward(Evaluation point) {
    Parameters x = point.x;
    if (levels != null) {
      setLevelChanges(x, levels.offsets());
    } else {
      Arrays.stream(changes).forEach(row -> Arrays.fill(row, 0));
    }
    double[] logScales = logScales(x);
    double[] ofU = x.u.clone();
    Small.addMultiple(-1, centre.u, ofU);
    Coordinates.centre(ofU, 0, ofU.length);
    for (int gap : order) {
      int site = gaps.sites[gap];
      double[] past = changes[gaps.times[gap]];
      double[] now = changes[gaps.times[gap] + 1];
      double logSd = (logUnits[gap] + logVariance(x, logScales, gap)) / 2;
      sds[gap] = Math.exp(logSd);
      point.logMap += logSd;
      int t = gaps.times[gap];
      double change =
          centre.rho * past[site]
              - loadings[site][t] * ofU[site]
              + sds[gap] * point.y[span.from() + gap];
      for (int j = 0; j < neighbours[gap].length; j++) {
        int near = neighbours[gap][j];
        change +=
            weights[gap][j] * (now[near] - centre.rho * past[near] + loadings[near][t] * ofU[near]);
      }
      x.imputed[gap] = centre.imputed[gap] + change - now[site];
      now[site] = change;
    }
  }

  private void setLevelChanges(Parameters x, double[] offsets) {
    Knots knots = problem.knots();
    double[][] atKnots = new double[knots.count()][offsets.length];
    for (int k = 0; k < atKnots.length; k++) {
      for (int s = 0; s < offsets.length; s++) {
        atKnots[k][s] =
            centre.level[s] + centre.drift[k][s] + offsets[s] - x.level[s] - x.drift[k][s];
      }
    }
    for (int t = 0; t < problem.timeCount(); t++) {
      Arrays.fill(changes[t + 1], 0);
      Small.addMultiple(1 - knots.weight(t), atKnots[knots.before(t)], changes[t + 1]);
      Small.addMultiple(knots.weight(t), atKnots[knots.before(t) + 1], changes[t + 1]);
    }
  }

  @Override
  public void pullBack(Evaluation point) {
    Gradient byX = point.byX;
    Arrays.stream(byChange).forEach(row -> Arrays.fill(row, 0));
    double byNugget = 0;
    double[] byU = new double[byX.u.length];
    for (int i = order.length - 1; i >= 0; i--) {
      int gap = order[i];
      int site = gaps.sites[gap];
      double[] past = byChange[gaps.times[gap]];
      double[] now = byChange[gaps.times[gap] + 1];
      double by = now[site] + byX.imputed[gap];
      now[site] = -byX.imputed[gap];
      past[site] += centre.rho * by;
      int t = gaps.times[gap];
      byU[site] -= loadings[site][t] * by;
      for (int j = 0; j < neighbours[gap].length; j++) {
        int near = neighbours[gap][j];
        now[near] += weights[gap][j] * by;
        past[near] -= centre.rho * weights[gap][j] * by;
        byU[near] += loadings[near][t] * weights[gap][j] * by;
      }
      point.byY[span.from() + gap] = sds[gap] * by;
      double byLogVariance = (sds[gap] * by * point.y[span.from() + gap] + 1) / 2;
      byX.logSigma2 += (1 - shares[gap]) * byLogVariance;
      byX.u[site] -= (1 - shares[gap]) * byLogVariance;
      byNugget += shares[gap] * byLogVariance;
      byX.noise[site] += shares[gap] * byLogVariance;
      byX.v[gaps.times[gap]] -= byLogVariance;
    }
    Coordinates.centre(byU, 0, byU.length);
    Small.addMultiple(1, byU, byX.u);
    byX.logTau2 += byNugget;
    for (int t = 0; t < byX.v.length; t++) {
      byX.v[t] += byNugget / byX.v.length;
      if (levels != null) {
        pullBackLevels(t, byX, levels.byOffset);
      }
    }
  }

  private void pullBackLevels(int t, Gradient byX, double[] byOffset) {
    Knots knots = problem.knots();
    double[] by = byChange[t + 1];
    Small.addMultiple(1, by, byOffset);
    Small.addMultiple(-1, by, byX.level);
    Small.addMultiple(knots.weight(t) - 1, by, byX.drift[knots.before(t)]);
    Small.addMultiple(-knots.weight(t), by, byX.drift[knots.before(t) + 1]);
  }
}
