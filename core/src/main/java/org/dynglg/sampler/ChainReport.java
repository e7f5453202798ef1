package org.dynglg.sampler;

import java.util.Map;

/**
 * A chain's account of its sampling, warm-up left out.
 *
 * @param iterations the iterations run, kept or not
 * @param thin the iterations for each kept draw
 * @param evaluations the evaluations of the likelihood, with or without its gradient
 * @param numericalFailures the proposals rejected because their density could not be computed
 * @param trajectories the Hamiltonian trajectories that were watched for divergence: none in the
 *     paper's sampler, and none of those that release 0.1.0 ran
 * @param divergences how many of those diverged
 * @param acceptance the acceptance rate of each kind of move, by a name fit to show a user
 */
public record ChainReport(
    long iterations,
    int thin,
    long evaluations,
    long numericalFailures,
    long trajectories,
    long divergences,
    Map<String, Double> acceptance) {}
