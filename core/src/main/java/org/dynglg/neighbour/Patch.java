package org.dynglg.neighbour;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.dynglg.data.Sites;
import org.dynglg.kernel.Rows;

/**
 * Some sites that lie close together, the <i>members</i>, and all that their conditionals need.
 * Immutable.
 *
 * <p>Each member has a small matrix, over its neighbours and then itself. These are stored side by
 * side: one entry of them all is a <i>strip</i>, which the kernel takes as a row.
 */
public final class Patch {
  /** The number of members. */
  public final int size;

  /** The members, and then their neighbours from outside. A position here is <i>local</i>. */
  public final int[] sites;

  /** The local position of each member's neighbours. */
  public final int[][] neighbours;

  /** The room that a strip takes. */
  final int width;

  /**
   * For each row of the small matrices, a strip of the local positions. A member with too few
   * neighbours is padded with the position after the last.
   */
  final int[] locals;

  /** For each row, the strips of the distances to the earlier rows' sites, and their logarithms. */
  final double[][] distances;

  final double[][] logDistances;

  Patch(Sites all, int[] members, int[][] allNeighbours, int most) {
    size = members.length;
    width = Rows.width(size);
    Map<Integer, Integer> local = new LinkedHashMap<>();
    Arrays.stream(members).forEach(site -> place(local, site));
    neighbours = new int[size][];
    Arrays.setAll(
        neighbours,
        i -> Arrays.stream(allNeighbours[members[i]]).map(site -> place(local, site)).toArray());
    sites = local.keySet().stream().mapToInt(Integer::intValue).toArray();
    locals = new int[(most + 1) * width];
    Arrays.fill(locals, sites.length);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < neighbours[i].length; j++) {
        locals[j * width + i] = neighbours[i][j];
      }
      locals[most * width + i] = i;
    }
    distances = new double[most + 1][];
    logDistances = new double[most + 1][];
    for (int j = 0; j <= most; j++) {
      distances[j] = new double[j * width];
      for (int at = 0; at < distances[j].length; at++) {
        int own = locals[j * width + at % width];
        boolean padding = Math.max(own, locals[at]) == sites.length;
        distances[j][at] = padding ? 0 : all.distance(sites[own], all, sites[locals[at]]);
      }
      // Finite at distance 0, so that its product with a zero derivative is 0.
      logDistances[j] =
          Arrays.stream(distances[j]).map(d -> Math.max(Math.log(d), -1e100)).toArray();
    }
  }

  private static int place(Map<Integer, Integer> places, int key) {
    return places.computeIfAbsent(key, absent -> places.size());
  }
}
