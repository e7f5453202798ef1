package org.dynglg.spatial;

import java.util.Arrays;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * An approximate Fisher information for u that costs less than one gradient. It takes θ as known, v
 * at its mean, and counts each pair of sites as often as both were observed. One time gives
 *
 * <pre>
 * (A ∘ A + V⁻¹ ∘ (K V⁻¹ K)) / 4,   with A = V⁻¹ K.
 * </pre>
 *
 * Where each site has its own nugget, the logarithms of those follow u. In units of each site's
 * noise they have τ⁴ V⁻¹ ∘ V⁻¹ / 2, and -τ² V⁻¹ ∘ A / 2 with u.
 */
public final class SiteInformation {
  private SiteInformation() {}

  /** The information at the point where the basis was last decomposed. */
  public static double[][] of(Problem problem, Parameters x, SpatialBasis space) {
    int n = problem.siteCount();
    double level = 0;
    Square counts = new Square(n);
    double[] observed = new double[x.v.length * counts.width];
    for (int t = 0; t < x.v.length; t++) {
      level += x.v[t] / x.v.length;
      for (int s = 0; s < n; s++) {
        observed[t * counts.width + s] = problem.isObserved(t, s) ? 1 : 0;
      }
    }
    Kernel kernel = Kernels.create();
    counts.addLower(kernel, x.v.length, observed, 0, observed, 0);
    double nugget = x.tau2 * Math.exp(level);
    Square rows = new Square(n);
    rows.transposeOf(space.basis());
    Square weighted = new Square(n);
    for (int e = 0; e < n; e++) {
      int at = e * rows.width;
      kernel.add(
          1 / (space.values()[e] + space.separateNugget(x) * Math.exp(level)),
          rows.values,
          at,
          0,
          weighted.values,
          at,
          rows.width);
    }
    Square inverse = new Square(n);
    inverse.addLower(kernel, n, weighted.values, 0, rows.values, 0);

    // With V = K + τ² I, A = I - τ² V⁻¹ and K V⁻¹ K = K - τ² A.
    int size = problem.model().hasSiteNoise() ? 2 * n : n;
    double[][] information = new double[size][size];
    double[] units = Arrays.stream(x.noise).map(noise -> Math.exp(noise / 2)).toArray();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double precision = inverse.get(i, j) * units[i] * units[j];
        double a = (i == j ? 1 : 0) - nugget * precision;
        double explained = space.covariance().get(i, j) / (units[i] * units[j]) - nugget * a;
        setBoth(information, i, j, counts.get(i, j) * (a * a + precision * explained) / 4);
        if (problem.model().hasSiteNoise()) {
          double share = counts.get(i, j) * nugget * precision / 2;
          setBoth(information, n + i, n + j, share * nugget * precision);
          setBoth(information, i, n + j, -share * a);
          setBoth(information, j, n + i, -share * a);
        }
      }
    }
    return information;
  }

  private static void setBoth(double[][] matrix, int i, int j, double value) {
    matrix[i][j] = value;
    matrix[j][i] = value;
  }
}
