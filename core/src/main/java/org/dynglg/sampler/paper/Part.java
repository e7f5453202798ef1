package org.dynglg.sampler.paper;

import java.util.List;
import java.util.random.RandomGenerator;

/** A group of unknowns that one stage of the Gibbs sweep updates. */
interface Part {
  /** Each log variance factor starts uniform within this of its centre. */
  double LATENT_SCATTER = 0.5;

  /** Jumps to a dispersed starting point. Each attempt is more cautious than the last. */
  void scatter(int attempt, RandomGenerator random);

  /** Updates the unknowns given all the others. */
  void update(RandomGenerator random);

  /** In warm-up only: fits the proposals' shapes to where the chain now is. */
  default void tune() {}

  /** The log prior density of the unknowns, up to a constant. */
  double logPrior();

  /** The random walks' step sizes. */
  List<Steps> steps();

  /** The arrays, beyond the steps and the parameters' own, that later draws depend on. */
  List<double[]> state();

  /** Sets the parameters' scalars from {@link #state}. */
  void decode();
}
