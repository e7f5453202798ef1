package org.dynglg.bench.validation;

import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulator;

/**
 * The data of the paper's two simulation studies. As there, the true values are estimates for UK
 * ozone: here the rounded posterior means of CovDynGLG. The sites and weather are made up.
 */
public final class StudyData {
  /** The paper's number of sites. */
  public static final int SITES = 64;

  /** The paper's number of times. */
  public static final int TIMES = 303;

  private StudyData() {}

  /** The model that the studies fit, with default priors. */
  public static Model model(Variant variant) {
    return Model.of(variant)
        .withMean("lat", "lon", "temp", "wind")
        .withSpaceVariance("lat", "lon")
        .withTimeVariance("temp", "wind");
  }

  /** A made-up network of the paper's size. */
  public static Panel network(long seed) {
    return Network.madeUp(SITES, TIMES, seed);
  }

  /** Gaussian data, on a network with the covariates lat, lon, temp and wind. */
  public static Simulator gaussian(Panel network) {
    return common(network, Variant.G);
  }

  /** The same with variance patterns, where ln λ2 has mean (sin(πt/J) + cos(2πt/J) - ν2)/2. */
  public static Simulator nonGaussian(Panel network) {
    int times = network.times();
    double[] level =
        IntStream.rangeClosed(1, times)
            .mapToDouble(t -> Math.PI * t / times)
            .map(angle -> 0.5 * Math.sin(angle) + 0.5 * Math.cos(2 * angle))
            .toArray();
    return common(network, Variant.DynGLG)
        .withValue("nu1", 0.21)
        .withValue("gamma", 10)
        .withValue("nu2", 0.46)
        .withValue("eta", level);
  }

  private static Simulator common(Panel network, Variant variant) {
    return Simulator.of(network, model(variant).withResponseScale(65, 20))
        .withValue("sigma2", 400)
        .withValue("tau2", 14)
        .withValue("phi", 13_000)
        .withValue("alpha", 0.36)
        .withValue("theta0", 65, -1, 0.5, 1, 1.5);
  }
}
