/** The run folder: its files, and how they are written, checked and read. */
@Internal
@NullMarked
package org.dynglg.cli.run;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
