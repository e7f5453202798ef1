package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import org.dynglg.kernel.Small;
import org.dynglg.prior.Densities;
import org.dynglg.prior.NeighbourPriors;
import org.dynglg.prior.SitePrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/** β, and u = ln λ1 as a {@link SiteField} plus an offset. */
final class SiteFactorPart implements Part {
  private final Layout layout;
  private final Problem problem;
  private final Blocks blocks;
  private final SiteField shape;

  /** F1, by site. */
  private final double[][] design;

  private Offsets offsets;

  /** The prior variance of the offset given the shape, over ν1. */
  private double offsetShare;

  SiteFactorPart(Layout layout, Blocks blocks) {
    this.layout = layout;
    this.blocks = blocks;
    problem = layout.problem;
    shape = new SiteField(layout, layout.u);
    design = new double[problem.siteCount()][problem.spaceSize()];
    for (int s = 0; s < design.length; s++) {
      for (int k = 0; k < problem.spaceSize(); k++) {
        design[s][k] = problem.spaceDesign(s, k);
      }
    }
    offsets = Offsets.NONE;
  }

  @Override
  public void fit(Information information, Evaluation point) {
    Parameters centre = information.centre;
    double[] ones = new double[design.length];
    Arrays.fill(ones, 1);
    SiteMatrix ofData = information.ofSiteFactors();
    offsets = new Offsets(layout.uOffsets, new double[][] {ones.clone()}, ofData::times, centre.u);
    setPrior(point);
    double precision = 0;
    for (int s = 0; s < ones.length; s++) {
      precision += Math.pow(shape.prior.innovation(s, ones), 2) / shape.prior.variances[s];
    }
    offsetShare = 1 / (precision * centre.nu1);
    shape.fit(ofData, centre.u);
  }

  private void setPrior(Evaluation point) {
    Parameters x = point.x;
    System.arraycopy(point.y, layout.beta.from(), x.beta, 0, x.beta.length);
    NeighbourPriors.ofSiteFactors(problem, x, shape.prior, blocks);
    Arrays.setAll(shape.mean, s -> SitePrior.value(x.nu1, -offsets.base[s], design[s], x.beta));
  }

  /** About the offset's sd. It shrinks with ν1, which would otherwise leave a funnel. */
  private double unit(Parameters x) {
    return Math.sqrt(offsetShare * x.nu1 + offsets.variance(0));
  }

  @Override
  public void forward(Evaluation point) {
    Parameters x = point.x;
    offsets.forward(point, unit(x));
    setPrior(point);
    shape.forward(point);
    Arrays.setAll(x.u, s -> shape.values[s] + offsets.base[s]);
    for (double beta : x.beta) {
      point.logPosterior += Densities.ofNormal(problem.priors().beta(), beta);
    }
  }

  @Override
  public void pullBack(Evaluation point) {
    Parameters x = point.x;
    double[] byU = point.byX.u;
    System.arraycopy(byU, 0, shape.byValue, 0, byU.length);
    offsets.addDensity(point, shape.values, shape.byValue);
    shape.pullBack(point);
    SiteField.ByPrior byPrior = shape.pullBackPrior(blocks);
    double byLogNu1 = byPrior.logSd() / 2 + byPrior.logNugget();
    for (int s = 0; s < byU.length; s++) {
      // The shift is in proportion to ν1, and so is its own derivative by ln ν1.
      byLogNu1 += shape.byMean[s] * SitePrior.shift(x.nu1);
      for (int k = 0; k < x.beta.length; k++) {
        point.byY[layout.beta.from() + k] += shape.byMean[s] * design[s][k];
      }
    }
    for (int k = 0; k < x.beta.length; k++) {
      point.byY[layout.beta.from() + k] +=
          Densities.gradientOfNormal(problem.priors().beta(), x.beta[k]);
    }
    Small.addMultiple(-1, shape.byMean, byU);
    double unit = unit(x);
    byLogNu1 += offsets.pullBack(point, unit, byU) * offsetShare * x.nu1 / (2 * unit * unit);
    point.addDerivative(layout.unknowns.nu1, byLogNu1);
    point.addDerivative(layout.unknowns.gamma, byPrior.logRange());
  }
}
