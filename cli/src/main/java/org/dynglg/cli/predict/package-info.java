/** The predict command: what to predict, and the tables and map that come of it. */
@Internal
@NullMarked
package org.dynglg.cli.predict;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
