package org.dynglg.neighbour;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.dynglg.data.Sites;

/**
 * Some sites that lie close together, the <i>members</i>, and all that their conditionals need.
 * Neighbours are mostly shared within a patch, so each pair's correlation is found once. Immutable.
 *
 * <p>The covariances stand in one table: a variance for each of {@link #sites}, a covariance for
 * each pair, and then a 0 and a 1, which pad the matrix of a member with too few neighbours.
 */
public final class Patch {
  /** The number of members. */
  public final int size;

  /** The members, and then their neighbours from outside. A position here is <i>local</i>. */
  public final int[] sites;

  /** The local position of each member's neighbours. */
  public final int[][] neighbours;

  // By pair: its two local positions, its distance, and the logarithm of that.
  final int[] first;
  final int[] second;
  final double[] distances;
  final double[] logDistances;

  /**
   * For each entry of the lower triangle of a member's matrix, row by row, and for each member: its
   * place in the table. The neighbours come first, and the member last.
   */
  final int[][] entries;

  Patch(Sites all, int[] members, int[][] allNeighbours, int most) {
    size = members.length;
    Map<Integer, Integer> local = new LinkedHashMap<>();
    Arrays.stream(members).forEach(site -> place(local, site));
    neighbours = new int[size][];
    Arrays.setAll(
        neighbours,
        i -> Arrays.stream(allNeighbours[members[i]]).map(site -> place(local, site)).toArray());
    sites = local.keySet().stream().mapToInt(Integer::intValue).toArray();
    Map<Integer, Integer> pairs = new LinkedHashMap<>();
    entries = new int[(most + 1) * (most + 2) / 2][size];
    for (int i = 0; i < size; i++) {
      int[] group = new int[most + 1];
      Arrays.fill(group, -1);
      System.arraycopy(neighbours[i], 0, group, 0, neighbours[i].length);
      group[most] = i;
      for (int j = 0, entry = 0; j <= most; j++) {
        for (int k = 0; k <= j; k++) {
          int low = Math.min(group[j], group[k]);
          int key = Math.max(group[j], group[k]) * sites.length + low;
          // Padding is counted back from the table's end, which is not known yet.
          entries[entry++][i] =
              low < 0 ? (j == k ? -1 : -2) : j == k ? low : sites.length + place(pairs, key);
        }
      }
    }
    first = pairs.keySet().stream().mapToInt(key -> key / sites.length).toArray();
    second = pairs.keySet().stream().mapToInt(key -> key % sites.length).toArray();
    for (int[] places : entries) {
      Arrays.setAll(places, i -> Math.floorMod(places[i], tableSize()));
    }
    distances = new double[first.length];
    Arrays.setAll(distances, pair -> all.distance(sites[first[pair]], all, sites[second[pair]]));
    // Finite at distance 0, so that its product with a zero derivative is 0.
    logDistances = Arrays.stream(distances).map(d -> Math.max(Math.log(d), -1e100)).toArray();
  }

  private static int place(Map<Integer, Integer> places, int key) {
    return places.computeIfAbsent(key, absent -> places.size());
  }

  int tableSize() {
    return sites.length + first.length + 2;
  }
}
