/** Evidence that the posterior is right: calibration, and the paper's simulation studies. */
@Internal
@NullMarked
package org.dynglg.bench.validation;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
