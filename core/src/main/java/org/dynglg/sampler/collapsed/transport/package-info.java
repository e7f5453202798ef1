/**
 * The change of variables from x to w under which the posterior is roughly standard normal. It
 * plays the part of Stan's metric, but changes with the hyperparameters.
 *
 * <p>It is a transport map (Parno and Marzouk, 2018) built from a Laplace approximation of x given
 * the hyperparameters, as in Christensen, Roberts and Sköld (2006) and Osmundsen, Kleppe and
 * Liesenfeld (2021). The likelihood's part of that approximation is fitted before any draw is kept.
 */
@Internal
@NullMarked
package org.dynglg.sampler.collapsed.transport;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
