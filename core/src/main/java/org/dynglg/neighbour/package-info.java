/**
 * Vecchia's (1988) approximation of a Gaussian law over many sites. The sites are put in an order,
 * and each is conditioned on its M nearest among the earlier ones, in the place of them all:
 *
 * <pre>
 * x_i | earlier sites ~ N(Σ_j b_ij x_j, d_i)      j among the neighbours of i
 * </pre>
 *
 * b_i and d_i are the weights and the variance of simple kriging. The product is a valid density
 * for any M, and the exact one at M = n - 1.
 *
 * <p>A {@link org.dynglg.neighbour.Neighbourhood} holds the order and the neighbours, and cuts the
 * sites into {@link org.dynglg.neighbour.Patch}es, which are the tasks for threads. {@link
 * org.dynglg.neighbour.Conditionals} holds b and d, and a {@link org.dynglg.neighbour.PatchFactor}
 * computes and differentiates one patch's. {@link org.dynglg.neighbour.Regions} stand in for the
 * sites in a sum whose weights change slowly over space.
 */
@Internal
@NullMarked
package org.dynglg.neighbour;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
