/** The run folder: its files, and how they are written, checked and read. */
@Internal
@NullMarked
package org.dynglg.io.run;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
