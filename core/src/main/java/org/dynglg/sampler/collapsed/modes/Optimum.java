package org.dynglg.sampler.collapsed.modes;

import org.dynglg.sampler.collapsed.density.Hyperparameters;

/** Where an optimisation ended, and the log posterior there. */
record Optimum(double[] x, Hyperparameters hyper, double logPosterior) {}
