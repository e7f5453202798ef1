/**
 * The posterior of a problem with neighbours, in variables y = (g, w) that are easy to sample.
 *
 * <p>g holds the few <i>globals</i>. w holds one number for each element of u, the noise factors,
 * v, the drifts, μ and the gaps. Each element is its conditional mean plus w times its conditional
 * sd, under its exact prior times a Gaussian stand-in for the data. So it is centred where the data
 * pin it down, and non-centred where the prior does (Papaspiliopoulos, Roberts and Sköld, 2007).
 * The stand-in comes from the Fisher information at a <i>centre</i>, which warm-up moves.
 *
 * <p>For any centre the map is a bijection, and {@link
 * org.dynglg.sampler.sparse.map.MappedPosterior} includes its Jacobian. So a poor centre can only
 * slow the chain. Each part has a {@code fit} to a centre, a {@code forward} that sets its
 * parameters and adds to the density, and a {@code pullBack} that is the chain rule of {@code
 * forward}.
 */
@Internal
@NullMarked
package org.dynglg.sampler.sparse.map;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
