/** What every sampler offers the code that runs its chains. */
@Internal
@NullMarked
package org.dynglg.sampler;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
