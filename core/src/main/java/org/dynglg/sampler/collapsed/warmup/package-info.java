/**
 * The default sampler's warm-up: a chain's start, and the adaptation that wraps its moves. Nothing
 * here runs once draws are kept, so it cannot affect their distribution.
 */
@Internal
@NullMarked
package org.dynglg.sampler.collapsed.warmup;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
