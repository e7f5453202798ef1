package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.kernel.Small;
import org.dynglg.prior.TimeInnovations;
import org.dynglg.problem.Problem;

/** v = ln λ2: a regression on F2, whose coefficients are offsets, plus a {@link Shrinkage}. */
final class TimeFactorPart implements Part {
  private final Layout layout;
  private final TimeInnovations prior;

  /** Whether ν2 is STDyn's degrees of freedom, which give v a precision near ν2/2. */
  private final boolean student;

  /** The centre's regression on F2. */
  private final double[] trend;

  private final double[] byPrior;
  private Offsets offsets = Offsets.NONE;
  private Shrinkage shape = Shrinkage.NONE;

  TimeFactorPart(Layout layout) {
    this.layout = layout;
    prior = new TimeInnovations(layout.problem);
    student = layout.problem.timeSize() == 0;
    trend = new double[layout.v.size()];
    byPrior = new double[trend.length];
  }

  private double precision(double nu2) {
    return student ? nu2 / 2 : 1 / nu2;
  }

  @Override
  public void fit(Information information, Evaluation point) {
    Problem problem = layout.problem;
    double[] ofData =
        IntStream.range(0, trend.length).mapToDouble(information::ofTimeFactor).toArray();
    double[][] patterns = new double[layout.vOffsets.size()][];
    Arrays.setAll(
        patterns,
        k -> IntStream.range(0, trend.length).mapToDouble(t -> problem.timeDesign(t, k)).toArray());
    double[] rest = information.centre.v.clone();
    offsets =
        new Offsets(
            layout.vOffsets,
            patterns,
            f -> IntStream.range(0, f.length).mapToDouble(t -> ofData[t] * f[t]).toArray(),
            rest);
    offsets.removeFrom(rest);
    Arrays.setAll(trend, t -> information.centre.v[t] - rest[t]);
    shape = new Shrinkage(ofData, rest, precision(information.centre.nu2));
  }

  @Override
  public void forward(Evaluation point) {
    offsets.forward(point, 1);
    point.logMap += shape.forward(point.y, layout.v.from(), precision(point.x.nu2));
    Arrays.setAll(point.x.v, t -> trend[t] + offsets.base[t] + shape.values[t]);
  }

  private double logPrior(double[] v, double nu2) {
    prior.set(nu2);
    return prior.logDensity(v, 0, byPrior);
  }

  @Override
  public void pullBack(Evaluation point) {
    double nu2 = point.x.nu2;
    double byLogNu2 = Part.byLog(nu -> logPrior(point.x.v, nu), nu2);
    point.logPosterior += logPrior(point.x.v, nu2);
    double[] byV = point.byX.v;
    Small.addMultiple(1, byPrior, byV);
    offsets.pullBack(point, 1, byV);
    offsets.addDensity(point, shape.values, byV);
    double byLogPrecision = precision(nu2) * shape.pullBack(byV, point.byY, layout.v.from());
    point.addDerivative(
        layout.unknowns.nu2, byLogNu2 + (student ? byLogPrecision : -byLogPrecision));
  }
}
