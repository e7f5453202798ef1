package org.dynglg.score;

/**
 * A held-out response beside its prediction, on the original scale.
 *
 * @param time from 0 at the first fitted time
 * @param lower the 2.5% quantile
 * @param upper the 97.5% quantile
 * @param pit the predictive probability of a smaller value, with ties broken at random
 */
public record ScoredCell(
    String site,
    int time,
    double observed,
    double mean,
    double sd,
    double lower,
    double upper,
    double pit) {}
