/**
 * The two things that numerical code is handed from outside: parallel blocks and random streams.
 */
@Internal
@NullMarked
package org.dynglg.work;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
