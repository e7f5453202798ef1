/** What to fit: the variant, its covariates, correlation, evolution and priors. */
@NullMarked
package org.dynglg.model;

import org.jspecify.annotations.NullMarked;
