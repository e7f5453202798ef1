/** Named draws, from a run or from another sampler's files, and the files that R reads. */
@Internal
@NullMarked
package org.dynglg.io.draws;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
