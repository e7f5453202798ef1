package org.dynglg.temporal;

import java.util.Arrays;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;

/**
 * The chain rule back through {@link Innovations}. With Y_t their columns and M_t the filter's
 * moments, ∂ln L/∂Y_t = -exp(v_t) Y_t M_t. Minus that is a column's <i>adjoint</i>.
 *
 * <p>The rough form holds θ and the gaps at their means, which leaves one column for each time, and
 * adds two closed forms for most of what the gaps' uncertainty does.
 */
final class InnovationGradient {
  /** The lower triangle of the S in ∂ln L/∂(exp(v_t) V_t) = Q S Q'/2, summed over time. */
  final Square byCovariance;

  /** -∂ln L/∂L, with a row for each site. */
  final Square byLagged;

  /** exp(v_t) Q'e_t at the posterior mean, with a row for each time. */
  final Rows weighted;

  private final Innovations forward;
  private final LaggedDesign design;
  private final LaggedGram[] grams;
  private final int n;
  private final int width;

  /**
   * Laid out as the innovations' rows are. Each block after the first has shared rows of its own,
   * at the end.
   */
  private final Rows adjoints;

  private final int[][] adjointsAt;

  /** The rough form's Q'e_t, and r_{t-1}. */
  private final Rows innovations;

  private final Rows pastResiduals;

  InnovationGradient(Innovations forward) {
    this.forward = forward;
    design = forward.design;
    grams = forward.grams;
    n = forward.rows.length;
    width = forward.rows.width;
    byCovariance = new Square(n);
    byLagged = new Square(n);
    weighted = new Rows(grams.length, n);
    innovations = new Rows(grams.length, n);
    pastResiduals = new Rows(grams.length, n);
    adjoints = new Rows(forward.rows.count + (forward.kernels.length - 1) * forward.present, n);
    adjointsAt = new int[grams.length][];
    int sharedEnd = forward.rows.at(forward.present);
    for (int b = 0; b < forward.kernels.length; b++) {
      int shared = sharedAt(b);
      for (int t = forward.starts[b]; t < forward.starts[b + 1]; t++) {
        adjointsAt[t] =
            Arrays.stream(forward.columns[t])
                .map(at -> at < sharedEnd ? shared + at : at)
                .toArray();
      }
    }
  }

  private int sharedAt(int block) {
    return block == 0 ? 0 : adjoints.at(forward.rows.count + (block - 1) * forward.present);
  }

  /** The exact gradient, from the filter's moments. It writes each ∂ln L/∂v_t at a fixed Q. */
  void exact(double[] byV) {
    adjoints.clear();
    forward.runner.run(forward.kernels.length, b -> addAdjoints(b, byV));
    Kernel kernel = forward.kernels[0];
    double[] sums = adjoints.values;
    for (int b = 1; b < forward.kernels.length; b++) {
      kernel.add(1, sums, sharedAt(b), 1, sums, 0, adjoints.at(forward.present));
    }
    forward.products.lower(forward.rows.count, sums, forward.rows.values, byCovariance);
    subtractDiagonal(grams.length);
    for (int t = 0; t < grams.length; t++) {
      int responses = adjoints.at(forward.present + t * design.varying);
      System.arraycopy(sums, responses, weighted.values, weighted.at(t), width);
      System.arraycopy(
          sums, responses, sums, adjoints.at(forward.past + t * design.varying), width);
    }
    byLagged.clear();
    System.arraycopy(sums, adjoints.at(forward.pastGaps), byLagged.values, 0, n * width);
    double[] raw = design.rows.values;
    forward.products.addOuter(design.fixed, raw, 0, sums, adjoints.at(forward.pastFixed), byLagged);
    forward.products.addOuter(
        grams.length * design.varying,
        raw,
        design.at(-1, 0),
        sums,
        adjoints.at(forward.past),
        byLagged);
  }

  private void addAdjoints(int block, double[] byV) {
    for (int t = forward.starts[block]; t < forward.starts[block + 1]; t++) {
      LaggedGram now = grams[t];
      double[] scaled = new double[now.moments.length];
      double square = 0;
      for (int i = 0; i < now.size; i++) {
        for (int j = 0, at = i * now.stride; j < now.size; j++, at++) {
          scaled[at] = forward.precisions[t] * now.moments[at];
          square += j > i ? 0 : (j == i ? 1 : 2) * now.moments[at] * now.gram[at];
        }
      }
      forward.kernels[block].mix(
          now.stride,
          scaled,
          forward.rows.values,
          forward.columns[t],
          adjoints.values,
          adjointsAt[t],
          width);
      byV[t] = (n - square) / 2;
    }
  }

  /** The rough gradient, from the filter's mean states. */
  void rough(double[] byV) {
    forward.runner.run(forward.kernels.length, b -> findResiduals(b, byV));
    forward.products.lower(grams.length, weighted.values, innovations.values, byCovariance);
    addDeterminants();
    byLagged.clear();
    forward.products.addOuter(grams.length, pastResiduals.values, 0, weighted.values, 0, byLagged);
  }

  /**
   * ln|V_t| over the observed sites is that over all, plus ln|V_t⁻¹| over the gaps. For a few gaps
   * the latter is near the sum of the logarithms of its diagonal, and for nearly all near -ln|V_t|.
   * The rough form mixes the two by the share that is missing.
   */
  private void addDeterminants() {
    double[] counts = new double[n];
    double whole = 0;
    for (int[] gaps : design.gaps) {
      double missing = (double) gaps.length / n;
      whole += 1 - missing * missing;
      for (int site : gaps) {
        counts[site] += 1 - missing;
      }
    }
    subtractDiagonal(whole);
    Kernel kernel = forward.kernels[0];
    double[] q = forward.rows.values;
    if (Arrays.stream(counts).sum() > 0) {
      for (int s = 0, at = 0; s < n; s++, at += width) {
        System.arraycopy(q, at, byLagged.values, at, width);
        kernel.add(
            0, q, at, counts[s] / kernel.dot(q, at, q, at, width), byLagged.values, at, width);
      }
      byCovariance.addLower(kernel, n, byLagged.values, 0, q, 0);
    }
  }

  /**
   * The uncertainty of the gaps, as though each site were an AR(1) series of its own. A response
   * after a run of gaps then has the variance Σ_k ρ^2k exp(-v_{t-k}), and not exp(-v_t). That ties
   * neighbouring times together, which the sampler's correction to the rough gradient cannot.
   */
  void addGapVariances(Parameters x, Gradient gradient) {
    for (int[] run : design.runs) {
      int next = run[1];
      double variance = 0;
      double byDecay = 0;
      for (int t = run[0]; t <= next; t++) {
        byDecay = x.rho * x.rho * byDecay + variance;
        variance = x.rho * x.rho * variance + 1 / forward.precisions[t];
      }
      double share = 0.5 / variance;
      gradient.rho -= 2 * x.rho * byDecay * share;
      for (int t = next; t >= run[0]; t--, share *= x.rho * x.rho) {
        gradient.v[t] += share / forward.precisions[t];
      }
      gradient.v[next] -= 0.5;
    }
  }

  private void findResiduals(int block, double[] byV) {
    Kernel kernel = forward.kernels[block];
    double[] row = new double[width];
    for (int t = forward.starts[block]; t < forward.starts[block + 1]; t++) {
      int at = weighted.at(t);
      kernel.gather(
          grams[t].size, grams[t].state, forward.rows.values, forward.columns[t], row, width);
      System.arraycopy(row, 0, innovations.values, at, width);
      Arrays.fill(weighted.values, at, at + width, 0);
      kernel.add(forward.precisions[t], row, 0, 1, weighted.values, at, width);
      byV[t] = (n - design.gaps[t].length - kernel.dot(row, 0, weighted.values, at, width)) / 2;
      design.residual(kernel, t - 1, grams, pastResiduals.values, at);
    }
  }

  private void subtractDiagonal(double value) {
    for (int i = 0; i < n; i++) {
      byCovariance.add(i, i, -value);
    }
  }
}
