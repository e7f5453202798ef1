/**
 * The published sampler of Fonseca, Lobo and Schmidt: FFBS for θ and for η, random-walk Metropolis
 * for ln λ1, ln λ2 and the static parameters, and a Gibbs step for β.
 *
 * <p>It updates the variance parameters given θ and η as though W_t did not depend on them. So it
 * draws from the exact posterior with a given W, and from a slightly different law under
 * discounting. It has no move along the ridges on which σ², λ1 and λ2 trade off, as the paper has
 * none.
 */
@Internal
@NullMarked
package org.dynglg.sampler.paper;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
