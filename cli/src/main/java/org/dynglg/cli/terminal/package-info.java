/** Progress, logs, Ctrl-C, error messages and the exit status. */
@Internal
@NullMarked
package org.dynglg.cli.terminal;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
