/** The {@code simulate} command. */
@Internal
@NullMarked
package org.dynglg.cli.simulate;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
