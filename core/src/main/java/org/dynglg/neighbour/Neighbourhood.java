package org.dynglg.neighbour;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.data.Sites;

/**
 * An order of the sites, and each site's nearest neighbours among those before it. Immutable.
 *
 * <p>The order is max-min (Guinness, 2018): it starts at the centre, and goes on to the site that
 * is furthest from all those before. So early sites have distant neighbours, which carry the
 * long-range correlation, and late ones have near neighbours. It is part of a stored run's model,
 * and so must never change.
 */
public final class Neighbourhood {
  /** The most sites of a patch: enough to fill the processor's vectors, few enough to be cached. */
  private static final int PATCH_SITES = 192;

  public final Sites sites;

  /** The most neighbours that a site has. */
  public final int size;

  /** The sites, in their order. */
  public final int[] order;

  /** Each site's neighbours, the nearest first. */
  public final int[][] neighbours;

  public final Patch[] patches;

  /** For each site, where it stands in the patches that have it as a member or as a neighbour. */
  public final Copy[][] copies;

  /** A local position in a patch. */
  public record Copy(int patch, int local) {}

  private Neighbourhood(Sites sites, int[] order, int[][] neighbours, int size) {
    this.sites = sites;
    this.order = order;
    this.neighbours = neighbours;
    this.size = size;
    List<int[]> groups = new ArrayList<>();
    split(IntStream.range(0, sites.size()).toArray(), groups);
    patches =
        groups.stream()
            .map(members -> new Patch(sites, members, neighbours, size))
            .toArray(Patch[]::new);
    copies = new Copy[order.length][0];
    for (int p = 0; p < patches.length; p++) {
      for (int local = 0; local < patches[p].sites.length; local++) {
        int site = patches[p].sites[local];
        copies[site] = Arrays.copyOf(copies[site], copies[site].length + 1);
        copies[site][copies[site].length - 1] = new Copy(p, local);
      }
    }
  }

  /** The max-min order, with at most so many neighbours for each site. */
  public static Neighbourhood of(Sites sites, int most) {
    int[] order = maxMinOrder(sites);
    int[][] neighbours = new int[order.length][];
    for (int rank = 0; rank < order.length; rank++) {
      neighbours[order[rank]] = Nearest.to(sites, order[rank], sites, order, rank, most);
    }
    return new Neighbourhood(sites, order, neighbours, Math.min(most, order.length - 1));
  }

  /** The same order, with only the nearest of each site's neighbours. */
  public Neighbourhood nearest(int most) {
    int[][] fewer = new int[order.length][];
    Arrays.setAll(fewer, s -> Arrays.copyOf(neighbours[s], Math.min(most, neighbours[s].length)));
    return new Neighbourhood(sites, order, fewer, Math.min(most, size));
  }

  private static int[] maxMinOrder(Sites sites) {
    int[] order = IntStream.range(0, sites.size()).toArray();
    double[] gap = new double[order.length];
    Arrays.fill(gap, Double.POSITIVE_INFINITY);
    int next = Nearest.toCentre(sites, order);
    for (int rank = 0; rank < order.length; rank++) {
      int chosen = order[next];
      order[next] = order[rank];
      order[rank] = chosen;
      next = rank + 1;
      for (int later = rank + 1; later < order.length; later++) {
        int site = order[later];
        gap[site] = Math.min(gap[site], sites.distance(chosen, sites, site));
        next = gap[site] > gap[order[next]] ? later : next;
      }
    }
    return order;
  }

  /** Halves a group across its longest axis, until the parts are small enough. */
  private void split(int[] members, List<int[]> groups) {
    if (members.length <= PATCH_SITES) {
      groups.add(members);
      return;
    }
    int axis =
        IntStream.range(0, Sites.AXES)
            .boxed()
            .max(Comparator.comparingDouble(each -> extent(members, each)))
            .orElseThrow();
    int[] sorted =
        Arrays.stream(members)
            .boxed()
            .sorted(Comparator.comparingDouble(site -> sites.cartesian(site, axis)))
            .mapToInt(Integer::intValue)
            .toArray();
    split(Arrays.copyOfRange(sorted, 0, sorted.length / 2), groups);
    split(Arrays.copyOfRange(sorted, sorted.length / 2, sorted.length), groups);
  }

  private double extent(int[] members, int axis) {
    var range =
        Arrays.stream(members).mapToDouble(s -> sites.cartesian(s, axis)).summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
