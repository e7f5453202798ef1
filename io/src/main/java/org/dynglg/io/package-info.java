/** Station data from files, and runs in folders. Start with {@link org.dynglg.io.StationData}. */
@NullMarked
package org.dynglg.io;

import org.jspecify.annotations.NullMarked;
