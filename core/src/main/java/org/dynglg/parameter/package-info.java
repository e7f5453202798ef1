/** The unknowns as named blocks. */
@Internal
@NullMarked
package org.dynglg.parameter;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
