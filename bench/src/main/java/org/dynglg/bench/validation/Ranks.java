package org.dynglg.bench.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** A histogram of ranks, which is flat if the sampler is right, and the tests that it is. */
final class Ranks {
  static final int BINS = Replicate.DRAWS + 1;

  /** Below this expected count, the far tail of the chi-squared law cannot be trusted. */
  private static final int LEAST_PER_BIN = 40;

  /** A test's result, with the fault that it would show. */
  record Finding(String fault, double p) {}

  private final int[] counts = new int[BINS];

  void add(int rank) {
    counts[rank]++;
  }

  /** Tests of the posterior's location, of its width and, given enough ranks, of any shape. */
  List<Finding> findings() {
    int total = Arrays.stream(counts).sum();
    double location = z(rank -> rank, BINS, total);
    double width = z(rank -> Math.min(rank, BINS - 1 - rank), BINS / 2, total);
    List<Finding> findings = new ArrayList<>();
    findings.add(new Finding(location > 0 ? "low" : "high", twoSided(location)));
    findings.add(new Finding(width > 0 ? "wide" : "narrow", twoSided(width)));
    double expected = (double) total / BINS;
    if (expected >= LEAST_PER_BIN) {
      double chi2 =
          Arrays.stream(counts).mapToDouble(c -> Math.pow(c - expected, 2)).sum() / expected;
      findings.add(new Finding("shape", Gamma.regularizedGammaQ((BINS - 1) / 2.0, chi2 / 2)));
    }
    return findings;
  }

  /**
   * The standardised sum of a score that is uniform on 0 to {@code levels - 1}. Such a sum has
   * lighter tails than the normal law, so the p-value errs on the large side.
   */
  private double z(IntUnaryOperator score, int levels, int total) {
    double sum = 0;
    for (int rank = 0; rank < BINS; rank++) {
      sum += counts[rank] * (score.applyAsInt(rank) - (levels - 1) / 2.0);
    }
    return sum / Math.sqrt(total * (levels * levels - 1) / 12.0);
  }

  private static double twoSided(double z) {
    return Erf.erfc(Math.abs(z) / Math.sqrt(2));
  }

  @Override
  public String toString() {
    return Arrays.toString(counts);
  }
}
