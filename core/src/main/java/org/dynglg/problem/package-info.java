/** A panel and a model joined and scaled, and the layout of a posterior draw. */
@Internal
@NullMarked
package org.dynglg.problem;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
