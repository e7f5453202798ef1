package org.dynglg.io.prediction;

import java.util.List;
import java.util.Optional;
import org.dynglg.io.gis.Boundary;
import org.dynglg.io.gis.CoordinateSystem;

/**
 * What a GIS adds to a prediction.
 *
 * @param system that of the run's coordinates
 * @param region outside which nothing is predicted
 * @param rasters sources of covariates, as {@link RasterCovariates#read} takes them
 */
public record Geography(CoordinateSystem system, Optional<Boundary> region, List<String> rasters) {}
