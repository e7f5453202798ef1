package org.dynglg.prediction;

import java.util.Arrays;
import org.dynglg.kernel.Square;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * The training sites from which some places are kriged: all of them in an exact fit, and otherwise
 * those that {@link Grouping} chooses. Threads may share it.
 */
final class Support {
  final int[] sites;

  private final Problem problem;
  private final boolean keeps;

  /** From each site to those after it. Threads that race to fill one in find the same. */
  private final @Nullable Distances[] toLater;

  /** A support that {@code keeps} its distances, or else measures them again for each draw. */
  Support(Problem problem, int[] sites, boolean keeps) {
    this.problem = problem;
    this.sites = sites;
    this.keeps = keeps;
    toLater = new Distances[sites.length];
  }

  /** Writes the upper triangle of a covariance over the sites. */
  void covariance(Field field, Square out) {
    double[] row = new double[sites.length];
    double[] sds = Arrays.stream(sites).mapToDouble(field.sd()).toArray();
    for (int j = 0; j < sites.length; j++) {
      field.correlation().accept(toLater(j), row);
      out.set(j, j, sds[j] * sds[j] + field.nugget().applyAsDouble(sites[j]));
      for (int k = j + 1; k < sites.length; k++) {
        out.set(j, k, sds[j] * sds[k] * row[k - j - 1]);
      }
    }
  }

  private Distances toLater(int j) {
    Distances distances = toLater[j];
    if (distances == null) {
      double[] each = new double[sites.length - j - 1];
      Arrays.setAll(each, k -> problem.distance(sites[j], sites[j + 1 + k]));
      distances = new Distances(problem.model().correlation(), each);
      toLater[j] = keeps ? distances : null;
    }
    return distances;
  }
}
