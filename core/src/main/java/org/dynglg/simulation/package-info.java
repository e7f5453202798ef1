/**
 * Data drawn from the model, with the true values behind them.
 *
 * <p>{@link org.dynglg.simulation.Simulator} holds the settings and chooses the gaps, on real sites
 * or on a made-up {@link org.dynglg.simulation.Network}. {@code Generator} draws the hierarchy from
 * the top down, with {@code StatePath} for θ and η, {@code SiteLevels} and {@code ResidualProcess},
 * and keeps any value that is {@code Given}.
 *
 * <p>It takes the model's formulas from {@code prior}, {@code spatial}, {@code temporal} and {@code
 * model}. Its linear algebra and its recursion for the discounted W_t ({@code MeanUpdates}) are its
 * own, on dense ojAlgo matrices, so that calibration tests the likelihood's decompositions and
 * filters against independent code.
 */
@NullMarked
package org.dynglg.simulation;

import org.jspecify.annotations.NullMarked;
