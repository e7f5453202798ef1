/** Times: reading dates as people spell them, and finding the step between them. */
@Internal
@NullMarked
package org.dynglg.io.time;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
