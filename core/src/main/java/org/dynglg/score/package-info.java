/** Proper scores of predictions against held-out responses, and the errors of their differences. */
@Internal
@NullMarked
package org.dynglg.score;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
