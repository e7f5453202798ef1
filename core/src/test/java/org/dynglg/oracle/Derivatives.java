package org.dynglg.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;

/** Holds derivatives to finite differences. */
public final class Derivatives {
  private Derivatives() {}

  /** Checks those by the parameters of V_t, and by one in {@code every} of u and v. */
  public static void checkCovariance(DoubleSupplier f, Parameters x, Gradient g, int every) {
    double sigma2 = x.sigma2;
    double tau2 = x.tau2;
    double phi = x.phi;
    double alpha = x.alpha;
    check("sigma2", f, g.logSigma2, h -> x.sigma2 = sigma2 * Math.exp(h));
    check("tau2", f, g.logTau2, h -> x.tau2 = tau2 * Math.exp(h));
    check("phi", f, g.logPhi, h -> x.phi = phi * Math.exp(h));
    check("alpha", f, g.alpha, h -> x.alpha = alpha + h);
    checkVector("u", f, x.u, g.u, every);
    checkVector("v", f, x.v, g.v, every);
  }

  public static void checkVector(String name, DoubleSupplier f, double[] x, double[] g, int every) {
    for (int i = 0; i < x.length; i += every) {
      int index = i;
      double value = x[i];
      check(name + i, f, g[i], h -> x[index] = value + h);
    }
  }

  /** A five-point difference, with a step short enough not to cross the spherical family's knot. */
  public static void check(String name, DoubleSupplier f, double derivative, DoubleConsumer move) {
    double h = 5e-5;
    double[][] stencil = {{-2, 1}, {-1, -8}, {1, 8}, {2, -1}};
    double difference = 0;
    for (double[] point : stencil) {
      move.accept(point[0] * h);
      difference += point[1] * f.getAsDouble() / (12 * h);
    }
    move.accept(0);
    assertThat(derivative)
        .as(name)
        .isCloseTo(difference, within(1e-5 * (1 + Math.abs(difference))));
  }
}
