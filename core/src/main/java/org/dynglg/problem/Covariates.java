package org.dynglg.problem;

import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;

/** Turns a panel's covariates into the columns of F, F1 and F2, in the user's units. */
public final class Covariates {
  private Covariates() {}

  /** A column of F as {@code [time * sites + site]}; NaN where the response is missing. */
  static double[] atObservedCells(Panel panel, String name, int[] sites) {
    double[] column = new double[panel.times() * sites.length];
    for (int t = 0; t < panel.times(); t++) {
      for (int s = 0; s < sites.length; s++) {
        boolean observed = !Double.isNaN(panel.response(t, sites[s]));
        double value = panel.covariate(name, t, sites[s]);
        if (observed && Double.isNaN(value)) {
          throw new InputException(
              ("Covariate '%s' is missing at site '%s', time %s, where the response is not."
                      + " Fill it in, or make that response missing too.")
                  .formatted(name, panel.sites().names().get(sites[s]), panel.timeLabels().get(t)));
        }
        column[t * sites.length + s] = observed ? value : Double.NaN;
      }
    }
    return column;
  }

  /** A site's value for F1: the mean over the times that have one, or NaN if none has. */
  public static double siteMean(Panel panel, String name, int site) {
    double sum = 0;
    int count = 0;
    for (int t = 0; t < panel.times(); t++) {
      double value = panel.covariate(name, t, site);
      if (!Double.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    return sum / count;
  }

  /** A time's value for F2: the mean over those of the sites that have one, or NaN if none has. */
  public static double timeMean(Panel panel, String name, int time, int[] sites) {
    double sum = 0;
    int count = 0;
    for (int site : sites) {
      double value = panel.covariate(name, time, site);
      if (!Double.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    return sum / count;
  }

  /** A column of F1. */
  static double[] overSites(Panel panel, String name, int[] sites) {
    double[] column = new double[sites.length];
    for (int s = 0; s < sites.length; s++) {
      column[s] = siteMean(panel, name, sites[s]);
      if (Double.isNaN(column[s])) {
        throw new InputException(
            "Covariate '%s' has no value at site '%s'. Fill it in, or leave the site out."
                .formatted(name, panel.sites().names().get(sites[s])));
      }
    }
    return column;
  }

  /** A column of F2. Times with no value lie on a line between their neighbours; ends are flat. */
  static double[] overTimes(Panel panel, String name, int[] sites, List<String> notices) {
    double[] column = new double[panel.times()];
    int last = -1;
    int absent = 0;
    for (int t = 0; t < column.length; t++) {
      column[t] = timeMean(panel, name, t, sites);
      if (Double.isNaN(column[t])) {
        absent++;
        column[t] = last < 0 ? Double.NaN : column[last];
        continue;
      }
      for (int gap = last + 1; gap < t; gap++) {
        double start = last < 0 ? column[t] : column[last];
        column[gap] = start + (column[t] - start) * (gap - last) / (t - last);
      }
      last = t;
    }
    if (last < 0) {
      throw new InputException(
          "Covariate '" + name + "' has no value at any fitted site. Leave it out.");
    }
    if (absent > 0) {
      notices.add(
          "Covariate '%s' has no value at %d of %d times; the variance model interpolates it there."
              .formatted(name, absent, column.length));
    }
    return column;
  }
}
