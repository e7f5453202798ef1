package org.dynglg.neighbour;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.Sites;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NeighbourhoodTest {
  /** Sites on a coarse grid over the globe, so that some share a place, a pole or the meridian. */
  private static Sites sites(int n) {
    SplittableRandom random = new SplittableRandom(n);
    return Sites.geographic(
        IntStream.range(0, n).mapToObj(s -> "s" + s).toList(),
        random.ints(n, -12, 13).mapToDouble(step -> 15.0 * step).toArray(),
        random.ints(n, -6, 7).mapToDouble(step -> 15.0 * step).toArray());
  }

  private static double[] distances(Sites sites, int site, int[] others, int count) {
    return Arrays.stream(others, 0, count)
        .mapToDouble(other -> sites.distance(site, sites, other))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 7, 40, 200})
  void eachSiteIsTheFurthestLeftAndHasItsNearestEarlierNeighbours(int n) {
    Sites sites = sites(n);
    Neighbourhood near = Neighbourhood.of(sites, 6);
    assertThat(near.order).containsExactlyInAnyOrder(IntStream.range(0, n).toArray());
    for (int rank = 1; rank < n; rank++) {
      int earlier = rank;
      int[] own = near.neighbours[near.order[rank]];
      double[] all =
          Arrays.stream(distances(sites, near.order[rank], near.order, rank)).sorted().toArray();
      assertThat(distances(sites, near.order[rank], own, own.length))
          .containsExactly(Arrays.copyOf(all, Math.min(6, rank)));
      assertThat(Arrays.copyOf(near.order, rank)).contains(own);
      assertThat(own).doesNotHaveDuplicates();
      double furthest =
          Arrays.stream(near.order, rank, n)
              .mapToDouble(
                  site ->
                      Arrays.stream(distances(sites, site, near.order, earlier))
                          .min()
                          .orElseThrow())
              .max()
              .orElseThrow();
      assertThat(all[0]).isEqualTo(furthest);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 192, 193, 700})
  void everySiteIsInOnePatchAndOneRegion(int n) {
    Neighbourhood near = Neighbourhood.of(sites(n), 6);
    assertThat(
            Arrays.stream(near.patches)
                .flatMapToInt(patch -> Arrays.stream(patch.sites, 0, patch.size))
                .sorted()
                .toArray())
        .containsExactly(IntStream.range(0, n).toArray());
    Regions regions = Regions.of(near);
    assertThat(regions.counts()).hasSize(Math.min(n, 7)).doesNotContain(0);
    assertThat(Arrays.stream(regions.counts()).sum()).isEqualTo(n);
    for (int r = 0; r < regions.counts().length; r++) {
      assertThat(regions.of()[near.sites.indexOf(regions.centres().names().get(r))]).isEqualTo(r);
    }
  }
}
