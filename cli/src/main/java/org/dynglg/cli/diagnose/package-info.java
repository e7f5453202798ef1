/** The diagnose command: the verdict on the draws of any sampler. */
@Internal
@NullMarked
package org.dynglg.cli.diagnose;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
