/**
 * The default sampler's Markov transitions. A move takes a chain's state and a random stream, and
 * returns a report. None of them adapts: they only read their {@code Tuning}.
 */
@Internal
@NullMarked
package org.dynglg.sampler.collapsed.move;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
