package org.dynglg.check;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;

/** The {@link Replicates} of a fit with neighbours. */
final class NearReplicates implements Replicates {
  private final NearInnovations innovations;
  private final boolean hasMemory;
  private Parameters point;

  NearReplicates(Problem problem) {
    innovations = new NearInnovations(problem);
    hasMemory = problem.model().hasMemory();
    point = new Parameters(problem);
  }

  @Override
  public boolean set(Parameters x) {
    point = x;
    return innovations.set(x);
  }

  @Override
  public void draw(RandomGenerator random, Rows out) {
    double[] r = new double[out.length];
    Arrays.fill(r, hasMemory ? random.nextGaussian() : 0);
    for (int t = 0; t < out.count; t++) {
      double scale = ProcessCovariance.timeScale(point.v[t]);
      double left = innovations.left(scale);
      r = innovations.process.carry(point, r);
      Small.addMultiple(1, innovations.process.draw(Math.sqrt(scale), random), r);
      for (int s = 0; left > 0 && s < r.length; s++) {
        r[s] += Math.sqrt(left) * random.nextGaussian();
      }
      RowAlgebra.copyToRow(r, out, t);
    }
  }
}
