/** The export command: the draws of a run, in the forms that R reads. */
@Internal
@NullMarked
package org.dynglg.cli.export;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
