/**
 * The model's unknowns as named blocks.
 *
 * <p>{@link org.dynglg.parameter.Unknowns} lists them, each with its prior, its constraint and its
 * output names. Two layouts follow from that list and hold no list of their own: {@link
 * org.dynglg.parameter.Variables}, the row of a stored draw, and {@link
 * org.dynglg.parameter.Coordinates}, the default sampler's unconstrained vector.
 */
@Internal
@NullMarked
package org.dynglg.parameter;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
