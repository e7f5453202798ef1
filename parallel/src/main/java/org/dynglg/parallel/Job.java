package org.dynglg.parallel;

import java.util.List;
import org.dynglg.model.Sampler;
import org.dynglg.problem.Problem;

/**
 * Which chains to run, and when to stop.
 *
 * @param chainIds the chains' numbers, in increasing order; each has its own random streams
 * @param targetEss the bulk effective sample size that every variable must reach
 * @param drawLimit the most draws of each chain
 * @param fixedLength whether to draw up to the limit even if the target is met before it
 */
public record Job(
    Problem problem,
    Sampler sampler,
    long seed,
    List<Integer> chainIds,
    int targetEss,
    int drawLimit,
    boolean fixedLength) {}
