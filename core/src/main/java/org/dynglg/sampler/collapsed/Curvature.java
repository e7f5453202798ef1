package org.dynglg.sampler.collapsed;

import java.util.Arrays;
import java.util.Optional;
import org.dynglg.kernel.Eigen;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Problem;

/** Measures a {@link Surrogate}'s quadratic part by differencing the likelihood's gradient. */
final class Curvature {
  private static final double STEP = 1e-5;

  /** No global is taken to be vaguer than a standard deviation of about 2. */
  private static final double LEAST_PRECISION = 0.25;

  private final Posterior posterior;
  private final Coordinates coordinates;
  private final Point base;
  private final Point moved;

  Curvature(Posterior posterior) {
    this.posterior = posterior;
    coordinates = posterior.coordinates;
    base = new Point(coordinates);
    moved = new Point(coordinates);
  }

  /** A guess from the counts of responses alone: each has information 1/2 on its log variance. */
  Surrogate guess() {
    Problem problem = coordinates.problem;
    Surrogate surrogate = new Surrogate(coordinates);
    double[][] reduced = new double[coordinates.dense][coordinates.dense];
    for (int t = 0; t < problem.timeCount(); t++) {
      for (int s = 0; s < problem.siteCount(); s++) {
        double information = problem.isObserved(t, s) ? 0.5 : 0;
        if (coordinates.times > 0) {
          surrogate.diagonal[t] += information;
        }
        if (coordinates.sites > 0) {
          reduced[s][s] += 2 * information;
        }
        for (int j = coordinates.level; j < coordinates.dense; j++) {
          reduced[j][j] += information / 4;
        }
      }
    }
    Arrays.fill(surrogate.coupling[0], 1);
    finish(reduced, surrogate, 0);
    return surrogate;
  }

  /**
   * The curvature at x, at the cost of a gradient for each global.
   *
   * @param exact whether to spend one on each site too, rather than use their Fisher information
   */
  Optional<Surrogate> measure(double[] x, boolean exact) {
    System.arraycopy(x, 0, base.x, 0, x.length);
    if (!posterior.evaluateLikelihood(base)) {
      return Optional.empty();
    }
    int level = coordinates.level;
    int sites = coordinates.sites;
    double[][] columns = new double[coordinates.dense][coordinates.size];
    double[][] information = exact || sites == 0 ? new double[0][] : posterior.siteInformation();
    for (int j = 0; j < coordinates.dense; j++) {
      if (j < information.length) {
        System.arraycopy(information[j], 0, columns[j], 0, sites);
      } else if ((j < sites || j >= level) && !difference(j, columns[j])) {
        return Optional.empty();
      }
    }
    for (int j = level; j < coordinates.dense; j++) {
      columns[j][j] += j == level ? 0 : priorCurvature(j - level, x[j]);
      for (int s = 0; s < sites; s++) {
        columns[s][j] = columns[j][s];
      }
    }
    Surrogate surrogate = new Surrogate(coordinates);
    coupleTimes(columns, surrogate);
    finish(columns, surrogate, priorCurvature(0, x[level] + posterior.studentShift));
    return Optional.of(surrogate);
  }

  private boolean difference(int j, double[] column) {
    System.arraycopy(base.x, 0, moved.x, 0, base.x.length);
    moved.x[j] += STEP;
    boolean finite = posterior.evaluateLikelihood(moved);
    for (int i = 0; i < column.length; i++) {
      column[i] = (base.likelihoodSlope[i] - moved.likelihoodSlope[i]) / STEP;
      finite &= Double.isFinite(column[i]);
    }
    return finite;
  }

  private double priorCurvature(int global, double y) {
    return (coordinates.logPriorSlope(global, y) - coordinates.logPriorSlope(global, y + STEP))
        / STEP;
  }

  /**
   * Finds D and B, and takes B'DB out of the globals' curvature. Raising ln σ² is lowering every
   * v_t, so its column holds D.
   */
  private void coupleTimes(double[][] columns, Surrogate surrogate) {
    int level = coordinates.level;
    int k = coordinates.globals.size();
    double[][] b = surrogate.coupling;
    for (int t = 0; t < coordinates.times; t++) {
      int row = coordinates.dense + t;
      double d = Math.max(-columns[level][row], 1e-9);
      for (int j = 1; j < k; j++) {
        // Where D_t is too small for its cross term, B would claim far more of that global's
        // information than one time can hold.
        double share =
            Math.max(columns[level + j][level + j], 1) * Math.min(1, 10.0 / coordinates.times);
        d = Math.max(d, columns[level + j][row] * columns[level + j][row] / share);
      }
      surrogate.diagonal[t] = d;
      b[0][t] = 1;
      for (int j = 1; j < k; j++) {
        b[j][t] = -columns[level + j][row] / d;
      }
    }
    for (int i = 0; i < k; i++) {
      for (int j = 0; j < k; j++) {
        for (int t = 0; t < coordinates.times; t++) {
          columns[level + i][level + j] -= b[i][t] * surrogate.diagonal[t] * b[j][t];
        }
      }
    }
  }

  /** Makes S from the curvature in (u - ū, g), which is first made positive semi-definite. */
  private void finish(double[][] columns, Surrogate surrogate, double levelPrior) {
    int level = coordinates.level;
    int sites = coordinates.sites;
    Square s = surrogate.dense;
    for (int i = 0; i < s.size; i++) {
      for (int j = 0; j < s.size; j++) {
        boolean ridge = coordinates.times > 0 && (i == level || j == level);
        s.set(i, j, ridge ? 0 : (columns[i][j] + columns[j][i]) / 2);
      }
    }
    // Centre the sites' rows and columns; then clamp; then let g's first element carry -ū.
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < s.size; i++) {
        double mean = 0;
        for (int site = 0; site < sites; site++) {
          mean += s.get(i, site) / sites;
        }
        addToSites(s, i, -mean);
      }
      transpose(s);
    }
    clamp(s);
    for (int j = coordinates.times > 0 ? level + 1 : level; j < s.size; j++) {
      boolean nugget = coordinates.globals.get(j - level) == Coordinates.Global.TAU2;
      s.add(j, j, LEAST_PRECISION * (nugget ? coordinates.nugget.epsilon() : 1));
    }
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < s.size; i++) {
        addToSites(s, i, -s.get(i, level) / sites);
      }
      transpose(s);
    }
    s.add(level, level, Math.max(0, levelPrior));
  }

  private void addToSites(Square s, int row, double value) {
    for (int site = 0; site < coordinates.sites; site++) {
      s.add(row, site, value);
    }
  }

  private static void transpose(Square s) {
    Square copy = new Square(s.size);
    copy.copyFrom(s);
    s.transposeOf(copy);
  }

  /** Turns negative eigenvalues positive. */
  private static void clamp(Square s) {
    Eigen eigen = new Eigen(Kernels.create(), s.size);
    if (!eigen.decompose(s)) {
      return;
    }
    for (int e = 0; e < s.size; e++) {
      for (int i = 0; eigen.values()[e] < 0 && i < s.size; i++) {
        double factor = -2 * eigen.values()[e] * eigen.rows().get(e, i);
        for (int j = 0; j < s.size; j++) {
          s.add(i, j, factor * eigen.rows().get(e, j));
        }
      }
    }
  }
}
