/** Scores on held-out responses as files and tables. */
@Internal
@NullMarked
package org.dynglg.io.score;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
