/** The runs of a comparison of models, each in a folder of its own. */
@Internal
@NullMarked
package org.dynglg.io.comparison;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
