/**
 * Predictive laws by composition: each posterior draw gives a Gaussian law at the cells to predict,
 * and the predictive law is their equal mixture.
 *
 * <p><b>What to predict.</b> A {@link org.dynglg.prediction.Request} names sites and times. A
 * {@link org.dynglg.prediction.Query} joins it to the fitted problem, with {@code CovariateLookup}
 * and {@code MissingCovariates}. Its unknown cells are cut into {@link org.dynglg.prediction.Tile}s
 * that fit in memory, each of some {@code Places} over a run of times. {@code Grouping} deals the
 * places into {@code Batch}es, each of which is kriged ({@code Kriging}) from a {@code Support}:
 * all training sites in an exact fit, and otherwise a fixed number.
 *
 * <p><b>One draw.</b> An {@link org.dynglg.prediction.Ensemble} picks the draws, gives each its
 * random numbers, and visits them in parallel. {@link org.dynglg.prediction.Laws} gives what a draw
 * says about a tile: each cell's own law, the {@link org.dynglg.prediction.JointLaw} of one time's
 * cells, or a path over time. It has two forms, which share u = ln λ1 at new sites ({@code
 * SiteFactorKriging}) and the future of θ and v ({@code StateForecast}, {@code
 * TimeFactorForecast}).
 *
 * <ul>
 *   <li>In the paper's model, {@code IndependentDraw} conditions each fitted time on the responses
 *       observed then ({@code Evidence}), and takes the rest from {@code FutureStates}. {@link
 *       org.dynglg.prediction.LawSeries} is the fast form of its joint law.
 *   <li>With site levels or memory, {@code PersistentDraw} completes the training sites' history
 *       ({@code ResidualPath}), and carries it to other places ({@code ResidualKriging}, {@code
 *       LevelKriging}). {@code GapLaw} gives the gaps their law.
 * </ul>
 *
 * <p>Where a fit with neighbours differs from an exact one, a {@code Near} class stands beside a
 * {@code Dense} one. {@link org.dynglg.prediction.NeighbourProcess} is their model of the training
 * sites, and {@code Relay} joins the batches of a joint draw.
 *
 * <p><b>All draws.</b> {@link org.dynglg.prediction.Marginals} summarises each cell's {@link
 * org.dynglg.prediction.Mixture}. {@link org.dynglg.prediction.JointDraws} samples all cells
 * together. {@link org.dynglg.prediction.PeriodSummaries} sums each site's paths over {@link
 * org.dynglg.prediction.Periods}. {@link org.dynglg.prediction.Moments} holds the paper's formulas
 * for the variance, correlation and kurtosis of the process.
 */
@Internal
@NullMarked
package org.dynglg.prediction;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
