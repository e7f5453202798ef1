/** The priors of the static parameters and of the mixing processes u = ln λ1 and v = ln λ2. */
@Internal
@NullMarked
package org.dynglg.prior;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
