package org.dynglg.score;

/**
 * One time's responses, in the order that the density needs: those that have one, then the zeros of
 * a square root, which have a probability, then any that the transform cannot give.
 *
 * @param order their places among the time's cells
 * @param modelled on the scaled problem
 * @param logJacobian from the scaled problem's density to the original scale's
 */
record Responses(
    int[] order, double[] observed, double[] modelled, int exact, int end, double logJacobian) {}
