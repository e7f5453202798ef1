/** From tables of station data to a checked panel, and that panel in a run folder. */
@Internal
@NullMarked
package org.dynglg.io.dataset;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
