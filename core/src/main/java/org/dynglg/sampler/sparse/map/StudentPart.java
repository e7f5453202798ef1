package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import org.dynglg.prior.Densities;
import org.hipparchus.stat.StatUtils;

/** ST's single λ, which only its prior and that of σ² inform. ln λ has a variance near 2/ν. */
record StudentPart(Layout layout) implements Part {
  @Override
  public void fit(Information information, Evaluation point) {
    // It does not depend on a centre.
  }

  @Override
  public void forward(Evaluation point) {
    double sd = Math.sqrt(2 / point.x.nu1);
    Arrays.fill(point.x.u, sd * point.y[layout.student.from()]);
    point.logPosterior += logPrior(point.x.nu1, point.x.u[0]);
    point.logMap += Math.log(sd);
  }

  private static double logPrior(double degrees, double logLambda) {
    return Densities.ofStudentFactors(degrees, 1, logLambda - Math.exp(logLambda));
  }

  @Override
  public void pullBack(Evaluation point) {
    double degrees = point.x.nu1;
    double logLambda = point.x.u[0];
    double by = StatUtils.sum(point.byX.u) - degrees / 2 * Math.expm1(logLambda);
    point.byY[layout.student.from()] = by * Math.sqrt(2 / degrees);
    point.addDerivative(
        layout.unknowns.nu1,
        Part.byLog(nu -> logPrior(nu, logLambda), degrees) - (by * logLambda + 1) / 2);
  }
}
