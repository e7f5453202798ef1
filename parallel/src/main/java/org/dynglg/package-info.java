/** The library's entry point. */
@NullMarked
package org.dynglg;

import org.jspecify.annotations.NullMarked;
