/** The verdict on the draws of any sampler, and its files. */
@Internal
@NullMarked
package org.dynglg.io.diagnose;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
