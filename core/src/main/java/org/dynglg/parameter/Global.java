package org.dynglg.parameter;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.dynglg.problem.Gradient;

/**
 * A scalar that the likelihood depends on, and that every time therefore informs. The default
 * sampler moves the globals along the gradient, with a dense metric.
 *
 * @param derivative reads the log likelihood's derivative with respect to the scalar's logarithm,
 *     or to the scalar itself if it is bounded
 * @param start the unconstrained value around which the optimiser's starts are scattered, given the
 *     number of starts that have failed because the density could not be computed
 */
public record Global(
    Scalar scalar, ToDoubleFunction<Gradient> derivative, IntToDoubleFunction start) {}
