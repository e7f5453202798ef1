package org.dynglg.sampler.sparse;

import static org.dynglg.kernel.Small.addMultiple;
import static org.dynglg.kernel.Small.dot;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.dynglg.kernel.Lanczos;

/**
 * A stretch of z along a few orthonormal axes. Where stations are few and at odds, the site factors
 * of a whole region can trade with its levels and noise. No diagonal shows that direction, and
 * trajectories would creep along it.
 *
 * <p>The axes are the softest eigenvectors of the Hessian, averaged over some draws. They fit those
 * draws too well, so the curvature along each is taken from others. The mean curvature is at least
 * the inverse of the variance, so it errs towards too little stretch.
 */
final class SoftAxes {
  /** The draws that find the axes. Twice as many more measure them. */
  static final int FINDING_DRAWS = 4;

  /** Each axis costs a pass over z in every evaluation, and the later ones are hardly soft. */
  private static final int AXES = 10;

  /** The soft eigenvalues lie close together beside the stiff ones, and need this many products. */
  private static final int STEPS = 80;

  /** A few axes that are this much too stiff cost no steps, and those that bend mix better. */
  private static final double OVERSHOOT = 1.4;

  /** Bounds the stretch where the curvature is too small to measure. */
  private static final double LEAST_CURVATURE = 0.08;

  /** Unit vectors, or zeros. */
  final double[][] axes;

  /** By how much each is stretched, less 1. */
  final double[] extras = new double[AXES];

  /** No stretch. */
  SoftAxes(int size) {
    axes = new double[AXES][size];
  }

  /** Stretches a position. The map is symmetric, so the same takes a gradient back. */
  void stretch(double[] z) {
    double[] steps = new double[AXES];
    Arrays.setAll(steps, k -> extras[k] == 0 ? 0 : extras[k] * dot(axes[k], z));
    for (int k = 0; k < AXES; k++) {
      if (steps[k] != 0) {
        addMultiple(steps[k], axes[k], z);
      }
    }
  }

  /** Fits the stretch, once, to a density and draws from it. It moves z so as to keep its image. */
  void fit(ToDoubleBiFunction<double[], double[]> density, List<double[]> draws, double[] z) {
    List<Curvature> all = draws.stream().map(draw -> new Curvature(density, draw)).toList();
    List<Curvature> finding = all.subList(0, FINDING_DRAWS);
    List<Curvature> measuring = all.subList(FINDING_DRAWS, all.size());
    Lanczos lanczos = new Lanczos(vector -> meanProduct(finding, vector), 0, z.length, STEPS);
    double[] factors = new double[Math.min(AXES, lanczos.pairs.size())];
    for (int k = 0; k < factors.length; k++) {
      axes[k] = lanczos.pairs.get(k).combine(lanczos.basis);
      double curvature = dot(axes[k], meanProduct(measuring, axes[k]));
      factors[k] = OVERSHOOT / Math.sqrt(Math.max(LEAST_CURVATURE, curvature));
    }
    // The stretch is set only now, since the density goes through it. A slight one is not worth its
    // cost.
    for (int k = 0; k < factors.length; k++) {
      extras[k] = factors[k] > OVERSHOOT * OVERSHOOT ? factors[k] - 1 : 0;
      addMultiple(-extras[k] / (1 + extras[k]) * dot(axes[k], z), axes[k], z);
    }
  }

  private static double[] meanProduct(List<Curvature> curvatures, double[] vector) {
    double[] mean = new double[vector.length];
    curvatures.forEach(at -> addMultiple(1.0 / curvatures.size(), at.times(vector, 0), mean));
    return mean;
  }
}
