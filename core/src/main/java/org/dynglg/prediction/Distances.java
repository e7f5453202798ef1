package org.dynglg.prediction;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.dynglg.model.Correlation;
import org.dynglg.prior.LevelPrior;
import org.dynglg.prior.SitePrior;
import org.dynglg.problem.Parameters;

/** The distances from one place to some others, and the correlations there. Immutable. */
final class Distances {
  private final Correlation family;
  private final double[] distances;

  /** Their logarithms, which the Cauchy family would otherwise take again for every draw. */
  private final double[] logs;

  Distances(Correlation family, double[] distances) {
    this.family = family;
    this.distances = distances;
    logs =
        family == Correlation.CAUCHY
            ? Arrays.stream(distances).map(Math::log).toArray()
            : new double[0];
  }

  /** The positions of so many of the shortest distances, the longest of them first. */
  int[] nearest(int count) {
    return IntStream.range(0, distances.length)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -distances[j]))
        .skip(distances.length - count)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** Writes the process's correlation c(d) at each distance. */
  void correlate(Parameters x, double[] out) {
    if (family == Correlation.CAUCHY) {
      double logPhi = Math.log(x.phi);
      for (int j = 0; j < logs.length; j++) {
        out[j] = Correlation.cauchy(logs[j] - logPhi, x.alpha);
      }
    } else {
      for (int j = 0; j < distances.length; j++) {
        out[j] = family.at(distances[j], x.phi, x.alpha);
      }
    }
  }

  /** Writes the correlation of u = ln λ1 at each distance. */
  void correlateSiteFactors(Parameters x, double[] out) {
    SitePrior.correlations(distances, x.gamma, out);
  }

  /** Writes the covariance of the site levels μ at each distance. */
  void covaryLevels(Parameters x, double[] out) {
    scaleLevels(x, LevelPrior.covariance(x, 0), out);
  }

  /** Writes their correlation. */
  void correlateLevels(Parameters x, double[] out) {
    scaleLevels(x, x.levelShare, out);
  }

  private void scaleLevels(Parameters x, double atZero, double[] out) {
    SitePrior.correlations(distances, x.levelRange, out);
    for (int j = 0; j < distances.length; j++) {
      out[j] *= atZero;
    }
  }
}
