/** Station data: the sites, and a response and covariates over sites and times. */
@NullMarked
package org.dynglg.data;

import org.jspecify.annotations.NullMarked;
