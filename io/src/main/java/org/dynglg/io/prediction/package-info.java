/** Predictions as files. */
@Internal
@NullMarked
package org.dynglg.io.prediction;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
