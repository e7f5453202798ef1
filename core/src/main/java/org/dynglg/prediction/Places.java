package org.dynglg.prediction;

import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Sites;
import org.dynglg.problem.Problem;
import org.dynglg.temporal.Memory;
import org.jspecify.annotations.Nullable;

/**
 * Those of a query's sites that are predicted together, with their distances. A place may be a new
 * site or a training site. Immutable, and shared by all draws.
 */
final class Places {
  /** The most distances to the training sites: 32 MB, with their logarithms. */
  private static final int MOST_DISTANCES = 1 << 21;

  /** The most places: enough that each draw's decomposition is a small part of their cost. */
  private static final int MOST_PLACES = 4096;

  final Query query;

  /** Each place's index in the query. */
  final int[] sites;

  /** Whether the places are taken together, and not each alone. */
  final boolean joint;

  private final @Nullable Memory memory;
  private final Distances[] toTraining;
  private final Distances[] toEarlier;

  /** Measures the distances to the training sites, and if {@code joint} those among the places. */
  Places(Query query, int[] sites, boolean joint) {
    this.query = query;
    this.sites = sites;
    this.joint = joint;
    Sites all = query.sites();
    Sites training = query.problem().sites();
    toTraining = new Distances[sites.length];
    toEarlier = new Distances[joint ? sites.length : 0];
    for (int i = 0; i < sites.length; i++) {
      int site = sites[i];
      toTraining[i] = measure(training.size(), j -> all.distance(site, training, j));
      if (joint) {
        toEarlier[i] = measure(i, j -> all.distance(site, all, sites[j]));
      }
    }
    boolean remembers = query.problem().model().hasMemory() && hasNewSite();
    memory = remembers ? new Memory(query.problem(), all.select(sites)) : null;
  }

  /** The most sites to group, where each is taken alone. */
  static int most(Problem problem) {
    return Math.min(MOST_PLACES, MOST_DISTANCES / problem.siteCount());
  }

  private Distances measure(int count, IntToDoubleFunction distance) {
    return new Distances(
        query.problem().model().correlation(),
        IntStream.range(0, count).mapToDouble(distance).toArray());
  }

  int size() {
    return sites.length;
  }

  /** A place's index among the training sites, or -1 for a new site. */
  int training(int place) {
    return query.training(sites[place]);
  }

  boolean hasNewSite() {
    return IntStream.range(0, size()).anyMatch(place -> training(place) < 0);
  }

  /** The regional averages. Only for a model with memory, and if there is a new site. */
  Memory memory() {
    return Objects.requireNonNull(memory);
  }

  /**
   * Room for the lower triangle of a covariance among so many places. Where each is taken alone,
   * only the diagonal is used.
   */
  static double[][] triangle(int size) {
    return IntStream.rangeClosed(1, size).mapToObj(double[]::new).toArray(double[][]::new);
  }

  /** The first column that is used in row j of such a triangle. */
  int firstPaired(int j) {
    return joint ? 0 : j;
  }

  /** From a place to each training site. */
  Distances toTraining(int place) {
    return toTraining[place];
  }

  /** From a place to each place before it. Only for joint laws. */
  Distances toEarlier(int place) {
    return toEarlier[place];
  }
}
