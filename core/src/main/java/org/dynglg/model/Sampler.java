package org.dynglg.model;

/** The algorithm that draws from the posterior. */
public enum Sampler {
  /** The default: the states are integrated out and the rest moves along the gradient. */
  COLLAPSED,
  /** The paper's Gibbs sampler, with blocks of random-walk Metropolis. */
  PAPER
}
