package org.dynglg.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;

/** Names the sites whose position or series stops a fit, or may be a mistake. */
final class SiteChecks {
  /** Fewer responses than this can be equal by chance. */
  private static final int TELLING = 20;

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
    for (int i = 0; !pairs.isEmpty() && i < sites.size(); i++) {
      for (int j = 0; j < i; j++) {
        coincident += sites.distance(i, sites, j) == 0 ? 1 : 0;
      }
    }
    if (4 * coincident > (long) sites.size() * (sites.size() - 1)) {
      throw new InputException(
          "Most sites share coordinates: %s. Check the columns that give them."
              .formatted(some(pairs)));
    }
  }

  private static List<String> sharedPositions(Sites sites) {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i < sites.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (sites.distance(i, sites, j) == 0) {
          pairs.add(pair(sites, j, i));
          break;
        }
      }
    }
    return pairs;
  }

  static void notice(Problem problem, List<String> notices) {
    Sites sites = problem.sites();
    List<String> shared = sharedPositions(sites);
    if (!shared.isEmpty()) {
      notices.add(
          "Sites " + some(shared) + " share coordinates. The nugget carries their differences.");
    }
    List<String> twins = new ArrayList<>();
    List<String> flat = new ArrayList<>();
    for (int i = 0; i < sites.size(); i++) {
      double nearest = Double.POSITIVE_INFINITY;
      for (int j = 0; j < sites.size(); j++) {
        nearest = j == i ? nearest : Math.min(nearest, problem.distance(i, j));
        if (j < i && repeats(problem, i, j)) {
          twins.add(pair(sites, j, i));
        }
      }
      if (sites.size() >= 8 && nearest > 5 * problem.medianDistance()) {
        notices.add(
            String.format(
                Locale.ROOT,
                "Site '%s', at (%s, %s), is %.0f times the median distance from its nearest"
                    + " neighbour. Check its coordinates.",
                sites.names().get(i),
                sites.x(i),
                sites.y(i),
                nearest / problem.medianDistance()));
      }
      if (isFlat(problem, i)) {
        flat.add("'" + sites.names().get(i) + "'");
      }
    }
    if (!twins.isEmpty()) {
      notices.add("Sites " + some(twins) + " have identical responses. Is one a copy?");
    }
    if (!flat.isEmpty()) {
      notices.add("The response never changes at " + some(flat) + ". Is a sensor stuck?");
    }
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
    int shown = Math.min(items.size(), 6);
    return String.join("; ", items.subList(0, shown))
        + (items.size() > shown ? " (and " + (items.size() - shown) + " more)" : "");
  }
}
