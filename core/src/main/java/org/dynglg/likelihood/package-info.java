/**
 * The likelihood with θ integrated out, and its gradient: {@code spatial} gives the terms of each
 * time, and {@code temporal} joins them.
 */
@Internal
@NullMarked
package org.dynglg.likelihood;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
