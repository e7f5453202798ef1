/** Groups of options that commands share, and the settings that they stand for. */
@Internal
@NullMarked
package org.dynglg.cli.option;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
