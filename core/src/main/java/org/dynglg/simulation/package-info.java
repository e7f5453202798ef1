/**
 * Data drawn from the model, with the true values behind them.
 *
 * <p>It follows the model's equations on dense ojAlgo matrices, and shares no numerical code with
 * the likelihood or the samplers, so that calibration can test them against it.
 */
@NullMarked
package org.dynglg.simulation;

import org.jspecify.annotations.NullMarked;
