package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.kernel.Small;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.stat.StatUtils;

/**
 * The drifts, and then μ. The data tell a site's mean level, which is μ plus a weighted mean of its
 * drifts. So that sum, less the offsets and less what makes up for a change of u, is the {@link
 * SiteField}.
 */
final class LevelPart implements Part {
  /** The derivatives by {@link #offsets} that a later part adds. They are used up here. */
  final double[] byOffset;

  private final Layout layout;
  private final DriftPart drifts;
  private final SiteField shape;

  /** By site, the weight of each knot's drift in its mean level. */
  private final double[][] weights;

  private Offsets offsets = Offsets.NONE;

  // By site: {@link Loadings#ofLevel}, and u less its mean at the centre.
  private double[] loadings = new double[0];
  private double[] centreU = new double[0];

  /** The part for a field whose prior an earlier part decomposes. */
  LevelPart(Layout layout, SiteField shape) {
    this.layout = layout;
    drifts = new DriftPart(layout);
    this.shape = shape;
    weights = new double[layout.level.size()][layout.networkDrift.size()];
    byOffset = new double[weights.length];
  }

  /** The part of each site's μ that θ takes up. */
  double[] offsets() {
    return offsets.base;
  }

  @Override
  public void fit(Information information, Evaluation point) {
    Problem problem = layout.problem;
    Parameters centre = information.centre;
    double[] ofPrior = information.ofLevelPrior;
    loadings = information.loadings().ofLevel;
    centreU = centre.u.clone();
    Coordinates.centre(centreU, 0, centreU.length);
    double[] amounts = new double[weights.length];
    drifts.fit(
        centre,
        point,
        s -> {
          double[][] ofKnots = information.ofKnots(s);
          double[] sums = Arrays.stream(ofKnots).mapToDouble(StatUtils::sum).toArray();
          amounts[s] = StatUtils.sum(sums);
          Arrays.setAll(weights[s], k -> sums[k] / amounts[s]);
          // What is left once μ has adjusted, as far as its prior lets it.
          double precision = information.precisions[s];
          for (int k = 0; k < sums.length; k++) {
            Small.addMultiple(-sums[k] / (amounts[s] + ofPrior[s] / precision), sums, ofKnots[k]);
            Small.addMultiple(precision - 1, ofKnots[k], ofKnots[k]);
          }
          return ofKnots;
        });
    double[] total = new double[weights.length];
    Arrays.setAll(shape.mean, s -> meanDrift(centre, s));
    Arrays.setAll(total, s -> centre.level[s] + shape.mean[s]);
    double[][] patterns =
        Arrays.stream(layout.fixedColumns)
            .mapToObj(
                k ->
                    IntStream.range(0, total.length)
                        .mapToDouble(s -> problem.imputation().meanDesign(0, s, k))
                        .toArray())
            .toArray(double[][]::new);
    SiteMatrix ofData = information.ofMeanLevels(amounts);
    offsets = new Offsets(layout.levelOffsets, patterns, ofData::times, total);
    shape.fit(ofData, total);
  }

  private double meanDrift(Parameters x, int site) {
    double sum = 0;
    for (int k = 0; k < x.drift.length; k++) {
      sum += weights[site][k] * x.drift[k][site];
    }
    return sum;
  }

  @Override
  public void forward(Evaluation point) {
    Parameters x = point.x;
    drifts.forward(point);
    offsets.forward(point, 1);
    double meanU = StatUtils.mean(x.u);
    Arrays.setAll(
        shape.mean,
        s -> meanDrift(x, s) - offsets.base[s] - loadings[s] * (x.u[s] - meanU - centreU[s]));
    shape.forward(point);
    Arrays.setAll(x.level, s -> shape.values[s] - shape.mean[s]);
    Arrays.fill(byOffset, 0);
  }

  @Override
  public void pullBack(Evaluation point) {
    double[] byLevel = point.byX.level;
    System.arraycopy(byLevel, 0, shape.byValue, 0, byLevel.length);
    offsets.addDensity(point, shape.values, shape.byValue);
    shape.pullBack(point);
    double[] byU = new double[byLevel.length];
    for (int s = 0; s < byLevel.length; s++) {
      double byMean = shape.byMean[s] - byLevel[s];
      byOffset[s] -= byMean;
      byU[s] = -loadings[s] * byMean;
      for (int k = 0; k < weights[s].length; k++) {
        point.byX.drift[k][s] += weights[s][k] * byMean;
      }
    }
    Coordinates.centre(byU, 0, byU.length);
    Small.addMultiple(1, byU, point.byX.u);
    offsets.pullBack(point, 1, byOffset);
    drifts.pullBack(point);
  }
}
