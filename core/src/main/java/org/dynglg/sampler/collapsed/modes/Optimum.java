package org.dynglg.sampler.collapsed.modes;

/** Where an optimisation at fixed hyperparameters ended, and the log posterior there. */
record Optimum(double[] x, double logPosterior) {}
