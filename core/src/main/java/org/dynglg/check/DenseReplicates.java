package org.dynglg.check;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.temporal.Memory;

/** The {@link Replicates} of an exact fit. */
final class DenseReplicates implements Replicates {
  private final RowAlgebra algebra = new RowAlgebra();
  private final Problem problem;
  private final int n;
  private final SpatialBasis space;
  private final Memory memory;

  /** The standard deviations of each time's innovations in the basis. */
  private final Rows deviations;

  private final Rows whitened;
  private final Square transition;

  /** A', whose rows r_{t-1} combines. */
  private final Rows carriers;

  private final Rows carried;

  DenseReplicates(Problem problem) {
    this.problem = problem;
    n = problem.siteCount();
    space = new SpatialBasis(problem);
    memory = new Memory(problem, problem.sites());
    deviations = new Rows(problem.timeCount(), n);
    whitened = new Rows(problem.timeCount(), n);
    transition = new Square(n);
    carriers = new Rows(n, n);
    carried = new Rows(1, n);
  }

  @Override
  public boolean set(Parameters x) {
    if (!space.decompose(x)) {
      return false;
    }
    for (int t = 0; t < x.v.length; t++) {
      double scale = ProcessCovariance.timeScale(x.v[t]);
      for (int i = 0; i < n; i++) {
        deviations.set(t, i, Math.sqrt(space.values()[i] * scale + space.separateNugget(x)));
      }
    }
    memory.transition(x, transition);
    for (int s = 0; s < n; s++) {
      for (int j = 0; j < n; j++) {
        carriers.set(j, s, transition.get(s, j));
      }
    }
    return true;
  }

  @Override
  public void draw(RandomGenerator random, Rows out) {
    for (int t = 0; t < out.count; t++) {
      drawWhitened(random, t);
    }
    algebra.multiply(out.count, whitened, space.inverseBasis(), space.isTriangular(), out);
    if (!problem.model().hasMemory()) {
      return;
    }
    double[] past = new double[n];
    Arrays.fill(past, random.nextGaussian());
    for (int t = 0; t < out.count; t++) {
      algebra.combine(past, carriers, carried, 0);
      algebra.addMultiple(1, carried, 0, out, t);
      System.arraycopy(out.values, out.at(t), past, 0, n);
    }
  }

  private void drawWhitened(RandomGenerator random, int t) {
    for (int at = whitened.at(t), end = at + n; at < end; at++) {
      whitened.values[at] = deviations.values[at] * random.nextGaussian();
    }
  }
}
