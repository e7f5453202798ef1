/** JMH benchmarks of the parts of an iteration. */
@Internal
@NullMarked
package org.dynglg.bench.micro;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
