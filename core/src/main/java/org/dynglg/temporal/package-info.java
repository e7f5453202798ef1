/**
 * How the residuals z_t - F_t'θ_t depend on the past. A {@link org.dynglg.temporal.TemporalModel}
 * joins the terms of single times into the density of the whole series.
 */
@Internal
@NullMarked
package org.dynglg.temporal;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
