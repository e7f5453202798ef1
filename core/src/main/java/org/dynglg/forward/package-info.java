/**
 * Forecasts from many origins with one posterior.
 *
 * <p>{@link org.dynglg.forward.RollingForecasts} runs a {@code ForwardFilter} for each of a few
 * posterior draws through the {@code LaterData}, and gathers their forecasts at every origin. The
 * filter's Gaussian part is the {@code StateSpace}, and {@code TimeFactorFilter} learns v and η.
 * {@link org.dynglg.forward.Origins} says how long one posterior may serve.
 */
@Internal
@NullMarked
package org.dynglg.forward;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
