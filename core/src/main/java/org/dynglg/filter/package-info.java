/** Forward filtering and backward sampling of a state vector, from one small Gram matrix a time. */
@Internal
@NullMarked
package org.dynglg.filter;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
