/** Tables in files: decoding them, finding their header, reading numbers, and writing CSV. */
@Internal
@NullMarked
package org.dynglg.cli.table;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
