package org.dynglg.data;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A response and its covariates at fixed sites and equally spaced times. Immutable.
 *
 * <p>Arrays are indexed {@code [time][site]}, from 0, and NaN is a missing value. A site with no
 * response at all is not fitted, but can be predicted.
 */
public final class Panel {
  private final Sites sites;
  private final List<String> timeLabels;
  private final double[][] response;
  // Rows are never written after construction, so panels and times share them freely.
  private final Map<String, double[][]> covariates;

  private Panel(
      Sites sites,
      List<String> timeLabels,
      double[][] response,
      Map<String, double[][]> covariates) {
    this.sites = sites;
    this.timeLabels = timeLabels;
    this.response = response;
    this.covariates = covariates;
  }

  /** A panel with no covariates, whose times are labelled 1, 2 and so on. */
  public static Panel of(Sites sites, double[][] response) {
    return new Panel(
        sites,
        IntStream.rangeClosed(1, response.length).mapToObj(Integer::toString).toList(),
        copy("The response", response, sites),
        Map.of());
  }

  /** A panel of places and times to predict: every response is missing. */
  public static Panel unobserved(Sites sites, int times) {
    double[] row = new double[sites.size()];
    Arrays.fill(row, Double.NaN);
    return of(sites, repeat(row, times));
  }

  /** Adds or replaces a covariate that varies over times and sites. */
  public Panel withCovariate(String name, double[][] values) {
    String what = "Covariate '" + name + "'";
    requireTimes(what, values.length);
    Map<String, double[][]> all = new LinkedHashMap<>(covariates);
    all.put(name, copy(what, values, sites));
    return new Panel(sites, timeLabels, response, all);
  }

  /** Adds or replaces a covariate with one value for each site, such as altitude. */
  public Panel withSiteCovariate(String name, double[] values) {
    return withCovariate(name, repeat(values, times()));
  }

  /** Names the times, for summaries and messages. */
  public Panel withTimeLabels(List<String> labels) {
    requireTimes("The list of labels", labels.size());
    return new Panel(sites, List.copyOf(labels), response, covariates);
  }

  /** Holds sites out: they keep their coordinates and covariates, and lose their responses. */
  public Panel withoutResponsesAt(Collection<String> siteNames) {
    double[][] kept = Arrays.stream(response).map(double[]::clone).toArray(double[][]::new);
    for (String name : siteNames) {
      int site = sites.indexOf(name);
      if (site < 0) {
        throw new InputException(
            "There is no site '" + name + "' to hold out. Use a name from the data.");
      }
      for (double[] row : kept) {
        row[site] = Double.NaN;
      }
    }
    return new Panel(sites, timeLabels, kept, covariates);
  }

  /** The times from {@code from} up to, but not including, {@code to}. */
  public Panel timeRange(int from, int to) {
    if (from < 0 || to > times() || from > to) {
      throw new InputException(
          "The time range %d to %d must lie within 0 to %d.".formatted(from, to, times()));
    }
    Map<String, double[][]> cut = new LinkedHashMap<>();
    covariates.forEach((name, values) -> cut.put(name, Arrays.copyOfRange(values, from, to)));
    return new Panel(
        sites, timeLabels.subList(from, to), Arrays.copyOfRange(response, from, to), cut);
  }

  /** The sites. */
  public Sites sites() {
    return sites;
  }

  /** The number of times. */
  public int times() {
    return response.length;
  }

  /** The name of each time. */
  public List<String> timeLabels() {
    return timeLabels;
  }

  /** One response, or NaN. */
  public double response(int time, int site) {
    return response[time][site];
  }

  /** The covariates' names, in the order added. */
  public List<String> covariateNames() {
    return List.copyOf(covariates.keySet());
  }

  /** One value of a covariate, or NaN. */
  public double covariate(String name, int time, int site) {
    double[][] values = covariates.get(name);
    if (values == null) {
      throw new InputException(
          "There is no covariate '%s'. Add it to the data, or use one of %s."
              .formatted(name, covariates.keySet()));
    }
    return values[time][site];
  }

  private void requireTimes(String what, int count) {
    if (count != times()) {
      throw new InputException(
          "%s has %d times, but the response has %d. Give one for every time."
              .formatted(what, count, times()));
    }
  }

  private static double[][] repeat(double[] row, int times) {
    double[][] rows = new double[times][];
    Arrays.fill(rows, row);
    return rows;
  }

  private static double[][] copy(String what, double[][] values, Sites sites) {
    double[][] copy = new double[values.length][];
    for (int t = 0; t < values.length; t++) {
      if (t > 0 && Arrays.equals(values[t], values[t - 1])) {
        copy[t] = copy[t - 1];
        continue;
      }
      if (values[t].length != sites.size()) {
        throw new InputException(
            "%s has %d values at time %d, but there are %d sites. Index it as [time][site]."
                .formatted(what, values[t].length, t + 1, sites.size()));
      }
      copy[t] = values[t].clone();
      for (int s = 0; s < sites.size(); s++) {
        if (Double.isInfinite(copy[t][s])) {
          throw new InputException(
              "%s is infinite at site '%s', time %d. Use NaN for a missing value."
                  .formatted(what, sites.names().get(s), t + 1));
        }
      }
    }
    return copy;
  }
}
