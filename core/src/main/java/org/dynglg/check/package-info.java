/**
 * Checks of a fit against the data that it was fitted to, one posterior draw at a time. They are
 * computed here, and the report only draws them.
 *
 * <p>{@link org.dynglg.check.FittedMean} is the mean F_t'θ_t at a fitted cell. {@link
 * org.dynglg.check.Residuals} shows whether the variance about it changes over times or sites.
 */
@Internal
@NullMarked
package org.dynglg.check;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
