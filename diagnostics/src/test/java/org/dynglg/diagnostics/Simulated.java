package org.dynglg.diagnostics;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Stationary chains with known habits. */
final class Simulated {
  private Simulated() {}

  /** Standard normal margins with lag-one correlation rho. */
  static double[][] autoregression(SplittableRandom random, int chains, int draws, double rho) {
    double[][] x = new double[chains][draws];
    for (double[] chain : x) {
      double value = random.nextGaussian();
      for (int i = 0; i < draws; i++) {
        value = rho * value + Math.sqrt(1 - rho * rho) * random.nextGaussian();
        chain[i] = value;
      }
    }
    return x;
  }

  /** Repeats the last value unless a proposal is accepted. */
  static double[][] rejecting(SplittableRandom random, double[][] x, double acceptance) {
    for (double[] chain : x) {
      for (int i = 1; i < chain.length; i++) {
        chain[i] = random.nextDouble() < acceptance ? chain[i] : chain[i - 1];
      }
    }
    return x;
  }

  /** Several variables of four chains. */
  static List<double[][]> variables(long seed, int count, int draws, double rho) {
    SplittableRandom random = new SplittableRandom(seed);
    List<double[][]> variables = new ArrayList<>();
    for (int v = 0; v < count; v++) {
      variables.add(autoregression(random, 4, draws, rho));
    }
    return variables;
  }

  static Verdict verdict(List<double[][]> variables, double target) {
    Diagnostics diagnostics = new Diagnostics();
    return Verdict.ofSummaries(variables.stream().map(diagnostics::summary).toList(), target);
  }
}
