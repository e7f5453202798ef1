/** The dynglg command. Its commands, flags and files are supported; its classes are not. */
@Internal
@NullMarked
package org.dynglg.cli;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
