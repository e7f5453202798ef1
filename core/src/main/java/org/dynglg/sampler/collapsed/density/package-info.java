/**
 * The density that the default sampler draws from: the exact posterior of x and the
 * hyperparameters, with θ and η integrated out. Also the cheaper gradient that may stand in for its
 * own.
 */
@Internal
@NullMarked
package org.dynglg.sampler.collapsed.density;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
