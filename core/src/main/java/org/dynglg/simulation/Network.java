package org.dynglg.simulation;

import java.time.LocalDate;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.problem.Limits;
import org.dynglg.work.Streams;

/** Made-up monitoring networks to simulate on. */
public final class Network {
  /** The address of the network's stream, apart from those of the gaps and the model. */
  private static final int NETWORK_STREAM = 0;

  private static final LocalDate FIRST_DAY = LocalDate.of(2020, 1, 1);
  private static final List<String> COVARIATES = List.of("lon", "lat", "altitude", "temp", "wind");

  private Network() {}

  /**
   * Stations scattered over about 450 by 550 km, with daily weather from 2020-01-01 and no
   * responses. The covariates are {@code lon}, {@code lat} and {@code altitude} (m) for each site,
   * and {@code temp} (°C) and {@code wind} (m/s) for each site and day.
   */
  public static Panel madeUp(int siteCount, int times, long seed) {
    if (siteCount < 3 || times < 2) {
      throw new InputException(
          "A network needs at least 3 sites and 2 times, not %s and %s."
              .formatted(siteCount, times));
    }
    Limits.requireSites(siteCount);
    Limits.requirePanel(siteCount, times, 1 + COVARIATES.size());
    RandomGenerator random = Streams.of(seed, Streams.Use.SIMULATION, NETWORK_STREAM);
    double[] lon = random.doubles(siteCount, -5, 1.5).map(x -> round(x, 1e5)).toArray();
    double[] lat = random.doubles(siteCount, 50.5, 55.5).map(x -> round(x, 1e5)).toArray();
    double[] altitude = random.doubles(siteCount).map(x -> round(600 * x * x, 10)).toArray();
    double[][] temp = new double[times][siteCount];
    double[][] wind = new double[times][siteCount];
    // The weather only has to look plausible: two AR(1) series of variance 1 that all sites share,
    // a yearly cycle that is coldest in January, and cooling to the north and with height.
    double warmth = random.nextGaussian();
    double storm = random.nextGaussian();
    for (int t = 0; t < times; t++) {
      warmth = 0.8 * warmth + 0.6 * random.nextGaussian();
      storm = 0.6 * storm + 0.8 * random.nextGaussian();
      double day = 11 - 6 * Math.cos(2 * Math.PI * (t - 20) / 365.25) + 2.5 * warmth;
      for (int s = 0; s < siteCount; s++) {
        double local = -0.5 * (lat[s] - 53) - 0.0065 * altitude[s] + random.nextGaussian();
        temp[t][s] = round(day + local, 100);
        wind[t][s] = round(4 * Math.exp(0.35 * storm + 0.25 * random.nextGaussian()), 100);
      }
    }
    // Padded, so that the order of the names is the order of the numbers.
    int digits = Integer.toString(siteCount).length();
    List<String> names =
        IntStream.rangeClosed(1, siteCount)
            .mapToObj(Integer::toString)
            .map(number -> "S" + "0".repeat(digits - number.length()) + number)
            .toList();
    return Panel.unobserved(Sites.geographic(names, lon, lat), times)
        .withTimeLabels(
            IntStream.range(0, times).mapToObj(t -> FIRST_DAY.plusDays(t).toString()).toList())
        .withSiteCovariate("lon", lon)
        .withSiteCovariate("lat", lat)
        .withSiteCovariate("altitude", altitude)
        .withCovariate("temp", temp)
        .withCovariate("wind", wind);
  }

  private static double round(double value, double perUnit) {
    return Math.round(value * perUnit) / perUnit;
  }
}
