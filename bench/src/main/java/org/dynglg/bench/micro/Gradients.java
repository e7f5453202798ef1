package org.dynglg.bench.micro;

import org.dynglg.likelihood.Likelihood;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Simulation;
import org.dynglg.work.Blocks;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One gradient of the likelihood on one thread, with its decomposition. */
public class Gradients extends Brief {
  @Param({"56", "152"})
  public int sites;

  @Param({"true", "false"})
  public boolean nugget;

  private Likelihood likelihood;
  private Parameters x;
  private Gradient gradient;
  private double phi;

  @Setup
  public void fill() {
    Simulation simulation = simulate(sites);
    Problem problem = Problem.of(simulation.panel(), simulation.model().withNugget(nugget));
    x = new Parameters(problem);
    simulation.layout().read(simulation.row(), x);
    x.tau2 = nugget ? x.tau2 : 0;
    phi = x.phi;
    likelihood = new Likelihood(problem, Blocks.SERIAL);
    gradient = new Gradient(problem);
    if (!Double.isFinite(gradient())) {
      throw new IllegalStateException("The gradient broke down, so its time would mean nothing.");
    }
  }

  @Benchmark
  public double gradient() {
    // The range moves, as it does in a chain, so that no correlations can be kept.
    x.phi = x.phi == phi ? 1.01 * phi : phi;
    return likelihood.gradient(x, gradient);
  }

  @Benchmark
  public double roughGradient() {
    x.phi = x.phi == phi ? 1.01 * phi : phi;
    return likelihood.gradient(x, true, gradient);
  }
}
