/** Tables in files: decoding them, finding their header, reading numbers, and writing CSV. */
@Internal
@NullMarked
package org.dynglg.io.table;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
