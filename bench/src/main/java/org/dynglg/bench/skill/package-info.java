/** Predictive skill on five real networks, against other methods' scores on the same cells. */
@NullMarked
package org.dynglg.bench.skill;

import org.jspecify.annotations.NullMarked;
