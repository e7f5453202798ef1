package org.dynglg.diagnostics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;

/** The diagnostics straight from their definitions, in quadratic time. */
final class Oracle {
  private Oracle() {}

  static double essBulk(double[][] x) {
    return ess(scores(split(x)));
  }

  static double essTail(double[][] x) {
    return Math.min(essBelow(x, quantile(x, 0.05)), essBelow(x, quantile(x, 0.95)));
  }

  static double rhat(double[][] x) {
    double median = quantile(x, 0.5);
    double bulk = splitRhat(x);
    double folded = splitRhat(map(x, value -> Math.abs(value - median)));
    return Double.isNaN(folded) ? bulk : Math.max(bulk, folded);
  }

  static double mcse(double[][] x) {
    return Math.sqrt(variance(pool(x)) / ess(split(x)));
  }

  static double gewekeZ(double[] x) {
    int n = x.length;
    double[] a = Arrays.copyOf(x, (int) Math.ceil(1 + 0.1 * (n - 1)));
    double[] b = Arrays.copyOfRange(x, (int) Math.floor(n - 0.5 * (n - 1)) - 1, n);
    return (mean(a) - mean(b)) / Math.sqrt(density(a) / a.length + density(b) / b.length);
  }

  static double spectralEss(double[][] x) {
    return Arrays.stream(x)
        .mapToDouble(c -> variance(c) == 0 ? 0 : c.length * variance(c) / density(c))
        .sum();
  }

  static double quantile(double[][] x, double p) {
    double[] sorted = Arrays.stream(pool(x)).sorted().toArray();
    double h = 1 + (sorted.length - 1) * p;
    double a = sorted[(int) Math.floor(h) - 1];
    double b = sorted[(int) Math.ceil(h) - 1];
    return a == b ? a : (1 - h % 1) * a + h % 1 * b;
  }

  static double autocovariance(double[] x, int lag) {
    double mean = mean(x);
    double sum = 0;
    for (int i = 0; i + lag < x.length; i++) {
      sum += (x[i] - mean) * (x[i + lag] - mean);
    }
    return sum / x.length;
  }

  static double rank(double[] all, double value) {
    double rank = 0.5;
    for (double other : all) {
      rank += other < value ? 1 : other == value ? 0.5 : 0;
    }
    return rank;
  }

  static double mean(double[] x) {
    return x[0] + Arrays.stream(x).map(value -> value - x[0]).sum() / x.length;
  }

  static double variance(double[] x) {
    return autocovariance(x, 0) * x.length / (x.length - 1);
  }

  static double[] pool(double[][] x) {
    return Arrays.stream(x).flatMapToDouble(Arrays::stream).toArray();
  }

  static double[][] map(double[][] x, DoubleUnaryOperator f) {
    return Arrays.stream(x).map(c -> Arrays.stream(c).map(f).toArray()).toArray(double[][]::new);
  }

  /** Solves the Yule-Walker equations of each order afresh. */
  private static double density(double[] x) {
    int n = x.length;
    double[] r = new double[Math.min(n - 1, (int) (10 * Math.log10(n))) + 1];
    Arrays.setAll(r, lag -> autocovariance(x, lag));
    double best = n * Math.log(r[0]);
    double density = r[0] * n / (n - 1);
    for (int p = 1; p < r.length && r[0] > 0; p++) {
      double[][] toeplitz = new double[p][p];
      for (int i = 0; i < p * p; i++) {
        toeplitz[i / p][i % p] = r[Math.abs(i / p - i % p)];
      }
      var right = MatrixUtils.createRealVector(Arrays.copyOfRange(r, 1, p + 1));
      var ar =
          new LUDecomposition(MatrixUtils.createRealMatrix(toeplitz), 0).getSolver().solve(right);
      double v = r[0] - ar.dotProduct(right);
      if (n * Math.log(v) + 2 * p < best) {
        best = n * Math.log(v) + 2 * p;
        density = v * n / (n - p - 1) / Math.pow(1 - Arrays.stream(ar.toArray()).sum(), 2);
      }
    }
    return density;
  }

  private static double essBelow(double[][] x, double limit) {
    return ess(split(map(x, value -> value <= limit ? 1 : 0)));
  }

  private static double[][] split(double[][] x) {
    int n = x[0].length;
    double[][] halves = new double[2 * x.length][];
    for (int c = 0; c < x.length; c++) {
      halves[c] = Arrays.copyOf(x[c], n / 2);
      halves[x.length + c] = Arrays.copyOfRange(x[c], n - n / 2, n);
    }
    return halves;
  }

  private static double[][] scores(double[][] x) {
    double[] all = pool(x);
    NormalDistribution normal = new NormalDistribution();
    return map(
        x, v -> normal.inverseCumulativeProbability((rank(all, v) - 0.375) / (all.length + 0.25)));
  }

  private static double splitRhat(double[][] x) {
    double[][] z = scores(split(x));
    int n = z[0].length;
    double within = Arrays.stream(z).mapToDouble(Oracle::variance).average().orElseThrow();
    return Math.sqrt((n * between(z) / within + n - 1) / n);
  }

  private static double between(double[][] x) {
    return variance(Arrays.stream(x).mapToDouble(Oracle::mean).toArray());
  }

  private static double ess(double[][] x) {
    int n = x[0].length;
    double within = Arrays.stream(x).mapToDouble(Oracle::variance).average().orElseThrow();
    double total = within * (n - 1) / n + between(x);
    if (total == 0) {
      return Double.NaN;
    }
    double[] rho = new double[n];
    Arrays.fill(rho, 1 - within / total);
    for (double[] chain : x) {
      Arrays.setAll(rho, lag -> rho[lag] + autocovariance(chain, lag) / x.length / total);
    }
    rho[0] = 1;
    int end = 0;
    while (end < n - 5 && rho[end] + rho[end + 1] > 0) {
      end += 2;
    }
    for (int t = 2; t < end; t += 2) {
      if (rho[t] + rho[t + 1] > rho[t - 2] + rho[t - 1]) {
        rho[t] = (rho[t - 2] + rho[t - 1]) / 2;
        rho[t + 1] = rho[t];
      }
    }
    double last = rho[end] > 0 || rho[end] + rho[end + 1] >= 0 ? rho[end] : 0;
    double tau = -1 + 2 * Arrays.stream(rho, 0, Math.max(1, end)).sum() + last;
    return x.length * n / Math.max(tau, 1 / Math.log10(x.length * n));
  }
}
