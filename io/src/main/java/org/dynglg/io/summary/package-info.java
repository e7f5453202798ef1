/** Summaries and verdicts, in words and as CSV. */
@Internal
@NullMarked
package org.dynglg.io.summary;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
