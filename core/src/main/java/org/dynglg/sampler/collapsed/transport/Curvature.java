package org.dynglg.sampler.collapsed.transport;

import java.util.Arrays;
import java.util.Optional;
import org.dynglg.kernel.Eigen;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.CorrectedGradient;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.jspecify.annotations.Nullable;

/**
 * Measures a {@link Surrogate}'s Hessian by finite differences of the likelihood's gradient. H, E
 * and D are as in {@code Quadratic}.
 *
 * <p>It works with u centred and with ln σ² - ū in the place of ln σ², and at the end maps back. So
 * the ridges of σ² against u and against v stay exactly flat, whatever the errors of measurement.
 */
public final class Curvature {
  /** The forward difference: small beside any posterior spread, and far above rounding error. */
  private static final double STEP = 1e-5;

  /** The Fisher information of one Gaussian response on its log variance. */
  private static final double CELL_INFORMATION = 0.5;

  /** In a guess, u_s has this multiple of its cells' information, since it enters correlations. */
  private static final double SITE_GUESS = 2;

  /** In a guess, a global has this share of the information on the overall log variance. */
  private static final double GLOBAL_GUESS = 0.25;

  /** No time is taken to hold more than this multiple of an even share of H's diagonal. */
  private static final double MOST_TIME_SHARE = 30;

  /** Keeps D invertible at a time with no response. */
  private static final double LEAST_DIAGONAL = 1e-9;

  /** No global is taken to be vaguer than a standard deviation of about 2. */
  private static final double LEAST_PRECISION = 0.25;

  /** On its ridge, a nugget is taken to keep at least this share of its precision off it. */
  private static final double LEAST_NUGGET_SHARE = 0.005;

  private final Kernel kernel = Kernels.create();
  private final Posterior posterior;
  private final Coordinates coordinates;
  private final int globalsAt;
  private final int sigma2At;
  private final int sites;
  private final Point base;
  private final Point moved;
  private @Nullable CorrectedGradient rough;

  /** A workspace that evaluates this posterior. */
  public Curvature(Posterior posterior) {
    this.posterior = posterior;
    coordinates = posterior.coordinates;
    globalsAt = coordinates.globalsAt;
    sigma2At = coordinates.sigma2At;
    sites = coordinates.uSize;
    base = new Point(coordinates);
    moved = new Point(coordinates);
  }

  /** A guess from the counts of responses alone, good enough to precondition an optimiser. */
  public Surrogate guess() {
    Problem problem = coordinates.problem;
    double[][] columns = new double[coordinates.denseSize][coordinates.levelsAt];
    for (int t = 0; t < problem.timeCount(); t++) {
      for (int s = 0; s < problem.siteCount(); s++) {
        double information = problem.isObserved(t, s) ? CELL_INFORMATION : 0;
        if (coordinates.vSize > 0) {
          columns[sigma2At][coordinates.vAt + t] -= information;
        }
        if (sites > 0) {
          columns[s][s] += SITE_GUESS * information;
        }
        for (int j = globalsAt; j < coordinates.denseSize; j++) {
          columns[j][j] += GLOBAL_GUESS * information;
        }
        if (coordinates.noiseSize > 0) {
          columns[coordinates.noiseAt + s][coordinates.noiseAt + s] += GLOBAL_GUESS * information;
        }
      }
    }
    Surrogate guess = assemble(columns, 0);
    if (coordinates.levelsSize > 0) {
      double[] nowhere = new double[coordinates.size];
      Arrays.fill(nowhere, Double.NaN);
      guess.levels = LevelCurvature.at(posterior, nowhere);
    }
    return guess;
  }

  /**
   * The curvature at x, at the cost of a gradient for each global.
   *
   * @param exact whether to spend one on each site too, rather than use their Fisher information
   */
  public Optional<Surrogate> measure(double[] x, boolean exact) {
    return measure(x, exact, new Crest(coordinates));
  }

  /** The same in the coordinates that a crest straightens. x must be at its origin. */
  public Optional<Surrogate> measure(double[] x, boolean exact, Crest crest) {
    System.arraycopy(x, 0, base.x, 0, x.length);
    if (!posterior.evaluateLikelihood(base)) {
      return Optional.empty();
    }
    double[][] columns = new double[coordinates.denseSize][coordinates.levelsAt];
    rough = exact ? CorrectedGradient.at(posterior, base) : null;
    LevelCurvature levels = coordinates.levelsSize > 0 ? LevelCurvature.at(posterior, x) : null;
    double[][] information =
        exact || globalsAt == 0 ? new double[0][] : posterior.siteInformation();
    for (int j = 0; j < coordinates.denseSize; j++) {
      if (j < information.length) {
        System.arraycopy(information[j], 0, columns[j], 0, globalsAt);
      } else if (j < sites || j >= coordinates.noiseAt) {
        if (!difference(j, columns[j])) {
          rough = null;
          return Optional.empty();
        }
        if (rough != null) {
          rough.measure(j, STEP, moved);
        }
      }
    }
    for (int j = globalsAt; j < coordinates.denseSize; j++) {
      boolean apart =
          j == sigma2At || (j == coordinates.nuggetAt && coordinates.nugget.isBounded());
      columns[j][j] +=
          apart ? 0 : priorCurvature(j - globalsAt, coordinates.global(x, j - globalsAt));
      for (int s = 0; s < globalsAt; s++) {
        columns[s][j] = columns[j][s];
      }
    }
    int last = coordinates.denseSize - 1;
    columns[last][last] -= crest.secondDerivative(base.likelihoodGradient);
    double sigma2Prior =
        priorCurvature(Coordinates.SIGMA2, posterior.priorArgument(x, Coordinates.SIGMA2));
    Surrogate surrogate = assemble(columns, sigma2Prior);
    surrogate.levels = levels;
    followRidge(columns, surrogate);
    surrogate.crest = crest;
    return Optional.of(surrogate);
  }

  /**
   * The rough gradient whose Hessian the last exact measurement found too. It is yet to be fitted.
   */
  public Optional<CorrectedGradient> roughGradient() {
    return Optional.ofNullable(rough);
  }

  /** Writes column j of minus the Hessian; false if it is not finite. */
  private boolean difference(int j, double[] column) {
    System.arraycopy(base.x, 0, moved.x, 0, base.x.length);
    moved.x[j] += STEP;
    boolean finite = posterior.evaluateLikelihood(moved);
    for (int i = 0; i < column.length; i++) {
      column[i] = (base.likelihoodGradient[i] - moved.likelihoodGradient[i]) / STEP;
      finite &= Double.isFinite(column[i]);
    }
    return finite;
  }

  /**
   * Finds how the other globals follow the last, and its precision as they do, with u and v held.
   * Letting v follow too would understate it: that leaves out how the data's hold on v weakens as
   * τ² grows.
   */
  private void followRidge(double[][] columns, Surrogate surrogate) {
    int count = coordinates.globalCount;
    double[][] block = new double[count][count];
    for (int i = 0; i < count; i++) {
      System.arraycopy(columns[globalsAt + i], globalsAt, block[i], 0, count);
    }
    double least = LEAST_PRECISION + LEAST_NUGGET_SHARE * Math.abs(block[count - 1][count - 1]);
    double[][] covariance = new double[count][count];
    Small.invert(block, covariance);
    double precision = 1 / covariance[count - 1][count - 1];
    surrogate.nuggetPrecision = precision > least ? precision : least;
    Arrays.setAll(surrogate.ridge, j -> covariance[j][count - 1] * precision);
  }

  private double priorCurvature(int global, double y) {
    return (coordinates.logPriorGradient(base.x, global, y)
            - coordinates.logPriorGradient(base.x, global, y + STEP))
        / STEP;
  }

  /** Makes a concave surrogate from columns of minus the Hessian. */
  private Surrogate assemble(double[][] columns, double sigma2Prior) {
    Surrogate surrogate = new Surrogate(coordinates);
    Square h = surrogate.quadratic.dense;
    for (int i = 0; i < h.size; i++) {
      for (int j = 0; j < h.size; j++) {
        h.set(i, j, (columns[i][j] + columns[j][i]) / 2);
      }
    }
    adjustBothSides(h, true);
    coupleTimes(columns, surrogate);

    // What is left of H once v has adjusted must be positive, and is zero along the ridge with v.
    addExplained(surrogate, -1);
    for (int i = 0; i < h.size && coordinates.vSize > 0; i++) {
      h.set(i, sigma2At, 0);
      h.set(sigma2At, i, 0);
    }
    makePositive(h);

    for (int j = coordinates.vSize > 0 ? sigma2At + 1 : sigma2At; j < h.size; j++) {

      h.add(j, j, LEAST_PRECISION);
    }
    for (int j = coordinates.noiseAt; j < globalsAt; j++) {
      h.add(j, j, Math.pow(coordinates.problem.priors().noise().second(), -2));
    }
    addExplained(surrogate, 1);

    adjustBothSides(h, false);
    adjustRows(surrogate.quadratic.coupling, coordinates.vSize, h.width, false);
    h.add(sigma2At, sigma2At, Math.max(0, sigma2Prior));
    return surrogate;
  }

  /** Finds D and E. Raising ln σ² is lowering every v_t, so its column holds D. */
  private void coupleTimes(double[][] columns, Surrogate surrogate) {
    Square h = surrogate.quadratic.dense;
    double[] e = surrogate.quadratic.coupling;
    for (int t = 0; t < coordinates.vSize; t++) {
      for (int j = 0; j < h.size; j++) {
        e[t * h.width + j] = -columns[j][coordinates.vAt + t];
      }
    }
    adjustRows(e, coordinates.vSize, h.width, true);
    double share = Math.min(1, MOST_TIME_SHARE / coordinates.vSize);
    for (int t = 0, row = 0; t < coordinates.vSize; t++, row += h.width) {
      double d = Math.max(e[row + sigma2At], LEAST_DIAGONAL);
      for (int j = 0; j < h.size; j++) {
        // A D_t too small for its cross terms would claim more information than one time holds.
        d =
            j == sigma2At
                ? d
                : Math.max(d, e[row + j] * e[row + j] / (Math.max(h.get(j, j), 1) * share));
      }
      surrogate.quadratic.diagonal[t] = d;
      e[row + sigma2At] = d;
    }
  }

  /** Adds a multiple of E'D⁻¹E to H. */
  private void addExplained(Surrogate surrogate, double sign) {
    Square h = surrogate.quadratic.dense;
    double[] scaled = new double[surrogate.quadratic.coupling.length];
    for (int t = 0; t < coordinates.vSize; t++) {
      kernel.add(
          sign / surrogate.quadratic.diagonal[t],
          surrogate.quadratic.coupling,
          t * h.width,
          0,
          scaled,
          t * h.width,
          h.width);
    }
    h.addLower(kernel, coordinates.vSize, scaled, 0, surrogate.quadratic.coupling, 0);
    h.mirrorLower();
  }

  /**
   * Changes the variables of each row. With {@code centre} it goes to centred u; without, it comes
   * back from ln σ² - ū to ln σ², so that each u_s carries its share of that column.
   */
  private void adjustRows(double[] rows, int count, int width, boolean centre) {
    for (int row = 0; row < count * width; row += width) {
      double total = centre ? 0 : rows[row + sigma2At];
      for (int s = 0; s < sites && centre; s++) {
        total += rows[row + s];
      }
      for (int s = 0; s < sites; s++) {
        rows[row + s] -= total / sites;
      }
    }
  }

  /** {@link #adjustRows} on the rows and on the columns of a symmetric matrix. */
  private void adjustBothSides(Square h, boolean centre) {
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
