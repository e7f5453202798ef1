package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import org.dynglg.parameter.Scalar;
import org.dynglg.problem.Parameters;
import org.hipparchus.stat.StatUtils;

/** σ², from ln scale2 = ln σ² - ū - v̄. The likelihood then sees neither ū nor v̄. */
record ScalePart(Layout layout) implements Part {
  /** ln σ² at a y whose u and v are those of x. */
  static double logSigma2(Layout layout, double[] y, Parameters x) {
    return y[layout.at(layout.unknowns.sigma2)] + StatUtils.mean(x.u) + StatUtils.mean(x.v);
  }

  @Override
  public void fit(Information information, Evaluation point) {
    // It does not depend on a centre.
  }

  @Override
  public void forward(Evaluation point) {
    double logSigma2 = logSigma2(layout, point.y, point.x);
    point.x.sigma2 = Math.exp(logSigma2);
    point.logPosterior += layout.unknowns.sigma2.logPrior(logSigma2);
  }

  @Override
  public void pullBack(Evaluation point) {
    Scalar sigma2 = layout.unknowns.sigma2;
    double by = point.byX.logSigma2 + sigma2.logPriorGradient(Math.log(point.x.sigma2));
    point.addDerivative(sigma2, by);
    for (double[] field : new double[][] {point.byX.u, point.byX.v}) {
      Arrays.setAll(field, i -> field[i] + by / field.length);
    }
  }
}
