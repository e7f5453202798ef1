package org.dynglg.prediction;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.problem.Covariates;
import org.dynglg.problem.Problem;

/** Finds a covariate's value, in the user's units: in the request, or else in the fitted data. */
final class CovariateLookup {
  /** A site that moves by less than this share of the median distance has only been rounded. */
  private static final double SAME_POSITION = 1e-6;

  private final Problem problem;
  private final Panel panel;
  private final Request request;

  /** For each requested site its place in the panel, and the reverse; -1 for none. */
  private final int[] inPanel;

  private final int[] inRequest;

  /** The covariates that are constant over time at every site, with each panel site's value. */
  private final Map<String, double[]> constants = new HashMap<>();

  CovariateLookup(Problem problem, Request request) {
    this.problem = problem;
    this.request = request;
    panel = problem.panel();
    Sites sites = request.sites();
    inPanel = sites.names().stream().mapToInt(panel.sites()::indexOf).toArray();
    inRequest = panel.sites().names().stream().mapToInt(sites::indexOf).toArray();
    for (int s = 0; s < sites.size(); s++) {
      double moved = sites.distance(s, panel.sites(), Math.max(0, inPanel[s]));
      if (inPanel[s] >= 0 && moved > SAME_POSITION * problem.medianDistance()) {
        throw new InputException(
            "Site '%s' is at (%s, %s) in the fitted data. Give a new place a new name."
                .formatted(
                    sites.names().get(s),
                    panel.sites().x(inPanel[s]),
                    panel.sites().y(inPanel[s])));
      }
    }
    var model = problem.model();
    for (List<String> names : List.of(model.mean(), model.spaceVariance(), model.timeVariance())) {
      names.forEach(this::noteIfConstant);
    }
  }

  private void noteIfConstant(String name) {
    double[] values = new double[panel.sites().size()];
    Arrays.fill(values, Double.NaN);
    for (int t = 0; t < panel.times(); t++) {
      for (int s = 0; s < values.length; s++) {
        double value = panel.covariate(name, t, s);
        if (Double.isNaN(values[s])) {
          values[s] = value;
        } else if (!Double.isNaN(value) && value != values[s]) {
          return;
        }
      }
    }
    constants.put(name, values);
  }

  /** The value for F at a cell, or NaN. */
  double atCell(String name, int time, int site) {
    double given = request.covariate(name, time, site);
    return Double.isNaN(given) ? fitted(name, time, inPanel[site]) : given;
  }

  private double fitted(String name, int time, int panelSite) {
    if (panelSite < 0) {
      return Double.NaN;
    }
    double[] constant = constants.get(name);
    if (constant != null) {
      return constant[panelSite];
    }
    return time < panel.times() ? panel.covariate(name, time, panelSite) : Double.NaN;
  }

  /** The value for F1: the mean over the fitted times, or else over the wanted ones; or NaN. */
  double atSite(String name, int site, int[] times) {
    double known = inPanel[site] < 0 ? Double.NaN : Covariates.siteMean(panel, name, inPanel[site]);
    if (!Double.isNaN(known) && !constants.containsKey(name)) {
      return known;
    }
    double given = mean(Arrays.stream(times).mapToDouble(t -> atCell(name, t, site)).toArray());
    return Double.isNaN(given) ? known : given;
  }

  /** The values at a future time at those training sites that have one. */
  double[] atTrainingSites(String name, int time) {
    return IntStream.range(0, problem.siteCount())
        .map(problem::panelSite)
        .mapToDouble(
            s -> inRequest[s] < 0 ? fitted(name, time, s) : atCell(name, time, inRequest[s]))
        .filter(value -> !Double.isNaN(value))
        .toArray();
  }

  /** The mean at a time over the requested sites that have a value, or NaN. */
  double overRequest(String name, int time) {
    return mean(
        IntStream.range(0, inPanel.length).mapToDouble(s -> atCell(name, time, s)).toArray());
  }

  /** The mean of the values that are not NaN, or NaN. */
  static double mean(double[] values) {
    return Arrays.stream(values).filter(v -> !Double.isNaN(v)).average().orElse(Double.NaN);
  }
}
