package org.dynglg.sampler.sparse;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.sampler.sparse.map.Centre;
import org.dynglg.sampler.sparse.map.Layout;
import org.dynglg.sampler.sparse.map.MappedPosterior;

/**
 * What warm-up learns beyond the map: the change of variables from z, which the chain moves in and
 * which is roughly standard normal, to y = (g, w). It plays the part of Stan's metric.
 *
 * <pre>
 * w = w0 + M Δ + exp(s'Δ) D z_w
 * </pre>
 *
 * The {@link GlobalMap} gives g, and its change Δ from g0. D is diagonal. M lets the mean of w
 * follow the globals, and one s for each field lets its spread follow them. Before any of this, z
 * is stretched along the {@link SoftAxes}.
 */
final class Metric {
  /** M is multiplied in tasks of so many rows, whose part of y stays in the nearest cache. */
  private static final int CHUNK = 2048;

  final MappedPosterior posterior;
  final int globals;
  final int size;
  final List<Layout.Span> fields;

  /** g0 and then w0. */
  final double[] origin;

  final GlobalMap globalMap;

  /** D, in w's place. */
  final double[] scales;

  /** The columns of M, each in w's place. */
  final double[][] couplings;

  /** Each field's s. */
  final double[][] slopes;

  /** It comes before all the rest. */
  final SoftAxes soft;

  /** The evaluations so far. */
  long evaluations;

  // By chunk: a kernel, and its share of the derivatives by Δ.
  private final Kernel[] kernels;
  private final double[][] byChunk;
  private final double[] y;

  /** Δ. */
  private final double[] step;

  /** The identity. */
  Metric(MappedPosterior posterior) {
    this.posterior = posterior;
    globals = posterior.layout.globals;
    size = posterior.layout.size;
    fields = posterior.layout.fields;
    origin = new double[size];
    globalMap = new GlobalMap(posterior.layout);
    scales = new double[size];
    Arrays.fill(scales, 1);
    couplings = new double[globals][size];
    slopes = new double[fields.size()][globals];
    y = new double[size];
    soft = new SoftAxes(size);
    step = globalMap.changes;
    kernels = new Kernel[(size + CHUNK - 1) / CHUNK];
    Arrays.setAll(kernels, chunk -> Kernels.create());
    byChunk = new double[kernels.length][globals];
  }

  /** The log density of z, or NaN where it cannot be computed. It writes the gradient. */
  double evaluate(double[] position, double[] gradient) {
    evaluations++;
    double[] z = position.clone();
    soft.stretch(z);
    System.arraycopy(origin, 0, y, 0, size);
    double logJacobian = globalMap.forward(z, origin, y);
    posterior.blocks.run(kernels.length, this::addCouplings);
    for (int f = 0; f < slopes.length; f++) {
      double stretch = Math.exp(dot(slopes[f], step));
      logJacobian += fields.get(f).size() * dot(slopes[f], step);
      for (int i = fields.get(f).from(), end = fields.get(f).to(); i < end; i++) {
        y[i] += stretch * scales[i] * z[i];
      }
    }
    double value = posterior.evaluate(y, gradient);
    pullBack(z, gradient);
    soft.stretch(gradient);
    return value + logJacobian;
  }

  private void pullBack(double[] z, double[] gradient) {
    double[] byStep = new double[globals];
    posterior.blocks.run(kernels.length, chunk -> pullBackCouplings(chunk, gradient));
    Arrays.stream(byChunk).forEach(share -> addMultiple(1, share, byStep));
    for (int f = 0; f < slopes.length; f++) {
      double stretch = Math.exp(dot(slopes[f], step));
      for (int i = fields.get(f).from(), end = fields.get(f).to(); i < end; i++) {
        gradient[i] *= stretch * scales[i];
      }
      addMultiple(byLogScale(f, z, gradient), slopes[f], byStep);
    }
    globalMap.pullBack(origin, byStep, gradient);
  }

  /** Adds a chunk of M Δ to y. The kernel takes whole vectors, and the rest is added by hand. */
  private void addCouplings(int chunk) {
    int from = chunk * CHUNK;
    int whole = wholeLength(chunk);
    for (int j = 0; j < globals; j++) {
      kernels[chunk].add(step[j], couplings[j], from, 1, y, from, whole);
      for (int i = from + whole; i < Math.min(size, from + CHUNK); i++) {
        y[i] += step[j] * couplings[j][i];
      }
    }
  }

  private void pullBackCouplings(int chunk, double[] gradient) {
    int from = chunk * CHUNK;
    int rest = from + wholeLength(chunk);
    for (int j = 0; j < globals; j++) {
      byChunk[chunk][j] =
          kernels[chunk].dot(couplings[j], from, gradient, from, rest - from)
              + dot(couplings[j], rest, gradient, rest, Math.min(size, from + CHUNK) - rest);
    }
  }

  private int wholeLength(int chunk) {
    return Rows.width(Math.min(CHUNK, size - chunk * CHUNK) + 1) - Rows.width(1);
  }

  /** The derivative by the logarithm of a field's scale. Its mean over the posterior is zero. */
  double byLogScale(int field, double[] z, double[] gradient) {
    Layout.Span span = fields.get(field);
    return span.size() + dot(z, span.from(), gradient, span.from(), span.size());
  }

  /** Moves z = 0 to where this z is. */
  void recentre(double[] z) {
    evaluate(z, new double[size]);
    System.arraycopy(y, 0, origin, 0, size);
    globalMap.recentre();
    for (int f = 0; f < slopes.length; f++) {
      double stretch = Math.exp(dot(slopes[f], step));
      for (int i = fields.get(f).from(); i < fields.get(f).to(); i++) {
        scales[i] *= stretch;
      }
    }
    for (int j = 0; j < globals; j++) {
      // A skewed global's change is relative to its value at g0.
      double growth = globalMap.skews[j] * step[j];
      addMultiple(growth, couplings[j], couplings[j]);
      for (double[] slope : slopes) {
        slope[j] += growth * slope[j];
      }
    }
  }

  /** Fits the map to a centre, and puts z = 0 there; false if the density cannot be computed. */
  boolean refit(Centre centre) {
    if (!posterior.fit(centre)) {
      return false;
    }
    Arrays.fill(origin, 0);
    System.arraycopy(centre.globals(), 0, origin, 0, globals);
    return !Double.isNaN(evaluate(new double[size], new double[size]));
  }

  /**
   * Fits the map again, to the point where z = 0. An incomplete factor can be unstable, so the old
   * map stays if the new one takes a typical z much further down in log density.
   */
  void refit(double[] typical) {
    Centre before = posterior.centre();
    double[] kept = origin.clone();
    double fall = fall(typical);
    if (!refit(posterior.here()) || !(fall(typical) < fall + size / 2.0)) {
      posterior.fit(before);
      System.arraycopy(kept, 0, origin, 0, size);
    }
  }

  /**
   * The log density at 0, which is evaluated last, less that at z. It is infinite if either fails.
   */
  private double fall(double[] z) {
    double fall = -evaluate(z, new double[size]) + evaluate(new double[size], new double[size]);
    return Double.isNaN(fall) ? Double.POSITIVE_INFINITY : fall;
  }

  /** Adds to M, given what a unit of each element of z_g should add to w. */
  void addToCouplings(double[][] perUnit) {
    double[][] inverse = globalMap.unitsPerChange(origin);
    for (int k = 0; k < globals; k++) {
      for (int j = 0; j < globals; j++) {
        addMultiple(inverse[k][j], perUnit[k], couplings[j]);
      }
    }
  }

  /** Adds to each s, given what a unit of each element of z_g should add to each field's s'Δ. */
  void addToSlopes(double[][] perUnit) {
    double[][] inverse = globalMap.unitsPerChange(origin);
    for (int k = 0; k < globals; k++) {
      for (int f = 0; f < slopes.length; f++) {
        addMultiple(perUnit[k][f], inverse[k], slopes[f]);
      }
    }
  }

  /** The arrays that hold it. */
  double[][] arrays() {
    List<double[]> all = new ArrayList<>(List.of(origin, scales, globalMap.skews, soft.extras));
    List.of(globalMap.root, couplings, slopes, soft.axes)
        .forEach(matrix -> all.addAll(List.of(matrix)));
    return all.toArray(double[][]::new);
  }
}
