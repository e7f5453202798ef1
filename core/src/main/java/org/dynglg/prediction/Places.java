package org.dynglg.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.data.Sites;
import org.dynglg.kernel.Rows;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.temporal.Memory;
import org.jspecify.annotations.Nullable;

/**
 * Those of a query's sites that are predicted together, in {@link Batch}es, with their distances. A
 * place may be a new site or a training site. Immutable, and shared by all draws.
 *
 * <p>Where batches are chained, each starts with <i>copies</i> of some places of earlier ones.
 */
final class Places {
  /** The most distances to the training sites: 32 MB, with their logarithms. */
  private static final int MOST_DISTANCES = 1 << 21;

  /**
   * The most places in an exact fit: enough that each draw's decomposition is a small part of their
   * cost.
   */
  private static final int MOST_PLACES = 4096;

  /** The most distances to keep within supports: 64 MB, with their logarithms. */
  private static final int MOST_KEPT = 1 << 22;

  final Query query;

  /** Each place's index in the query. */
  final int[] sites;

  /** Whether a batch's places are taken together, and not each alone. */
  final boolean joint;

  final List<Batch> batches = new ArrayList<>();

  /** The most places in a batch. */
  final int batchSize;

  /** The number of sites in each support, but for the empty one of places that need none. */
  final int supportSize;

  private final Batch[] batchOf;
  private final int[] originals;
  private final @Nullable Memory memory;

  /** Each place's row in the memory. */
  private final int[] memoryRows;

  private final Distances[] toSupport;
  private final Distances[] toEarlier;
  private final int[][] nearest;

  /** Lays out some groups, and if {@code joint} measures the distances within each. */
  Places(Query query, List<Grouping.Group> groups, boolean joint) {
    this.query = query;
    this.joint = joint;
    sites =
        groups.stream()
            .flatMap(group -> Stream.of(group.context(), group.members()))
            .flatMapToInt(Arrays::stream)
            .toArray();
    supportSize = groups.stream().mapToInt(group -> group.support().length).max().orElse(0);
    batchOf = new Batch[sites.length];
    toSupport = new Distances[sites.length];
    toEarlier = new Distances[joint ? sites.length : 0];
    nearest = new int[sites.length][0];
    groups.forEach(this::add);
    batchSize = batches.stream().mapToInt(Batch::count).max().orElse(0);
    Map<Integer, Integer> firsts = new HashMap<>();
    originals = new int[sites.length];
    Arrays.setAll(originals, place -> firsts.computeIfAbsent(sites[place], absent -> place));
    int[] distinct = Arrays.stream(sites).distinct().sorted().toArray();
    memoryRows = Arrays.stream(sites).map(site -> Arrays.binarySearch(distinct, site)).toArray();
    boolean remembers = query.problem().model().hasMemory() && hasNewSite(0, sites.length);
    memory = remembers ? new Memory(query.problem(), query.sites().select(distinct)) : null;
  }

  private void add(Grouping.Group group) {
    Batch last = batches.isEmpty() ? null : batches.get(batches.size() - 1);
    boolean keeps = (batches.size() + 1L) * supportSize * supportSize / 2 <= MOST_KEPT;
    Support support =
        last != null && Arrays.equals(last.support().sites, group.support())
            ? last.support()
            : new Support(query.problem(), group.support(), keeps);
    int from = last == null ? 0 : last.end();
    Batch batch =
        new Batch(batches.size(), from, group.context().length + group.members().length, support);
    batches.add(batch);
    Sites all = query.sites();
    Sites training = query.problem().sites();
    for (int place = from; place < batch.end(); place++) {
      int site = sites[place];
      batchOf[place] = batch;
      toSupport[place] =
          measure(support.sites.length, j -> all.distance(site, training, support.sites[j]));
      boolean local =
          query.problem().model().hasSiteLevels()
              && query.training(site) < 0
              && support.sites.length >= LocalScale.SITES
              && support.sites.length < training.size();
      if (local) {
        nearest[place] = toSupport[place].nearest(LocalScale.SITES);
      }
      if (joint) {
        toEarlier[place] = measure(place - from, j -> all.distance(site, all, sites[from + j]));
      }
    }
  }

  /** The most sites to group, where each is taken alone. */
  static int most(Problem problem) {
    int most = MOST_DISTANCES / Grouping.supportSize(problem);
    return problem.isApproximate() ? most : Math.min(MOST_PLACES, most);
  }

  private Distances measure(int count, IntToDoubleFunction distance) {
    return new Distances(
        query.problem().model().correlation(),
        IntStream.range(0, count).mapToDouble(distance).toArray());
  }

  int size() {
    return sites.length;
  }

  Batch batchOf(int place) {
    return batchOf[place];
  }

  /** The place that a copy stands for; any other place stands for itself. */
  int original(int place) {
    return originals[place];
  }

  boolean hasCopies() {
    return IntStream.range(0, size()).anyMatch(place -> originals[place] != place);
  }

  /** A place's index among the training sites, or -1 for a new site. */
  int training(int place) {
    return query.training(sites[place]);
  }

  /** Whether there is a new site among the places from {@code from} up to {@code to}. */
  boolean hasNewSite(int from, int to) {
    return IntStream.range(from, to).anyMatch(place -> training(place) < 0);
  }

  /** Writes a new site's regional average to a row. Only for a model with memory. */
  void average(Parameters x, int place, Rows out, int row) {
    Objects.requireNonNull(memory).average(x, memoryRows[place], out, row);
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

  /** From a place to each site of its batch's support. */
  Distances toSupport(int place) {
    return toSupport[place];
  }

  /**
   * The positions in its support of the sites that give a place its {@link LocalScale}. Only a new
   * site has any, in a model with site levels whose network is larger than a support.
   */
  int[] nearest(int place) {
    return nearest[place];
  }

  /** From a place to each place before it in its batch. Only for joint laws. */
  Distances toEarlier(int place) {
    return toEarlier[place];
  }
}
