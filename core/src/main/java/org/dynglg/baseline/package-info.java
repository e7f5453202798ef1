/** Simple ways to predict, which a model should beat to be worth fitting. */
@Internal
@NullMarked
package org.dynglg.baseline;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
