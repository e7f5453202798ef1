/**
 * Scores of predictions against held-out responses, and the standard errors of their differences.
 *
 * <p>{@link org.dynglg.score.Scorer} takes the unseen cells tile by tile. For each posterior draw
 * {@code TileSampler} stores the joint law of each time's {@code Responses}, or with neighbours
 * each group's, in {@code TileDraws}. The formulas of the scores are in {@code Rules}. A {@link
 * org.dynglg.score.ScoreSheet} keeps their sums time by time, says how they are aggregated, and
 * pairs two models with {@code NeweyWest}.
 */
@Internal
@NullMarked
package org.dynglg.score;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
