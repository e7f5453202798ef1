/**
 * The HTML reports. These classes gather a bounded amount of data into one file; the scripts among
 * this package's resources word it and draw it in the browser.
 */
@Internal
@NullMarked
package org.dynglg.report.page;

import org.dynglg.data.Internal;
import org.jspecify.annotations.NullMarked;
