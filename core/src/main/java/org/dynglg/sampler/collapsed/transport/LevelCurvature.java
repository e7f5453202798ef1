package org.dynglg.sampler.collapsed.transport;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Parameters;
import org.dynglg.sampler.VectorIo;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.temporal.LevelInformation;
import org.dynglg.work.Blocks;

/**
 * Minus the surrogate's Hessian in the levels' part of x: the drifts a_k, and then μ. It has no
 * cross terms with the rest, since the Fisher information of a Gaussian has none between mean and
 * covariance. Threads may share it.
 *
 * <p>It is the {@link LevelInformation}, with the drifts divided by the site factors at its
 * position. The transport takes the drifts' prior to have those factors.
 */
final class LevelCurvature {
  /** A soft direction keeps this share of its curvature, so that rounding leaves it positive. */
  private static final double LEAST_LEFT = 0.01;

  /** The factors that are kept take at most this many bytes, and at most a share of the heap. */
  private static final double KEPT_BYTES = Math.min(5e8, Runtime.getRuntime().maxMemory() / 16.0);

  /** The x at which it was measured. */
  final double[] position;

  /**
   * The blocks of a_k with itself and with a_{k+1}; of μ, in the rows, with a_k; and of μ alone.
   */
  final Square[] diagonal;

  final Square[] beside;
  final Square[] border;
  final Square corner;

  /** The matrix is that of the blocks, less w w' for each w here. */
  final List<Rows> absorbed;

  /** For each element of the levels, its site factor; 1 for μ. */
  final double[] units;

  private final int at;
  private final int n;
  private final Map<Double, DriftCholesky> factors = new ConcurrentHashMap<>();

  /** The curvature at x; or at an x that is not a number, a guess from the number of times. */
  static LevelCurvature at(Posterior posterior, double[] x) {
    Coordinates coordinates = posterior.coordinates;
    return new LevelCurvature(
        coordinates,
        x,
        Double.isNaN(x[0])
            ? LevelInformation.guess(coordinates.problem)
            : posterior.levelInformation(x));
  }

  /** Takes the information's blocks for its own. */
  private LevelCurvature(Coordinates coordinates, double[] position, LevelInformation information) {
    this.position = position.clone();
    at = coordinates.levelsAt;
    n = coordinates.problem.siteCount();
    diagonal = information.diagonal;
    beside = information.beside;
    border = information.border;
    corner = information.corner;
    absorbed = information.absorbed;
    Parameters x = new Parameters(coordinates.problem);
    if (!Double.isNaN(position[0])) {
      coordinates.constrain(position, x);
    }
    double[] factors = x.siteFactors();
    units = new double[coordinates.levelsSize];
    Arrays.setAll(units, i -> i < units.length - n ? factors[i % n] : 1);
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    Arrays.stream(diagonal).forEach(block -> scale(factors, block, factors));
    Arrays.stream(beside).forEach(block -> scale(factors, block, factors));
    Arrays.stream(border).forEach(block -> scale(ones, block, factors));
    for (Rows w : absorbed) {
      for (int k = 0; k < diagonal.length; k++) {
        for (int s = 0; s < n; s++) {
          w.set(k, s, w.get(k, s) * factors[s]);
        }
      }
    }
  }

  /**
   * A copy that has the true curvature along its {@link SoftDirections}. With Ĥ this matrix, each x
   * takes away less than Ĥx x'Ĥ / x'Ĥx, so what is left is never negative.
   *
   * @param map a transport that has been built on this curvature
   */
  LevelCurvature softened(Posterior posterior, LevelTransport map) {
    LevelCurvature copy = at(posterior, position);
    for (SoftDirections.Direction direction : SoftDirections.find(posterior, this, map)) {
      double[] product = new double[position.length];
      copy.addProduct(direction.x(), product);
      double claimed = Small.dot(direction.x(), product);
      double excess = claimed - Math.max(direction.information(), LEAST_LEFT * claimed);
      if (claimed > 0 && excess > 0) {
        Rows w = new Rows(diagonal.length + 1, n);
        for (int i = 0; i < units.length; i++) {
          w.set(i / n, i % n, product[at + i] * units[i] * Math.sqrt(excess) / claimed);
        }
        copy.absorbed.add(w);
      }
    }
    return copy;
  }

  /** The drifts' factor at an ω_d. If asked, it is kept for the next caller while there is room. */
  DriftCholesky factor(double driftSd, boolean keep, Blocks blocks) {
    DriftCholesky factor = factors.get(driftSd);
    if (factor == null) {
      factor = new DriftElimination(this, blocks).factor(driftSd);
      if (keep && factors.size() * factor.bytes() < KEPT_BYTES) {
        factors.put(driftSd, factor);
      }
    }
    return factor;
  }

  /** Writes all but the blocks, which are measured again. */
  void save(DataOutput out) throws IOException {
    VectorIo.write(out, position);
    out.writeInt(absorbed.size());
    for (Rows w : absorbed) {
      VectorIo.write(out, w.values);
    }
  }

  static LevelCurvature restore(DataInput in, Posterior posterior) throws IOException {
    double[] position = new double[posterior.coordinates.size];
    VectorIo.read(in, position);
    LevelCurvature curvature = at(posterior, position);
    curvature.absorbed.clear();
    for (int left = in.readInt(); left > 0; left--) {
      Rows w = new Rows(curvature.diagonal.length + 1, curvature.n);
      VectorIo.read(in, w.values);
      curvature.absorbed.add(w);
    }
    return curvature;
  }

  private static void scale(double[] rows, Square block, double[] columns) {
    for (int i = 0; i < block.size; i++) {
      for (int j = 0; j < block.size; j++) {
        block.set(i, j, block.get(i, j) * rows[i] * columns[j]);
      }
    }
  }

  /** Adds minus the Hessian in x times the levels' part of x to that of {@code out}. */
  void addProduct(double[] x, double[] out) {
    double[] divided = new double[units.length];
    double[] product = new double[units.length];
    Arrays.setAll(divided, i -> x[at + i] / units[i]);
    multiply(divided, product);
    for (int i = 0; i < units.length; i++) {
      out[at + i] += product[i] / units[i];
    }
  }

  private void multiply(double[] x, double[] out) {
    int mu = diagonal.length * n;
    for (int k = 0; k < diagonal.length; k++) {
      int own = k * n;
      addBlock(diagonal[k], own, own, x, out);
      addBlock(border[k], mu, own, x, out);
      if (k < beside.length) {
        addBlock(beside[k], own, own + n, x, out);
      }
    }
    addBlock(corner, mu, mu, x, out);
    for (Rows w : absorbed) {
      double along = 0;
      for (int k = 0; k < w.count; k++) {
        along += Small.dot(w.values, w.at(k), x, k * n, n);
      }
      for (int i = 0; i < w.count * n; i++) {
        out[i] -= along * w.get(i / n, i % n);
      }
    }
  }

  /** Adds one block's part of the product, and that of its mirror image. */
  private void addBlock(Square block, int row, int column, double[] x, double[] out) {
    for (int i = 0; i < n; i++) {
      out[row + i] += Small.dot(block.values, i * block.width, x, column, n);
      for (int j = 0; j < n && row != column; j++) {
        out[column + j] += block.get(i, j) * x[row + i];
      }
    }
  }
}
