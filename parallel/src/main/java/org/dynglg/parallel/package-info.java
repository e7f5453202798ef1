/** One fork/join pool, and the runner that takes a fit's chains to convergence on it. */
@Internal
@NullMarked
package org.dynglg.parallel;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
