/** Predictive laws by composition, once for each posterior draw, and the process's moments. */
@Internal
@NullMarked
package org.dynglg.prediction;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
