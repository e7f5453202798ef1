/** Effective draws per second, as ratios taken side by side, and by threads, chains and size. */
@Internal
@NullMarked
package org.dynglg.bench.throughput;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
