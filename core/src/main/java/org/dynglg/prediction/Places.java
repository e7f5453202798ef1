package org.dynglg.prediction;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.Sites;

/**
 * Those of a query's sites that are predicted together, with their distances. A place may be a new
 * site or a training site. Immutable, and shared by all draws.
 */
final class Places {
  final Query query;

  /** Each place's index in the query. */
  final int[] sites;

  private final Distances[] toTraining;
  private final Distances[] toEarlier;

  /** Measures the distances to the training sites, and if {@code joint} those among the places. */
  Places(Query query, int[] sites, boolean joint) {
    this.query = query;
    this.sites = sites;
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

  /** From a place to each training site. */
  Distances toTraining(int place) {
    return toTraining[place];
  }

  /** From a place to each place before it. Only for joint laws. */
  Distances toEarlier(int place) {
    return toEarlier[place];
  }
}
