/** Benchmarks and validation studies. */
@Internal
@NullMarked
package org.dynglg.bench;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
