package org.dynglg.neighbour;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynglg.data.Sites;

/**
 * The sites grouped by which of the first M + 1 in the order is nearest. A sum over all sites with
 * slowly changing weights gives each region's mean the weight of its central site, times its count.
 * At M = n - 1 each site is a region, and the sum is exact.
 *
 * @param of each site's region
 * @param counts each region's number of sites
 * @param centres each region's central site
 */
public record Regions(int[] of, int[] counts, Sites centres) {
  /** The regions of a neighbourhood. */
  public static Regions of(Neighbourhood neighbourhood) {
    Sites sites = neighbourhood.sites;
    int count = neighbourhood.size + 1;
    int[] of = new int[sites.size()];
    for (int rank = 0; rank < of.length; rank++) {
      int site = neighbourhood.order[rank];
      of[site] =
          rank < count
              ? rank
              : of[Nearest.to(sites, site, sites, neighbourhood.order, count, 1)[0]];
    }
    int[][] members = new int[count][];
    Arrays.setAll(members, r -> IntStream.range(0, of.length).filter(s -> of[s] == r).toArray());
    return new Regions(
        of,
        Arrays.stream(members).mapToInt(own -> own.length).toArray(),
        sites.select(
            Arrays.stream(members).mapToInt(own -> Nearest.toCentre(sites, own)).toArray()));
  }
}
