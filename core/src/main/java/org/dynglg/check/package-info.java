/**
 * Checks of a fit against the data that it was fitted to, one posterior draw at a time. They are
 * computed here, and the report only draws them.
 *
 * <p>{@link org.dynglg.check.FittedMean} is the mean at a fitted cell. {@link
 * org.dynglg.check.PredictiveCheck} gives the verdict on the fit, from the residuals about that
 * mean. {@link org.dynglg.check.Residuals} shows whether their variance changes over times or
 * sites, and {@link org.dynglg.check.OneStepForecasts} how the model forecasts its last times.
 */
@Internal
@NullMarked
package org.dynglg.check;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
