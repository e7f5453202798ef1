package org.dynglg.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;

/** Names the sites whose position or series stops a fit, or may be a mistake. */
final class SiteChecks {
  /** Fewer responses than this can be equal by chance. */
  private static final int TELLING = 20;

  /** A site is a stray if so many median distances part it from all others, of so many or more. */
  private static final int FAR = 5;

  private static final int FEWEST_FOR_STRAYS = 8;

  /** The sites or pairs that a message names. */
  private static final int SHOWN = 6;

  private SiteChecks() {}

  /** Refuses shared positions where they make the covariance singular or leave no distances. */
  static void requireApart(Sites sites, boolean nugget) {
    List<String> pairs = sharedPositions(sites);
    if (!nugget && !pairs.isEmpty()) {
      throw new InputException(
          "Sites %s share coordinates, which needs a nugget. Keep the nugget, or keep one site for each position."
              .formatted(some(pairs)));
    }
    long coincident = 0;
    int[] earlier = new int[sites.size()];
    for (int first : sites.firstAtPosition()) {
      coincident += earlier[first]++;
    }
    if (4 * coincident > (long) sites.size() * (sites.size() - 1)) {
      throw new InputException(
          "Most sites share coordinates: %s. Check the columns that give them."
              .formatted(some(pairs)));
    }
  }

  private static List<String> sharedPositions(Sites sites) {
    int[] first = sites.firstAtPosition();
    return IntStream.range(0, first.length)
        .filter(s -> first[s] != s)
        .mapToObj(s -> pair(sites, first[s], s))
        .toList();
  }

  static void notice(Problem problem, List<String> notices) {
    Sites sites = problem.sites();
    List<String> shared = sharedPositions(sites);
    if (!shared.isEmpty()) {
      notices.add(
          "Sites " + some(shared) + " share coordinates. The nugget carries their differences.");
    }
    noticeStrays(problem, notices);
    List<String> twins = twins(problem);
    List<String> flat =
        IntStream.range(0, sites.size())
            .filter(s -> isFlat(problem, s))
            .mapToObj(s -> "'" + sites.names().get(s) + "'")
            .toList();
    if (!twins.isEmpty()) {
      notices.add("Sites " + some(twins) + " have identical responses. Is one a copy?");
    }
    if (!flat.isEmpty()) {
      notices.add("The response never changes at " + some(flat) + ". Is a sensor stuck?");
    }
  }

  private static void noticeStrays(Problem problem, List<String> notices) {
    Sites sites = problem.sites();
    double far = FAR * problem.medianDistance();
    // Nearly every site is cleared by one of the first few others.
    int[] strays =
        IntStream.range(0, sites.size() < FEWEST_FOR_STRAYS ? 0 : sites.size())
            .filter(s -> distancesFrom(problem, s).allMatch(distance -> distance > far))
            .toArray();
    for (int site : Arrays.copyOf(strays, Math.min(strays.length, SHOWN))) {
      notices.add(
          String.format(
              Locale.ROOT,
              "Site '%s', at (%s, %s), is %.0f times the median distance from its nearest"
                  + " neighbour. Check its coordinates.",
              sites.names().get(site),
              sites.x(site),
              sites.y(site),
              distancesFrom(problem, site).min().orElseThrow() / problem.medianDistance()));
    }
    if (strays.length > SHOWN) {
      notices.add((strays.length - SHOWN) + " more sites lie as far from all others.");
    }
  }

  private static DoubleStream distancesFrom(Problem problem, int site) {
    return IntStream.range(0, problem.siteCount())
        .filter(other -> other != site)
        .mapToDouble(other -> problem.distance(site, other));
  }

  /** Each site whose series repeats an earlier site's, with that one. */
  private static List<String> twins(Problem problem) {
    Map<Long, Integer> firstByHash = new HashMap<>();
    List<String> twins = new ArrayList<>();
    for (int s = 0; s < problem.siteCount(); s++) {
      long hash = 0;
      for (int t = 0; t < problem.timeCount(); t++) {
        hash = 31 * Long.rotateLeft(hash, 17) + Double.doubleToLongBits(problem.response(t, s));
      }
      Integer first = firstByHash.putIfAbsent(hash, s);
      if (first != null && repeats(problem, s, first)) {
        twins.add(pair(problem.sites(), first, s));
      }
    }
    return twins;
  }

  private static boolean repeats(Problem problem, int site, int other) {
    int equal = 0;
    for (int t = 0; t < problem.timeCount(); t++) {
      if (Double.compare(problem.response(t, site), problem.response(t, other)) != 0) {
        return false;
      }
      equal += problem.isObserved(t, site) ? 1 : 0;
    }
    return equal >= TELLING;
  }

  private static boolean isFlat(Problem problem, int site) {
    double previous = Double.NaN;
    int count = 0;
    for (int t = 0; t < problem.timeCount(); t++) {
      if (problem.isObserved(t, site)) {
        if (count++ > 0 && problem.response(t, site) != previous) {
          return false;
        }
        previous = problem.response(t, site);
      }
    }
    return count >= TELLING;
  }

  private static String pair(Sites sites, int first, int second) {
    return "'" + sites.names().get(first) + "' and '" + sites.names().get(second) + "'";
  }

  private static String some(List<String> items) {
    int shown = Math.min(items.size(), SHOWN);
    return String.join("; ", items.subList(0, shown))
        + (items.size() > shown ? " (and " + (items.size() - shown) + " more)" : "");
  }
}
