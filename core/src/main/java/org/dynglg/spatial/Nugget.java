package org.dynglg.spatial;

import java.util.Arrays;
import org.dynglg.model.Model;
import org.dynglg.problem.Parameters;

/**
 * The variance that a site's innovation shares with no other site.
 *
 * <p>In the paper's model it is τ² everywhere and always. With site levels or memory it is τ² ·
 * time_factor_t², so that it is calm and rough when the process is; and site levels multiply it by
 * each site's own noise_factor². τ² is then the nugget of a typical site and time.
 */
public final class Nugget {
  private Nugget() {}

  /** Whether the model has a nugget that follows the time factor. */
  public static boolean isScaled(Model model) {
    return model.hasNugget() && model.hasAdditions();
  }

  /** τ² exp(v̄), which exp(-v_t) turns into a typical site's scaled nugget at time t. */
  public static double beforeTimeFactor(Parameters x) {
    return x.tau2 * Math.exp(Arrays.stream(x.v).sum() / x.v.length);
  }
}
