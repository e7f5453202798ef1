package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.RowAlgebra;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Parameters;
import org.dynglg.spatial.Nugget;
import org.dynglg.spatial.ProcessCovariance;

/**
 * The residuals at a batch of places, given a {@link ResidualPath}. A workspace.
 *
 * <p>Every V_t is exp(-v_t) C for one matrix C. So a place's innovation is w'e_t + ε_t with the
 * same kriging weights w = C⁻¹k at all times, and the ε_t have exp(-v_t) times one <i>own</i>
 * covariance. The recursion for r at a place with the regional average s then solves to
 *
 * <pre>
 * r_t(place) = w'r_t + d'm_t + (1 - Σw) ρ^t r_0 + Σ_k ρ^k ε_{t-k}      d = ρ_R (s - S'w)
 * </pre>
 *
 * A training site's w picks that site out, and its d and ε are 0.
 *
 * <p>One step back, w'r_t + d'm_t = (A'w + d)'r_{t-1} + ρ d'm_{t-1} + w'e_t. Each such step
 * integrates one innovation out of a forecast, and adds exp(-v_t) w'C w to its variance.
 */
final class ResidualKriging {
  /** The covariance of ε where v = 0, as {@link Places#triangle}. */
  final double[][] own;

  /** w at each place. */
  final Rows weights;

  /** √K_ii at each place. */
  final double[] sds;

  private final RowAlgebra algebra = new RowAlgebra();
  private final Tile tile;
  private final Places places;
  private final Parameters x;
  private final ResidualPath history;
  private final boolean hasMemory;
  private final int n;
  private final int mostLags;

  /** 1 - Σw at each place. */
  private final double[] remainders;

  /** What multiply r and m at the current lag. */
  private final Rows onResiduals;

  private final Rows onSums;
  private int lag;
  private int count;

  /** w'C w for each pair of places and each step back. */
  private final double[][][] responses;

  /** exp(-v) for each of the tile's times and each step back. */
  private final double[][] recentScales;

  /** Q' and U', where C = U'U and Q = U⁻¹. */
  private final Square basisTransposed;

  private final Square factorTransposed;
  private final double[] trainingSds;
  private final Rows scratch;
  private final Rows whitened;
  private final double[] row;

  /** A workspace that reads the draw from {@code x}. */
  ResidualKriging(Tile tile, Parameters x, ResidualPath history, int batchSize) {
    this.tile = tile;
    this.x = x;
    this.history = history;
    places = tile.places;
    hasMemory = places.query.problem().model().hasMemory();
    n = x.u.length;
    mostLags = history.lags[tile.size() - 1];
    own = Places.triangle(batchSize);
    weights = new Rows(batchSize, n);
    sds = new double[batchSize];
    remainders = new double[batchSize];
    onResiduals = new Rows(batchSize, n);
    onSums = new Rows(batchSize, n);
    responses = new double[batchSize][][];
    Arrays.setAll(responses, j -> new double[mostLags > 0 ? j + 1 : 0][mostLags]);
    recentScales = Arrays.stream(history.lags).mapToObj(double[]::new).toArray(double[][]::new);
    basisTransposed = new Square(n);
    factorTransposed = new Square(n);
    trainingSds = new double[n];
    scratch = new Rows(batchSize, n);
    whitened = new Rows(batchSize, n);
    row = new double[n];
  }

  /** Takes in a new history. */
  void condition() {
    basisTransposed.transposeOf(history.space.basis());
    factorTransposed.transposeOf(history.space.inverseBasis());
    Arrays.setAll(trainingSds, s -> ProcessCovariance.sd(x.sigma2, x.u[s]));
    for (int i = tile.fitted; i < tile.size(); i++) {
      for (int k = 0; k < recentScales[i].length; k++) {
        recentScales[i][k] = history.timeScales[tile.time(i) - k];
      }
    }
  }

  /**
   * Takes {@code size} places from the {@code from}-th as the batch.
   *
   * @param u ln λ1 at each
   * @param noise the logarithm of each new site's nugget over the typical one
   */
  void setPlaces(int from, int size, double[] u, double[] noise) {
    count = size;
    lag = 0;
    scratch.clear();
    for (int j = 0; j < count; j++) {
      sds[j] = ProcessCovariance.sd(x.sigma2, u[j]);
      if (places.training(from + j) < 0) {
        places.toTraining(from + j).correlate(x, row);
        for (int s = 0; s < n; s++) {
          row[s] *= sds[j] * trainingSds[s];
        }
        RowAlgebra.copyToRow(row, scratch, j);
      }
    }
    algebra.multiply(count, scratch, history.space.basis(), true, whitened);
    algebra.multiply(count, whitened, basisTransposed, false, weights);
    double nugget = Nugget.beforeTimeFactor(x);
    for (int j = 0; j < count; j++) {
      if (places.training(from + j) >= 0) {
        weights.set(j, places.training(from + j), 1);
        own[j][j] = 0;
      } else {
        setOwn(from, j, nugget * Math.exp(noise[j]));
      }
      remainders[j] = 1;
      for (int s = 0; s < n; s++) {
        remainders[j] -= weights.get(j, s);
      }
    }
    System.arraycopy(weights.values, 0, onResiduals.values, 0, weights.at(count));
    if (hasMemory) {
      setRegional(from);
    }
  }

  private void setOwn(int from, int j, double nugget) {
    if (places.joint) {
      places.toEarlier(j).correlate(x, own[j]);
    }
    own[j][j] = 1;
    for (int k = places.firstPaired(j); k <= j; k++) {
      own[j][k] =
          places.training(from + k) >= 0
              ? 0
              : sds[j] * sds[k] * own[j][k] - algebra.dot(whitened, j, whitened, k);
    }
    own[j][j] = Math.max(0, own[j][j]) + nugget;
  }

  /** d = ρ_R s + ρ w - A'w. */
  private void setRegional(int from) {
    algebra.multiply(count, weights, history.series.transition(), false, scratch);
    onSums.clear();
    for (int j = 0; j < count; j++) {
      if (places.training(from + j) < 0) {
        places.memory().average(x, from + j, onSums, j);
        algebra.scale(x.rhoRegional(), onSums, j);
        algebra.addMultiple(x.rho, weights, j, onSums, j);
        algebra.addMultiple(-1, scratch, j, onSums, j);
      }
    }
  }

  /** Moves to the tile's i-th time. A batch must visit times in order. */
  void reach(int i) {
    for (; lag < history.lags[i]; lag++) {
      algebra.multiply(count, onResiduals, factorTransposed, false, whitened);
      algebra.multiply(count, onResiduals, history.series.transition(), false, scratch);
      System.arraycopy(scratch.values, 0, onResiduals.values, 0, scratch.at(count));
      for (int j = 0; j < count; j++) {
        for (int k = places.firstPaired(j); k <= j; k++) {
          responses[j][k][lag] = algebra.dot(whitened, j, whitened, k);
        }
        algebra.addMultiple(1, onSums, j, onResiduals, j);
        algebra.scale(x.rho, onSums, j);
      }
    }
  }

  /** The mean at the batch's j-th place, at the time that was last reached. */
  double mean(int i, int j) {
    double mean = algebra.dot(onResiduals, j, history.residuals, i);
    return hasMemory
        ? mean + algebra.dot(onSums, j, history.sums, i) + remainders[j] * history.beginnings[i]
        : mean;
  }

  /** The covariance of places j and k ≤ j, at a time that has been reached. */
  double covariance(int i, int j, int k) {
    double covariance = history.fadedScales[i] * own[j][k];
    return i < tile.fitted
        ? covariance
        : covariance + Small.dot(recentScales[i], 0, responses[j][k], 0, history.lags[i]);
  }
}
