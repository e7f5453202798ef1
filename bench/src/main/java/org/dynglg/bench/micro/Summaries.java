package org.dynglg.bench.micro;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.dynglg.diagnostics.Convergence;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Summary;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The diagnostics of one variable with four autocorrelated chains. */
public class Summaries extends Brief {
  @Param({"500", "5000"})
  public int draws;

  private final Diagnostics diagnostics = new Diagnostics();
  // Many variables in turn, so that the processor cannot learn the branches of one sort.
  private final double[][][] variables = new double[64][4][];
  private int next;

  @Setup
  public void fill() {
    RandomGenerator random = new SplittableRandom(1);
    for (double[][] chains : variables) {
      Arrays.setAll(
          chains,
          c ->
              DoubleStream.iterate(
                      random.nextGaussian(), x -> 0.6 * x + 0.8 * random.nextGaussian())
                  .limit(draws)
                  .toArray());
    }
  }

  private double[][] variable() {
    next = (next + 1) % variables.length;
    return variables[next];
  }

  @Benchmark
  public Convergence convergence() {
    return diagnostics.convergence(variable());
  }

  @Benchmark
  public Summary summary() {
    return diagnostics.summary(variable());
  }
}
