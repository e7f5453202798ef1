package org.dynglg.forward;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.SemidefiniteCholesky;
import org.dynglg.kernel.Square;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Knots;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.ProcessCovariance;
import org.dynglg.spatial.SpatialBasis;
import org.dynglg.temporal.Memory;

/**
 * The model after the fitted times, given one draw, in state-space form:
 *
 * <pre>
 * x_t = T_t x_{t-1} + noise      z_t = μ + H_t x_t      x = (r, θ, drift before, drift after)
 * </pre>
 *
 * The drifts are those at the knots on either side of t, and only site levels have them. In the
 * paper's model T_t takes r to zero. A state is a <i>column</i> of a matrix, so the same methods
 * move a mean, random paths and a covariance. A workspace.
 */
final class StateSpace {
  /** The number of sites, which is also where θ starts. */
  final int n;

  final int p;
  final int size;

  /** The variance that V_t has on its diagonal whatever v_t is. */
  final double nugget;

  /** What exp(-v_t) multiplies in V_t. */
  final Square process;

  private final Kernel kernel = Kernels.create();
  private final LaterData data;
  private final Problem problem;
  private final Parameters x;
  private final Knots knots;
  private final int before;
  private final int after;

  /** A, and an R for which R'R is {@link #process}. */
  private final Square memory;

  private final Square root;

  /**
   * At each site, the sd of what is new at a knot in its own drift, and in its share of the
   * network's. Empty without levels.
   */
  private final double[] renewals;

  /** The equations for a draw, whose K the basis has decomposed. */
  StateSpace(LaterData data, Parameters x, SpatialBasis space) {
    this.data = data;
    this.x = x;
    problem = data.problem;
    knots = problem.knots();
    n = problem.siteCount();
    p = problem.meanSize();
    renewals = new double[knots.count() > 0 ? n : 0];
    double[] factors = x.siteFactors();
    Arrays.setAll(renewals, s -> factors[s] * x.driftSd * Math.sqrt(LevelPrior.RENEWAL));
    before = n + p;
    after = before + renewals.length;
    size = after + renewals.length;
    memory = new Square(n);
    if (problem.model().hasMemory()) {
      new Memory(problem, problem.sites()).transition(x, memory);
    }
    nugget = space.separateNugget(x);
    root = space.root();
    process = new Square(n);
    process.addLower(kernel, n, root.values, 0, root.values, 0);
    process.mirrorLower();
  }

  /** The state's mean at the last fitted time, from that of (r, θ). The drift is the draw's. */
  double[] start(double[] residualsAndTheta) {
    double[] state = Arrays.copyOf(residualsAndTheta, size);
    for (int s = 0; s < renewals.length; s++) {
      state[after + s] = x.drift[knots.count() - 1][s];
    }
    return state;
  }

  /** μ at a site. */
  double level(int site) {
    return x.level[site];
  }

  /** Whether t is the first time after a knot. */
  private boolean passesKnot(int t) {
    return renewals.length > 0 && knots.before(t) != knots.before(t - 1);
  }

  /** out = T_t · states. */
  void evolve(int t, Rows states, Rows out) {
    out.clear();
    if (problem.model().hasMemory()) {
      multiply(memory, false, states, out);
    }
    double[][] g = problem.meanDynamics().transition();
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        addRow(g[i][j], states, n + j, out, n + i);
      }
    }
    boolean passes = passesKnot(t);
    for (int s = 0; s < renewals.length; s++) {
      addRow(1, states, (passes ? after : before) + s, out, before + s);
      addRow(passes ? LevelPrior.PERSISTENCE : 1, states, after + s, out, after + s);
    }
  }

  /** out = H_t · states at some sites, and zero at the others. */
  void respond(int t, int[] sites, Rows states, Rows out) {
    out.clear();
    for (int s : sites) {
      addRow(1, states, s, out, s);
      double[] f = data.meanDesign(t, s);
      for (int k = 0; k < p; k++) {
        addRow(f[k], states, n + k, out, s);
      }
      if (renewals.length > 0) {
        addRow(1 - knots.weight(t), states, before + s, out, s);
        addRow(knots.weight(t), states, after + s, out, s);
      }
    }
  }

  /** Adds the covariance of the noise in θ, which is W, and in the drift. */
  void addSlowNoise(int t, double[][] w, Rows covariance) {
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        covariance.values[covariance.at(n + i) + n + j] += w[i][j];
      }
    }
    for (int s = 0; passesKnot(t) && s < n; s++) {
      for (int other = 0; other < n; other++) {
        covariance.values[covariance.at(after + s) + after + other] +=
            (other == s ? 2 : 1) * renewals[s] * renewals[other];
      }
    }
  }

  /** Adds V_t, the covariance of the noise in r. */
  void addInnovation(double v, Rows covariance) {
    double scale = ProcessCovariance.timeScale(v);
    for (int s = 0; s < n; s++) {
      kernel.add(
          scale,
          process.values,
          s * process.width,
          1,
          covariance.values,
          covariance.at(s),
          process.width);
      covariance.values[covariance.at(s) + s] += nugget;
    }
  }

  /**
   * Adds a draw of all the noise to each of the first columns.
   *
   * @param v each of those columns' v_t
   */
  void drawNoise(
      int t, SemidefiniteCholesky wRoot, double[] v, RandomGenerator random, Rows paths) {
    Rows deviates = new Rows(n, paths.length);
    double nuggetSd = Math.sqrt(nugget);
    boolean passes = passesKnot(t);
    for (int path = 0; path < v.length; path++) {
      double sd = ProcessCovariance.sdFactor(v[path]);
      double network = passes ? random.nextGaussian() : 0;
      for (int s = 0; s < n; s++) {
        deviates.set(s, path, sd * random.nextGaussian());
        paths.values[paths.at(s) + path] += nugget > 0 ? nuggetSd * random.nextGaussian() : 0;
        if (passes) {
          paths.values[paths.at(after + s) + path] +=
              renewals[s] * (network + random.nextGaussian());
        }
      }
      double[] step = new double[p];
      wRoot.addDraw(random, step);
      for (int k = 0; k < p; k++) {
        paths.values[paths.at(n + k) + path] += step[k];
      }
    }
    multiply(root, true, deviates, paths);
  }

  /** Adds A B, or A'B, to the first n rows of out, for the first n rows of B. */
  void multiply(Square a, boolean transposed, Rows b, Rows out) {
    int row = transposed ? 1 : a.width;
    int step = transposed ? a.width : 1;
    kernel.multiply(
        Rows.height(n), n, b.width, 1, a.values, 0, row, step, b.values, 0, out.values, 0, b.width);
  }

  private void addRow(double factor, Rows from, int i, Rows to, int j) {
    kernel.add(factor, from.values, from.at(i), 1, to.values, to.at(j), from.width);
  }
}
