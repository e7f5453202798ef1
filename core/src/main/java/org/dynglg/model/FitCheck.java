package org.dynglg.model;

/**
 * Whether a fitted model suits its data in one respect. This is apart from convergence: chains can
 * agree perfectly on a model that is wrong.
 *
 * @param name {@code mean}, {@code site_levels}, {@code memory} or {@code season}; later releases
 *     may add more
 * @param passed false if the residuals hold a pattern that the model itself would not produce, and
 *     that is large enough to matter
 * @param message what was found and, after a failure, what to try
 */
public record FitCheck(String name, boolean passed, String message) {}
