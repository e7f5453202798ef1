/**
 * Forward filtering and backward sampling of a state vector, from one small Gram matrix a time.
 *
 * <p>Read {@code MatrixFilter} and {@code BackwardSampler} first: they state the method on ojAlgo's
 * matrices. {@code GeneralFilter} is the same forward pass on flat arrays, and {@code
 * DiscountFilter} is the much cheaper recursion that it becomes for G = I under discounting.
 */
@Internal
@NullMarked
package org.dynglg.filter;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
