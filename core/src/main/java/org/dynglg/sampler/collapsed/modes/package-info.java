/**
 * The search for the posterior's modes, which runs once for all the chains: optimisation from many
 * starts, a Laplace approximation at each distinct optimum, and the nugget's scale.
 */
@Internal
@NullMarked
package org.dynglg.sampler.collapsed.modes;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
