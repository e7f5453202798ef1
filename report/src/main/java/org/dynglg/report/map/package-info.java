/** Maps of predictions, as pictures. */
@Internal
@NullMarked
package org.dynglg.report.map;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
