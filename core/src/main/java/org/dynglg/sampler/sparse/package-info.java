/**
 * The sampler for a problem with neighbours. It holds no matrix over all the sites, so an iteration
 * takes time and memory in proportion to their number.
 *
 * <p>θ and η are integrated out, as in the default sampler, and drawn for the output alone. All the
 * rest, hyperparameters and imputed gaps included, moves together by Hamiltonian Monte Carlo. Two
 * changes of variables make that quick: the {@code map}, which follows from the model, and the
 * {@code Metric}, which warm-up learns. Both are bijections whose Jacobians are in the density,
 * both are fixed when warm-up ends, and every trajectory after it passes a Metropolis test. So they
 * bear on the speed alone.
 *
 * <p>There is no shared search for modes. Each chain climbs from a start of its own and warms up by
 * itself, so R-hat shows chains that reach different modes, but none jumps between them.
 */
@Internal
@NullMarked
package org.dynglg.sampler.sparse;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
