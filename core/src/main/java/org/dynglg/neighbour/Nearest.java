package org.dynglg.neighbour;

import java.util.Arrays;
import org.dynglg.data.Sites;

/**
 * Finds the sites nearest to a place, by one pass over the candidates. For 20,000 sites all the
 * passes take about a second, so a tree would not pay.
 */
public final class Nearest {
  private Nearest() {}

  /**
   * Up to {@code most} of the first {@code count} candidates, the nearest first. Of two that are
   * equally near, the earlier candidate comes first.
   *
   * @param candidates positions in {@code sites}
   */
  public static int[] to(
      Sites places, int place, Sites sites, int[] candidates, int count, int most) {
    int[] found = new int[Math.min(most, count)];
    double[] distances = new double[found.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    for (int c = 0; c < count && found.length > 0; c++) {
      double distance = places.distance(place, sites, candidates[c]);
      int at = found.length - 1;
      if (distance < distances[at]) {
        for (; at > 0 && distance < distances[at - 1]; at--) {
          distances[at] = distances[at - 1];
          found[at] = found[at - 1];
        }
        distances[at] = distance;
        found[at] = candidates[c];
      }
    }
    return found;
  }

  /** The member with the least sum of squared distances to all of them. */
  static int toCentre(Sites sites, int[] members) {
    double[] centre = new double[Sites.AXES];
    for (int site : members) {
      for (int axis = 0; axis < centre.length; axis++) {
        centre[axis] += sites.cartesian(site, axis) / members.length;
      }
    }
    int best = members[0];
    double least = Double.POSITIVE_INFINITY;
    for (int site : members) {
      double square = 0;
      for (int axis = 0; axis < centre.length; axis++) {
        square += Math.pow(sites.cartesian(site, axis) - centre[axis], 2);
      }
      if (square < least) {
        least = square;
        best = site;
      }
    }
    return best;
  }
}
