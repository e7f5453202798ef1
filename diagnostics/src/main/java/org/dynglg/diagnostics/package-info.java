/** Convergence diagnostics on plain arrays, for the draws of any sampler. */
@NullMarked
package org.dynglg.diagnostics;

import org.jspecify.annotations.NullMarked;
