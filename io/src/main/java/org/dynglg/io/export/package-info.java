/** The draws of a run, in the forms that R reads. */
@Internal
@NullMarked
package org.dynglg.io.export;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
