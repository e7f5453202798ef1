/** Flat arrays and unrolled loops: the products and decompositions under the likelihood. */
@Internal
@NullMarked
package org.dynglg.kernel;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
