package org.dynglg.filter;

import org.dynglg.kernel.Rows;

/**
 * One time's data for the {@link LaggedFilter}. The innovation is linear in the unknowns of two
 * times, e_t = X_t y with y = (g_{t-1}, θ_{t-1}, g_t, θ_t, 1), where g are the values at the gaps.
 */
public final class LaggedGram {
  /** Where θ_{t-1} starts in y, which is also the length of g_{t-1}. */
  public final int pastTheta;

  /** Where g_t starts. */
  public final int gaps;

  /** Where θ_t starts. */
  public final int theta;

  /** The length of y. */
  public final int size;

  /** The distance between the rows of the two matrices here. */
  public final int stride;

  /** The lower triangle of B_t = X_t' V_t⁻¹ X_t, which the filter reads. */
  public final double[] gram;

  /** The M_t of ∂ln L/∂B_t = -M_t/2, which {@link LaggedFilter#gradient} writes. */
  public final double[] moments;

  /** A draw or the mean of y, which {@link LaggedFilter#smooth} writes. */
  public final double[] state;

  /** Zeros, for so many gaps at the two times and p coefficients. */
  public LaggedGram(int pastGaps, int gapCount, int p) {
    pastTheta = pastGaps;
    gaps = pastTheta + p;
    theta = gaps + gapCount;
    size = theta + p + 1;
    stride = Rows.group(new int[size]).length;
    gram = new double[stride * stride];
    moments = new double[gram.length];
    state = new double[size];
  }
}
