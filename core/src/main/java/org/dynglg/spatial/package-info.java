/**
 * The covariance over the sites at one time, V_t = exp(-v_t) K + τ² I, and what follows from it.
 *
 * <p>{@link org.dynglg.spatial.SpatialTerms} is all that the Kalman filter needs of space. Its
 * exact form decomposes K once for all times ({@code SpatialBasis}), forms one small Gram matrix
 * for each time ({@code TimeTerms}), and leaves missing cells out without another decomposition
 * ({@code Gaps}).
 *
 * <p>{@link org.dynglg.spatial.ProcessCovariance} holds the formula for K. {@link
 * org.dynglg.spatial.Conditioning} gives the law at any place given the sites observed at a time,
 * from the same decomposition, for prediction and for the checks of fit.
 */
@Internal
@NullMarked
package org.dynglg.spatial;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
