package org.dynglg.prediction;

import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import org.dynglg.problem.Parameters;
import org.dynglg.spatial.ProcessCovariance;

/**
 * The covariance sd_i sd_j c(d_ij) + nugget_i [i = j] of something that is kriged.
 *
 * @param correlation writes c at some distances
 * @param sd at a training site, and so is the nugget
 */
record Field(
    BiConsumer<Distances, double[]> correlation,
    IntToDoubleFunction sd,
    IntToDoubleFunction nugget) {
  /** K plus a nugget, at whatever draw x holds when it is used. */
  static Field ofProcess(Parameters x, IntToDoubleFunction nugget) {
    return new Field(
        (distances, out) -> distances.correlate(x, out),
        s -> ProcessCovariance.sd(x.sigma2, x.u[s]),
        nugget);
  }
}
