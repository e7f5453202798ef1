package org.dynglg.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.data.Sites;
import org.dynglg.neighbour.Nearest;
import org.dynglg.problem.Problem;

/**
 * Deals some of a query's sites into groups, and chooses the training sites that each group is
 * kriged from. An exact fit uses them all. A fit with M neighbours uses a fixed number: mostly the
 * nearest, and a few from further and further away, which carry the long-range correlation.
 *
 * <p>Near places share one set, and so one decomposition. Where each place is taken alone, its set
 * is that of a nearby <i>anchor</i> on a lattice, and does not depend on the other places.
 */
final class Grouping {
  /** The most places in a group, so that their rows stay in the cache. */
  private static final int MOST_PLACES = 64;

  /**
   * The nearest sites in an anchor's set, in multiples of M. A place lies off the anchor by up to
   * half their reach, which leaves it about its own M nearest at the least.
   */
  private static final int AROUND_ANCHOR = 4;

  /** The lattice's spacing is at most this share of that reach. */
  private static final double SPACING = 0.7;

  /** The lattice is halved at most so often, since many sites may share one position. */
  private static final int MOST_HALVINGS = 40;

  /** The same two numbers for a joint group: its near sites, and the least for each member. */
  private static final int AROUND_GROUP = 7;

  private static final double AROUND_MEMBER = 1.5;

  /** The earlier places that a chained group is conditioned on, in multiples of M. */
  private static final int CONTEXT = 2;

  /** The distant sites come from the first n/8 of the max-min order, the first n/64, and so on. */
  private static final int THINNING = 8;

  /**
   * Sites of the query that go together.
   *
   * @param context members of earlier groups, on which a joint draw of this one is conditioned
   * @param support training sites; groups that have the same ones share the array
   */
  record Group(int[] context, int[] members, int[] support) {}

  private record Anchor(double spacing, List<Long> steps) {}

  /** An anchor's position, and the distance within which its nearest sites lie. */
  private record Reach(Sites anchor, double distance) {}

  private final Query query;
  private final Problem problem;
  private final Sites all;
  private final int neighbours;

  /** The training sites: in max-min order, if the fit has one. */
  private final int[] training;

  private final Map<Anchor, Reach> reaches = new HashMap<>();

  Grouping(Query query) {
    this.query = query;
    problem = query.problem();
    all = query.sites();
    int n = problem.siteCount();
    neighbours = problem.isApproximate() ? problem.approximation().neighbours() : n;
    training =
        problem.isApproximate()
            ? problem.approximation().likelihood().order
            : IntStream.range(0, n).toArray();
  }

  /** Groups in which each place is taken alone. */
  List<Group> apart(int[] sites) {
    List<Group> groups = new ArrayList<>();
    if (AROUND_ANCHOR * neighbours >= training.length) {
      cut(sites, training, groups);
      return groups;
    }
    cut(Arrays.stream(sites).filter(site -> !isKriged(site)).toArray(), new int[0], groups);
    Map<Sites, List<Integer>> byAnchor = new LinkedHashMap<>();
    for (int site : Arrays.stream(sites).filter(this::isKriged).toArray()) {
      byAnchor.computeIfAbsent(anchor(site), absent -> new ArrayList<>()).add(site);
    }
    byAnchor.forEach(
        (anchor, members) ->
            cut(
                toArray(members),
                support(anchor, 0, new LinkedHashSet<>(), AROUND_ANCHOR),
                groups));
    return groups;
  }

  /** A training site needs a support only for its gaps, and only in the paper's model. */
  private boolean isKriged(int site) {
    return query.training(site) < 0
        || (!problem.model().hasAdditions()
            && Arrays.stream(query.times(site))
                .anyMatch(t -> t < problem.timeCount() && !query.isKnown(t, site)));
  }

  /** About the number of sites in a support, where each place is taken alone. */
  static int supportSize(Problem problem) {
    return problem.isApproximate()
        ? Math.min(problem.siteCount(), (AROUND_ANCHOR + 1) * problem.approximation().neighbours())
        : problem.siteCount();
  }

  private static void cut(int[] sites, int[] support, List<Group> groups) {
    for (int from = 0; from < sites.length; from += MOST_PLACES) {
      int to = Math.min(sites.length, from + MOST_PLACES);
      groups.add(new Group(new int[0], Arrays.copyOfRange(sites, from, to), support));
    }
  }

  /** A place's nearest point of the coarsest lattice that is fine enough there. */
  private Sites anchor(int site) {
    double far = all.distance(site, problem.sites(), training[0]) + problem.medianDistance();
    for (int halvings = 0; ; halvings++) {
      double spacing = Math.scalb(1.0, Math.getExponent(far) - halvings);
      List<Long> steps =
          IntStream.range(0, Sites.AXES)
              .mapToObj(axis -> Math.round(all.cartesian(site, axis) / spacing))
              .toList();
      Reach reach = reaches.computeIfAbsent(new Anchor(spacing, steps), this::reach);
      boolean fine =
          spacing <= SPACING * reach.distance && all.distance(site, reach.anchor, 0) <= spacing;
      if (fine || halvings == MOST_HALVINGS) {
        return reach.anchor;
      }
    }
  }

  private Reach reach(Anchor anchor) {
    double[] point = anchor.steps.stream().mapToDouble(steps -> steps * anchor.spacing).toArray();
    List<String> name = List.of("anchor");
    Sites place =
        all.isGeographic()
            ? Sites.geographic(
                name,
                new double[] {Math.toDegrees(Math.atan2(point[1], point[0]))},
                new double[] {Math.toDegrees(Math.atan2(point[2], Math.hypot(point[0], point[1])))})
            : Sites.planar(name, new double[] {point[0]}, new double[] {point[1]});
    int[] near = nearest(place, 0, training.length, AROUND_ANCHOR * neighbours);
    return new Reach(place, place.distance(0, problem.sites(), near[near.length - 1]));
  }

  /**
   * Groups whose members have a joint law. An exact fit has one. Otherwise a sweep over the places
   * starts each group, which takes in the nearest free places while its support has room for them.
   *
   * @param chained whether each group has a context
   */
  List<Group> together(int[] sites, boolean chained) {
    if (!problem.isApproximate()) {
      return List.of(new Group(new int[0], sites, training));
    }
    List<Group> groups = new ArrayList<>();
    List<Integer> earlier = new ArrayList<>();
    int[] free = sortedBy(Arrays.stream(sites).boxed(), site -> all.cartesian(site, 0)).toArray();
    while (free.length > 0) {
      Set<Integer> needed = new LinkedHashSet<>();
      int[] members = grow(Nearest.to(all, free[0], all, free, free.length, MOST_PLACES), needed);
      groups.add(
          new Group(
              context(earlier, members), members, support(all, free[0], needed, AROUND_GROUP)));
      free = Arrays.stream(free).filter(site -> Arrays.binarySearch(members, site) < 0).toArray();
      // With site levels or memory, a draw's history already settles the training sites.
      Arrays.stream(members)
          .filter(site -> chained && (query.training(site) < 0 || !problem.model().hasAdditions()))
          .forEach(earlier::add);
    }
    return groups;
  }

  /** The first candidates whose near training sites fit in one support, which it collects. */
  private int[] grow(int[] candidates, Set<Integer> needed) {
    int count = 0;
    for (; count < candidates.length; count++) {
      int[] near =
          nearest(
              all, candidates[count], training.length, (int) Math.ceil(AROUND_MEMBER * neighbours));
      List<Integer> more = Arrays.stream(near).boxed().filter(s -> !needed.contains(s)).toList();
      if (needed.size() + more.size() > AROUND_GROUP * neighbours) {
        break;
      }
      needed.addAll(more);
    }
    return Arrays.stream(candidates, 0, count).sorted().toArray();
  }

  private int[] context(List<Integer> earlier, int[] members) {
    double[] gaps = new double[earlier.isEmpty() ? 0 : all.size()];
    for (int site : earlier) {
      gaps[site] =
          Arrays.stream(members)
              .mapToDouble(member -> all.distance(site, all, member))
              .min()
              .orElseThrow();
    }
    return sortedBy(earlier.stream(), site -> gaps[site])
        .limit((long) CONTEXT * neighbours)
        .toArray();
  }

  /**
   * Fills a set up with the sites nearest to a place, to so many times M, and adds distant ones.
   */
  private int[] support(Sites places, int place, Set<Integer> chosen, int multiple) {
    if (multiple * neighbours >= training.length) {
      return training;
    }
    add(places, place, training.length, multiple * neighbours - chosen.size(), chosen);
    int size = chosen.size();
    for (int first = training.length / THINNING; first > 1; first /= THINNING) {
      int more = (neighbours + 3) / 4;
      add(places, place, first, more, chosen);
      size += more;
    }
    add(places, place, training.length, size - chosen.size(), chosen);
    return toArray(chosen);
  }

  /** Adds the nearest that are not chosen yet, among the first sites of the order. */
  private void add(Sites places, int place, int first, int more, Set<Integer> chosen) {
    int size = chosen.size() + more;
    int[] near = nearest(places, place, more == 0 ? 0 : first, size);
    for (int k = 0; k < near.length && chosen.size() < size; k++) {
      chosen.add(near[k]);
    }
  }

  private int[] nearest(Sites places, int place, int first, int most) {
    return Nearest.to(places, place, problem.sites(), training, first, most);
  }

  private static IntStream sortedBy(Stream<Integer> sites, ToDoubleFunction<Integer> key) {
    return sites.sorted(Comparator.comparingDouble(key)).mapToInt(Integer::intValue);
  }

  private static int[] toArray(Collection<Integer> sites) {
    return sites.stream().mapToInt(Integer::intValue).toArray();
  }
}
