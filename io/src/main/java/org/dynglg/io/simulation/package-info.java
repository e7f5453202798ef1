/** Simulated data and their true values, as files. */
@Internal
@NullMarked
package org.dynglg.io.simulation;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
