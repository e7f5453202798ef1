package org.dynglg.report.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dynglg.diagnostics.Summary;

/** Variables in order of how far they are from the target, the worst first. */
final class WorstFirst {
  private static final int FEWEST_PICKED = 6;

  private final List<String> names;
  private final List<Integer> order = new ArrayList<>();

  WorstFirst(List<String> names, List<Summary> summaries, double targetEss) {
    this.names = names;
    double[] shortfalls = new double[names.size()];
    for (int v = 0; v < shortfalls.length; v++) {
      shortfalls[v] = summaries.get(v).convergence().shortfall(targetEss);
      order.add(v);
    }
    order.sort(Comparator.comparingDouble(v -> -shortfalls[v]));
  }

  List<Integer> worst(int most) {
    return order.subList(0, Math.min(most, order.size()));
  }

  /** The scalars and the worst element of each array, since an array's elements behave alike. */
  List<Integer> worstOfEachKind(int most) {
    if (order.size() <= most) {
      return order;
    }
    Set<String> kinds = new HashSet<>();
    Set<Integer> picked = new HashSet<>();
    for (int v : order) {
      String name = names.get(v);
      int bracket = name.indexOf('[');
      if (picked.size() < most && kinds.add(bracket > 0 ? name.substring(0, bracket) : name)) {
        picked.add(v);
      }
    }
    for (int i = 0; picked.size() < Math.min(most, FEWEST_PICKED); i++) {
      picked.add(order.get(i));
    }
    List<Integer> ranked = new ArrayList<>(order);
    ranked.retainAll(picked);
    return ranked;
  }
}
