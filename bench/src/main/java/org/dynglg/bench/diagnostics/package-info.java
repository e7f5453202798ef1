/** The speed of the diagnostics beside R's. */
@NullMarked
package org.dynglg.bench.diagnostics;

import org.jspecify.annotations.NullMarked;
