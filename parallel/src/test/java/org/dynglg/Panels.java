package org.dynglg;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;

/** Made-up data. */
public final class Panels {
  private Panels() {}

  /** Sites in the unit square, with a covariate, noise, and a swing of this size common to all. */
  public static Panel noisy(int sites, int times, double swing) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] x = new double[times][sites];
    double[][] z = new double[times][sites];
    for (int t = 0; t < times; t++) {
      double common = swing * random.nextGaussian();
      for (int s = 0; s < sites; s++) {
        x[t][s] = random.nextGaussian();
        z[t][s] = (t + s) % 17 == 3 ? Double.NaN : 2 * x[t][s] + common + random.nextGaussian();
      }
    }
    Sites network =
        Sites.planar(
            IntStream.range(0, sites).mapToObj(s -> "s" + (100 + s)).toList(),
            random.doubles(sites).toArray(),
            random.doubles(sites).toArray());
    return Panel.of(network, z).withCovariate("x", x);
  }
}
