package org.dynglg.spatial;

import static org.dynglg.spatial.TimeBlock.BATCH;

import java.util.Arrays;

/**
 * Sums ∂ln L/∂V_t = Q (w Y M Y' w - w) Q'/2 over a block's times. Scaling all of V_t up has the
 * derivative (⟨M, B⟩ - n_t)/2, which τ² and v_t share.
 */
final class ExactGradient extends BlockGradient {
  private final boolean nugget;
  private final int from;
  private final int to;
  private final double[] projected;
  private final double[] weights;

  /** The first row of Q or of the fixed columns that any of these times uses. */
  private final int firstShared;

  private final double[] small;
  private final int[] weightedAt;
  private final int[] mixedAt;
  private final double[] weighted;
  private final double[] mixed;

  ExactGradient(TimeBlock block) {
    super(block);
    nugget = !block.space.isTriangular();
    from = block.from;
    to = block.to;
    projected = block.projected;
    weights = block.weights;
    boolean anyGap = Arrays.stream(design.gaps, from, to).anyMatch(gaps -> gaps.length % n > 0);
    firstShared = anyGap ? 0 : n;
    int most = block.mostRows;
    small = new double[most * most];
    weightedAt = new int[most];
    mixedAt = new int[most];
    weighted = new double[nugget ? (BATCH + most) * width : 0];
    mixed = new double[(BATCH + most + (nugget ? 0 : n + q - firstShared)) * width];
  }

  @Override
  void addTimes(double[][] moments, double[] byV) {
    if (nugget) {
      addWithNugget(moments, byV);
    } else {
      addWithoutNugget(moments, byV);
    }
  }

  private void addWithNugget(double[][] moments, double[] byV) {
    int filled = 0;
    for (int t = from; t < to; t++) {
      int[] at = block.rowsAt[t - from];
      if (at.length > 0) {
        int count = q + design.gaps[t].length;
        int weightsAt = block.weightsAt(t);
        double inflation = block.inflations[t - from];
        double byScale = loadMoments(t, moments, inflation);
        int start = filled * width;
        for (int c = 0; c < at.length; c++) {
          mixedAt[c] = start + c * width;
          weightedAt[c] = c < count ? mixedAt[c] : start;
          if (c < count) {
            kernel.weigh(projected, at[c], weights, weightsAt, weighted, weightedAt[c], width);
          }
        }
        Arrays.fill(mixed, start, start + at.length * width, 0);
        kernel.mix(at.length, small, weighted, weightedAt, mixed, mixedAt, width);
        kernel.add(inflation, weights, weightsAt, 1, diagonal, 0, width);
        double trace = kernel.dot(weighted, start, mixed, start, count * width) / inflation;
        for (int i = 0; i < n; i++) {
          trace -= weights[weightsAt + i];
        }
        byLogTau2 += block.tau2 * trace / 2;
        byV[t] = block.tau2 * trace / 2 - byScale;
        filled += count;
      }
      if (filled >= BATCH || t == to - 1) {
        sum.addLower(kernel, filled, mixed, 0, weighted, 0);
        filled = 0;
      }
    }
  }

  /** Here w_t is a scalar, so rows that all times share enter the large product only once. */
  private void addWithoutNugget(double[][] moments, double[] byV) {
    int sharedRows = n + q - design.varying - firstShared;
    int spare = (sharedRows + BATCH + design.varying) * width;
    Arrays.fill(mixed, 0);
    int batchFrom = from;
    int observedTimes = 0;
    for (int t = from; t < to; t++) {
      int[] at = block.rowsAt[t - from];
      int batchAt = block.varyingAt + (batchFrom - from) * design.varying * width;
      if (at.length > 0) {
        byV[t] = -loadMoments(t, moments, 1 / block.inflations[t - from]);
        for (int c = 0; c < at.length; c++) {
          if (c < design.varying) {
            mixedAt[c] = sharedRows * width + at[c] - batchAt;
          } else {
            mixedAt[c] = c < q + design.gaps[t].length ? at[c] - firstShared * width : spare;
          }
        }
        kernel.mix(at.length, small, projected, at, mixed, mixedAt, width);
        observedTimes++;
      }
      int filled = (t + 1 - batchFrom) * design.varying;
      if (filled >= BATCH || t == to - 1) {
        sum.addLower(kernel, filled, mixed, sharedRows * width, projected, batchAt);
        Arrays.fill(mixed, sharedRows * width, (sharedRows + filled) * width, 0);
        batchFrom = t + 1;
      }
    }
    sum.addLower(kernel, sharedRows, mixed, 0, projected, firstShared * width);
    Arrays.fill(diagonal, observedTimes);
  }

  /** Puts {@code factor} times the extended M_t in {@code small}; returns (⟨M, B⟩ - n_t)/2. */
  private double loadMoments(int t, double[][] moments, double factor) {
    int stride = block.rowsAt[t - from].length;
    int gaps = design.gaps[t].length;
    double[] gram = block.swept[t - from];
    double inner = 0;
    for (int i = 0, e = 0; i < q; i++) {
      for (int j = 0; j <= i; j++) {
        double m = moments[e++][t];
        inner += (i == j ? m : 2 * m) * gram[i * stride + j];
        small[i * stride + j] = factor * m;
        small[j * stride + i] = factor * m;
      }
    }
    Gaps.extend(small, gram, factor, q, q + gaps, stride);
    return (inner - (n - gaps)) / 2;
  }
}
