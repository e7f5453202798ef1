package org.dynglg.check;

import java.util.Arrays;
import java.util.Optional;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.Nugget;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.spatial.SpatialBasis;

/** What {@link OneStepForecasts} need of the model at one draw, with or without neighbours. */
interface OneStepModel {
  /** A variance of the innovations: the part that exp(-v_t) multiplies, and the rest. */
  record Variance(double scaled, double steady) {}

  /** The model at the draw where the likelihood was last evaluated; empty if V is singular. */
  static Optional<OneStepModel> of(Problem problem, Parameters x, Likelihood likelihood) {
    if (problem.isApproximate()) {
      NearInnovations innovations = new NearInnovations(problem);
      return innovations.set(x) ? Optional.of(new Near(problem, x, innovations)) : Optional.empty();
    }
    SpatialBasis space = new SpatialBasis(problem);
    return space.decompose(x) ? Optional.of(new Dense(x, likelihood, space)) : Optional.empty();
  }

  /** A r_t, at one value of the filter's state. Only with memory. */
  double[] carried(int t, double[] state);

  /** That of the mean over some sites. */
  Variance ofMean(int[] sites);

  /** An exact fit, whose state holds the gaps and then θ. */
  final class Dense implements OneStepModel {
    private final Parameters x;
    private final Likelihood likelihood;
    private final SpatialBasis space;

    private Dense(Parameters x, Likelihood likelihood, SpatialBasis space) {
      this.x = x;
      this.likelihood = likelihood;
      this.space = space;
    }

    @Override
    public double[] carried(int t, double[] state) {
      Rows residual = likelihood.persistent().residual(t, state);
      Square a = likelihood.persistent().transition();
      double[] carried = new double[x.u.length];
      Arrays.setAll(
          carried, s -> Small.dot(a.values, s * a.width, residual.values, 0, carried.length));
      return carried;
    }

    @Override
    public Variance ofMean(int[] sites) {
      Square inverse = space.inverseBasis();
      double process = 0;
      for (int k = 0; k < x.u.length; k++) {
        double inBasis = 0;
        for (int s : sites) {
          inBasis += inverse.get(k, s) / sites.length;
        }
        process += space.values()[k] * inBasis * inBasis;
      }
      return new Variance(process, space.separateNugget(x) / sites.length);
    }
  }

  /** A fit with neighbours, whose state is θ. The gaps are the draw's. */
  final class Near implements OneStepModel {
    private final Problem problem;
    private final Parameters x;
    private final NearInnovations innovations;
    private final double scaledNugget;

    private Near(Problem problem, Parameters x, NearInnovations innovations) {
      this.problem = problem;
      this.x = x;
      this.innovations = innovations;
      scaledNugget = problem.model().hasAdditions() ? Nugget.beforeTimeFactor(x) : 0;
    }

    @Override
    public double[] carried(int t, double[] state) {
      double[] r = new double[problem.siteCount()];
      Arrays.setAll(r, s -> innovations.process.residual(x, t, s, state));
      return innovations.process.carry(x, r);
    }

    @Override
    public Variance ofMean(int[] sites) {
      double steady = innovations.left(0) / sites.length;
      if (sites.length == 1) {
        double sd = ProcessCovariance.sd(x.sigma2, x.u[sites[0]]);
        return new Variance(sd * sd + scaledNugget * Math.exp(x.noise[sites[0]]), steady);
      }
      double[] weights = new double[problem.siteCount()];
      Arrays.stream(sites).forEach(s -> weights[s] = 1.0 / sites.length);
      double atUnitScale =
          Small.dot(weights, innovations.process.covary(weights))
              + innovations.left(1) / sites.length;
      return new Variance(Math.max(0, atUnitScale - steady), steady);
    }
  }
}
