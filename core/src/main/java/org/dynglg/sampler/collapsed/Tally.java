package org.dynglg.sampler.collapsed;

import java.util.LinkedHashMap;
import java.util.Map;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.ChainReport;
import org.dynglg.sampler.collapsed.move.LocalSampler;
import org.dynglg.sampler.collapsed.move.MoveReport;

/** The sums of the moves' reports since a chain's warm-up ended. */
final class Tally {
  long iterations;
  long gradients;
  long failures;

  /** The trajectories that were watched for divergence: fewer than all if 0.1.0 began the chain. */
  long trajectories;

  long divergences;

  // The sums of five moves' acceptance probabilities.
  double hamiltonianAcceptance;
  double hyperAcceptance;
  double levelAcceptance;
  double levelHyperAcceptance;
  double jumpAcceptance;

  void add(LocalSampler.Iteration iteration) {
    iterations++;
    trajectories++;
    divergences += iteration.hamiltonian().divergent() || iteration.levels().divergent() ? 1 : 0;
    hamiltonianAcceptance += iteration.hamiltonian().acceptance();
    hyperAcceptance += iteration.hyper().acceptance();
    addCost(iteration.hamiltonian());
    addCost(iteration.hyper());
    levelAcceptance += iteration.levels().acceptance();
    levelHyperAcceptance += iteration.levelHyper().acceptance();
    addCost(iteration.levels());
    addCost(iteration.levelHyper());
  }

  void addJump(MoveReport jump) {
    jumpAcceptance += jump.acceptance();
    addCost(jump);
  }

  private void addCost(MoveReport report) {
    gradients += report.gradients();
    failures += report.failures();
  }

  /** The chain's report, with the acceptance rates of the moves that it has. */
  ChainReport report(Coordinates coordinates, boolean hasJumps) {
    long count = Math.max(1, iterations);
    Map<String, Double> acceptance = new LinkedHashMap<>();
    acceptance.put("Hamiltonian move", hamiltonianAcceptance / count);
    if (coordinates.hasHyperparameters()) {
      acceptance.put("hyperparameter move", hyperAcceptance / count);
    }
    if (coordinates.levelsSize > 0) {
      acceptance.put("move of the levels", levelAcceptance / count);
      acceptance.put("move of the levels' prior", levelHyperAcceptance / count);
    }
    if (hasJumps) {
      acceptance.put("jump between modes", jumpAcceptance / count);
    }
    return new ChainReport(
        iterations, 1, gradients, failures, trajectories, divergences, acceptance);
  }
}
