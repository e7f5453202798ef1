/** Makes the chains of whichever sampler a run has chosen. */
@Internal
@NullMarked
package org.dynglg.sampler.factory;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
