/**
 * The likelihood with θ integrated out, and its gradient: one decomposition, then terms by time.
 */
@Internal
@NullMarked
package org.dynglg.likelihood;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
