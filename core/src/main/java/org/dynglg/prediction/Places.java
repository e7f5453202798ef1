package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.model.Correlation;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/** Some of a query's sites, with their distances. Immutable, and shared by all draws. */
final class Places {
  final Query query;

  /** Each place's index in the query. */
  final int[] sites;

  private final Correlation family;
  private final int n;

  /** A row for each place: to the training sites, then, if joint, to the places before it. */
  private final double[][] distances;

  private final double[][] logDistances;

  Places(Query query, int[] sites, boolean joint) {
    this.query = query;
    this.sites = sites;
    Problem problem = query.problem();
    family = problem.model().correlation();
    n = problem.siteCount();
    distances = new double[sites.length][];
    logDistances = new double[sites.length][0];
    for (int i = 0; i < sites.length; i++) {
      int site = sites[i];
      double[] row = new double[joint ? n + i : n];
      Arrays.setAll(
          row,
          j ->
              j < n
                  ? query.sites().distance(site, problem.sites(), j)
                  : query.sites().distance(site, query.sites(), sites[j - n]));
      distances[i] = row;
      if (family == Correlation.CAUCHY) {
        logDistances[i] = Arrays.stream(row).map(Math::log).toArray();
      }
    }
  }

  /** A place's index among the training sites, or -1. */
  int training(int place) {
    return query.training(sites[place]);
  }

  /** Writes c(d) from a place to {@code count} of its row's entries, starting at {@code from}. */
  void correlate(Parameters x, int place, int from, int count, double[] out, int at) {
    if (family == Correlation.CAUCHY) {
      // The formula of Correlation, with its logarithms taken once.
      double[] logs = logDistances[place];
      double logPhi = Math.log(x.phi);
      for (int j = 0; j < count; j++) {
        out[at + j] = 1 / (1 + Math.exp(x.alpha * (logs[from + j] - logPhi)));
      }
      return;
    }
    for (int j = 0; j < count; j++) {
      out[at + j] = family.at(distances[place][from + j], x.phi, x.alpha);
    }
  }

  /** The same for the correlation of u, exp(-d/γ). */
  void correlateFactors(Parameters x, int place, int from, int count, double[] out, int at) {
    double[] row = distances[place];
    double rate = 1 / x.gamma;
    for (int j = 0; j < count; j++) {
      double r = rate * row[from + j];
      // γ is often short, and exp(-37) is below the rounding of 1.
      out[at + j] = r > 37 ? 0 : Math.exp(-r);
    }
  }
}
