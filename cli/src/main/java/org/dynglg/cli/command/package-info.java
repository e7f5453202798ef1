/** One class for each command. */
@Internal
@NullMarked
package org.dynglg.cli.command;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
