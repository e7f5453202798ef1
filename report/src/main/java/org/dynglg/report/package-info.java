/** The report of a run, as one HTML file. */
@NullMarked
package org.dynglg.report;

import org.jspecify.annotations.NullMarked;
