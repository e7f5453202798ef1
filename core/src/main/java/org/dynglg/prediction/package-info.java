/**
 * Predictive laws by composition: each posterior draw gives a Gaussian law at the cells to predict,
 * and the predictive law is their equal mixture.
 *
 * <p><b>What to predict.</b> A {@link org.dynglg.prediction.Request} names sites and times. A
 * {@link org.dynglg.prediction.Query} joins it to the fitted problem, with {@code CovariateLookup}
 * and {@code MissingCovariates}. Its unknown cells are cut into {@link org.dynglg.prediction.Tile}s
 * that fit in memory, each of some {@code Places} over a run of times.
 *
 * <p><b>One draw.</b> An {@link org.dynglg.prediction.Ensemble} picks the draws, gives each its
 * random numbers, and visits them in parallel. {@code Composition} carries a draw to a tile, in
 * three steps that each have their equations in one class:
 *
 * <ol>
 *   <li>u = ln λ1 at new sites, in {@code SiteFactorKriging};
 *   <li>θ, η and v = ln λ2 at future times, in {@code FutureStates} and {@code StateForecast};
 *   <li>at fitted times, the response given those observed then, in {@link
 *       org.dynglg.spatial.Conditioning}.
 * </ol>
 *
 * <p>From these {@code MarginalLaws} makes each cell's own law, and {@link
 * org.dynglg.prediction.JointLaw} the joint law of one time's cells. {@link
 * org.dynglg.prediction.LawSeries} is the latter's fast form.
 *
 * <p><b>All draws.</b> {@link org.dynglg.prediction.Marginals} summarises each cell's {@link
 * org.dynglg.prediction.Mixture}. {@link org.dynglg.prediction.JointDraws} samples all cells
 * together. {@link org.dynglg.prediction.Moments} holds the paper's formulas for the variance,
 * correlation and kurtosis of the process.
 */
@Internal
@NullMarked
package org.dynglg.prediction;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
