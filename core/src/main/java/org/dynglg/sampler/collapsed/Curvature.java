package org.dynglg.sampler.collapsed;

import java.util.Arrays;
import java.util.Optional;
import org.dynglg.kernel.Eigen;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Measures a {@link Surrogate}'s quadratic part by differencing the likelihood's gradient.
 *
 * <p>It works with u centred and with ln σ² - ū in the place of ln σ², and at the end maps back. So
 * the ridges of σ² against u and against v stay exactly flat, whatever the errors of measurement.
 */
final class Curvature {
  private static final double STEP = 1e-5;
  private static final double RIDGE_STEP = 0.05;

  /** No global is taken to be vaguer than a standard deviation of about 2. */
  private static final double LEAST_PRECISION = 0.25;

  private final Kernel kernel = Kernels.create();
  private final Posterior posterior;
  private final Coordinates coordinates;
  private final int level;
  private final int sites;
  private final Point base;
  private final Point moved;
  private @Nullable Shortcut shortcut;

  Curvature(Posterior posterior) {
    this.posterior = posterior;
    coordinates = posterior.coordinates;
    level = coordinates.level;
    sites = coordinates.sites;
    base = new Point(coordinates);
    moved = new Point(coordinates);
  }

  /** A guess from the counts of responses alone: each has information 1/2 on its log variance. */
  Surrogate guess() {
    Problem problem = coordinates.problem;
    double[][] columns = new double[coordinates.dense][coordinates.size];
    for (int t = 0; t < problem.timeCount(); t++) {
      for (int s = 0; s < problem.siteCount(); s++) {
        double information = problem.isObserved(t, s) ? 0.5 : 0;
        if (coordinates.times > 0) {
          columns[level][coordinates.dense + t] -= information;
        }
        if (sites > 0) {
          columns[s][s] += 2 * information;
        }
        for (int j = level; j < coordinates.dense; j++) {
          columns[j][j] += information / 4;
        }
      }
    }
    return assemble(columns, 0);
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
    double[][] columns = new double[coordinates.dense][coordinates.size];
    shortcut = exact ? Shortcut.at(posterior, base) : null;
    double[][] information = exact || sites == 0 ? new double[0][] : posterior.siteInformation();
    for (int j = 0; j < coordinates.dense; j++) {
      if (j < information.length) {
        System.arraycopy(information[j], 0, columns[j], 0, sites);
      } else if (j < sites || j >= level) {
        if (!difference(j, columns[j])) {
          shortcut = null;
          return Optional.empty();
        }
        if (shortcut != null) {
          shortcut.measure(j, STEP, moved);
        }
      }
    }
    for (int j = level; j < coordinates.dense; j++) {
      columns[j][j] += j == level ? 0 : priorCurvature(j - level, coordinates.global(x, j - level));
      for (int s = 0; s < sites; s++) {
        columns[s][j] = columns[j][s];
      }
    }
    double levelPrior = priorCurvature(0, coordinates.global(x, 0) + posterior.studentShift);
    Surrogate surrogate = assemble(columns, levelPrior);
    if (coordinates.nugget.hasRidge() && coordinates.time == Mixing.LOG_GAUSSIAN) {
      measureAlongRidge(columns[level], surrogate.diagonalSlope);
    }
    return Optional.of(surrogate);
  }

  /** What an exact measurement finds on the way. It is yet to be fitted. */
  Optional<Shortcut> shortcut() {
    return Optional.ofNullable(shortcut);
  }

  /** Measures D again a little further along the nugget's ridge. */
  private void measureAlongRidge(double[] before, double[] slopes) {
    double[] after = new double[before.length];
    base.x[coordinates.dense - 1] += RIDGE_STEP;
    if (posterior.evaluateLikelihood(base) && difference(level, after)) {
      Arrays.setAll(
          slopes, t -> (before[coordinates.dense + t] - after[coordinates.dense + t]) / RIDGE_STEP);
    }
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

  /** Makes a concave surrogate from columns of minus the Hessian. */
  private Surrogate assemble(double[][] columns, double levelPrior) {
    Surrogate surrogate = new Surrogate(coordinates);
    Square h = surrogate.dense;
    for (int i = 0; i < h.size; i++) {
      for (int j = 0; j < h.size; j++) {
        h.set(i, j, (columns[i][j] + columns[j][i]) / 2);
      }
    }
    bothWays(h, true);
    coupleTimes(columns, surrogate);

    // What is left of H once v has adjusted must be positive, and is zero along the ridge with v.
    addExplained(surrogate, -1);
    for (int i = 0; i < h.size && coordinates.times > 0; i++) {
      h.set(i, level, 0);
      h.set(level, i, 0);
    }
    makePositive(h);
    for (int j = coordinates.times > 0 ? level + 1 : level; j < h.size; j++) {
      boolean nugget = coordinates.globals.get(j - level) == Coordinates.Global.TAU2;
      h.add(j, j, LEAST_PRECISION * (nugget ? coordinates.nugget.epsilon() : 1));
    }
    addExplained(surrogate, 1);

    bothWays(h, false);
    adjustRows(surrogate.coupling, coordinates.times, h.width, false);
    h.add(level, level, Math.max(0, levelPrior));
    return surrogate;
  }

  /** Finds D and E. Raising ln σ² is lowering every v_t, so its column holds D. */
  private void coupleTimes(double[][] columns, Surrogate surrogate) {
    Square h = surrogate.dense;
    double[] e = surrogate.coupling;
    for (int t = 0; t < coordinates.times; t++) {
      for (int j = 0; j < h.size; j++) {
        e[t * h.width + j] = -columns[j][coordinates.dense + t];
      }
    }
    adjustRows(e, coordinates.times, h.width, true);
    double share = Math.min(1, 30.0 / coordinates.times);
    for (int t = 0, row = 0; t < coordinates.times; t++, row += h.width) {
      double d = Math.max(e[row + level], 1e-9);
      for (int j = 0; j < h.size; j++) {
        // A D_t too small for its cross terms would claim more information than one time holds.
        d =
            j == level
                ? d
                : Math.max(d, e[row + j] * e[row + j] / (Math.max(h.get(j, j), 1) * share));
      }
      surrogate.diagonal[t] = d;
      e[row + level] = d;
    }
  }

  /** Adds a multiple of E'D⁻¹E to H. */
  private void addExplained(Surrogate surrogate, double sign) {
    Square h = surrogate.dense;
    double[] scaled = new double[surrogate.coupling.length];
    for (int t = 0; t < coordinates.times; t++) {
      kernel.add(
          sign / surrogate.diagonal[t],
          surrogate.coupling,
          t * h.width,
          0,
          scaled,
          t * h.width,
          h.width);
    }
    h.addLower(kernel, coordinates.times, scaled, 0, surrogate.coupling, 0);
    h.mirrorLower();
  }

  /** Centres the sites' part of each row; or else lets it carry the -ū of ln σ² - ū. */
  private void adjustRows(double[] rows, int count, int width, boolean centre) {
    for (int row = 0; row < count * width; row += width) {
      double total = centre ? 0 : rows[row + level];
      for (int s = 0; s < sites && centre; s++) {
        total += rows[row + s];
      }
      for (int s = 0; s < sites; s++) {
        rows[row + s] -= total / sites;
      }
    }
  }

  private void bothWays(Square h, boolean centre) {
    Square transposed = new Square(h.size);
    adjustRows(h.values, h.size, h.width, centre);
    transposed.transposeOf(h);
    adjustRows(transposed.values, h.size, h.width, centre);
    h.copyFrom(transposed);
  }

  /** Turns negative eigenvalues positive. */
  private void makePositive(Square h) {
    Eigen eigen = new Eigen(kernel, h.size);
    if (!eigen.decompose(h)) {
      return;
    }
    double[] vectors = eigen.rows().values;
    for (int e = 0; e < h.size; e++) {
      for (int i = 0; eigen.values()[e] < 0 && i < h.size; i++) {
        double factor = -2 * eigen.values()[e] * vectors[e * h.width + i];
        kernel.add(factor, vectors, e * h.width, 1, h.values, i * h.width, h.width);
      }
    }
  }
}
