package org.dynglg.bench.micro;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.dynglg.filter.Grams;
import org.dynglg.filter.StateFilter;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Simulation;
import org.dynglg.work.Blocks;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The filter and FFBS for five coefficients: the discount's fast path, and the general one. */
public class Filters extends Brief {
  @Param({"discount", "general"})
  public String path;

  private final RandomGenerator random = new SplittableRandom(1);
  private StateFilter filter;
  private Grams grams;
  private Parameters truth;

  @Setup
  public void fill() {
    Simulation simulation = simulate(56);
    Problem problem = Problem.of(simulation.panel(), simulation.model());
    truth = new Parameters(problem);
    simulation.layout().read(simulation.row(), truth);
    Likelihood likelihood = new Likelihood(problem, Blocks.SERIAL);
    likelihood.value(truth);
    grams = likelihood.independent().grams();
    // A transition that differs from the identity in its last bit takes the general path.
    double[][] transition = new double[problem.meanSize()][problem.meanSize()];
    for (int k = 0; k < transition.length; k++) {
      transition[k][k] = path.equals("general") ? Math.nextDown(1.0) : 1;
    }
    Model model =
        problem
            .model()
            .withMeanEvolution(Evolution.discount(truth.delta1).withTransition(transition));
    filter = StateFilter.of(Problem.of(problem.panel(), model).meanDynamics(), TIMES);
    if (!Double.isFinite(filter())) {
      throw new IllegalStateException("The filter broke down, so its time would mean nothing.");
    }
  }

  @Benchmark
  public double filter() {
    return filter.filter(grams, truth.delta1);
  }

  @Benchmark
  public double[][] ffbs() {
    filter.filter(grams, truth.delta1);
    filter.sample(random, truth.theta);
    return truth.theta;
  }
}
