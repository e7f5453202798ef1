package org.dynglg.parameter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dynglg.model.Correlation;
import org.dynglg.model.Model;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * The layout of a draw: the reported variables in the user's units, then the log posterior.
 *
 * <p>Scalars come first. Arrays have their first index fastest, as in Stan. The order is part of
 * the run folder's format.
 */
public final class Variables {
  private final Problem problem;
  private final List<String> names = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private final Map<String, Integer> starts = new HashMap<>();

  /** The layout for a problem. */
  public Variables(Problem problem) {
    this.problem = problem;
    Model model = problem.model();
    Mixing space = model.variant().space();
    Mixing time = model.variant().time();
    scalar("sigma2", "variance of the spatial process", true);
    scalar("tau2", "nugget variance", model.hasNugget());
    scalar("phi", "correlation range", true);
    scalar("alpha", "correlation shape", model.correlation() == Correlation.CAUCHY);
    scalar("nu1", spreadLabel(space, "sites"), space != Mixing.NONE);
    scalar("gamma", "range of the site variances", space == Mixing.LOG_GAUSSIAN);
    scalar("nu2", spreadLabel(time, "times"), time != Mixing.NONE);
    scalar("delta1", "discount factor of the mean", problem.meanDynamics().isLearned());
    scalar("scale2", "typical variance", true);
    List<String> sites = space == Mixing.LOG_GAUSSIAN ? problem.sites().names() : List.of();
    List<String> times = time == Mixing.NONE ? List.of() : problem.panel().timeLabels();
    vector("beta", model.spaceVariance());
    vector("lambda1", space == Mixing.GAMMA ? List.of("all sites") : sites);
    vector("lambda2", times);
    vector("site_factor", sites);
    vector("time_factor", times);
    states("theta", problem.meanSize(), model.mean());
    states("eta", problem.timeSize(), model.timeVariance());
  }

  private static String spreadLabel(Mixing law, String over) {
    return law == Mixing.GAMMA ? "degrees of freedom" : "spread of the variance over " + over;
  }

  private void add(String family, String index, String label) {
    starts.putIfAbsent(family, names.size());
    names.add(family + index);
    labels.add(label);
  }

  private void scalar(String name, String label, boolean present) {
    if (present) {
      add(name, "", label);
    }
  }

  private void vector(String family, List<String> elements) {
    for (int i = 0; i < elements.size(); i++) {
      add(family, "[" + (i + 1) + "]", elements.get(i));
    }
  }

  private void states(String family, int size, List<String> covariates) {
    List<String> times = problem.panel().timeLabels();
    for (int k = 0; k < size; k++) {
      String covariate = k == 0 ? "intercept" : covariates.get(k - 1);
      for (int t = 0; t < times.size(); t++) {
        add(family, "[" + (t + 1) + "," + (k + 1) + "]", covariate + " " + times.get(t));
      }
    }
  }

  /** The number of variables. The log posterior is in the column of this index. */
  public int count() {
    return names.size();
  }

  /** The length of a row: the variables and the log posterior. */
  public int width() {
    return names.size() + 1;
  }

  /** A variable's name, such as {@code theta[3,1]}. */
  public String name(int column) {
    return names.get(column);
  }

  /** The site, time or covariate that a variable belongs to, or a scalar's meaning. */
  public String label(int column) {
    return labels.get(column);
  }

  /** The first column of a scalar or array, such as {@code theta}; -1 if the model lacks it. */
  public int start(String family) {
    return starts.getOrDefault(family, -1);
  }

  /** Writes a draw in the user's units. */
  public void write(Parameters x, double logPosterior, double[] row) {
    double spread = problem.responseScale().spread();
    double uMean = mean(x.u);
    double vMean = mean(x.v);
    put(row, "sigma2", x.sigma2 * spread * spread);
    put(row, "tau2", x.tau2 * spread * spread);
    put(row, "phi", x.phi);
    put(row, "alpha", x.alpha);
    put(row, "nu1", x.nu1);
    put(row, "gamma", x.gamma);
    put(row, "nu2", x.nu2);
    put(row, "delta1", x.delta1);
    put(row, "scale2", x.sigma2 * Math.exp(-uMean - vMean) * spread * spread);
    for (int k = 0; k < x.beta.length; k++) {
      row[start("beta") + k] = x.beta[k] / problem.spaceScale(k).spread();
    }
    if (problem.model().variant().space() == Mixing.GAMMA) {
      put(row, "lambda1", Math.exp(x.u[0]));
    }
    writeFactors(x.u, uMean, start("lambda1"), start("site_factor"), row);
    writeFactors(x.v, vMean, start("lambda2"), start("time_factor"), row);
    int times = x.v.length;
    for (int k = 0, at = start("theta"); k < problem.meanSize(); k++) {
      double origin = k == 0 ? problem.responseScale().centre() : 0;
      double unit = thetaUnit(k);
      writeStates(x.theta, k, origin, unit, row, at + k * times);
    }
    for (int k = 0, at = start("eta"); k < problem.timeSize(); k++) {
      writeStates(x.eta, k, 0, etaUnit(k), row, at + k * times);
    }
    row[count()] = logPosterior;
  }

  /** Takes a row back to the scaled problem: the inverse of {@link #write}, up to rounding. */
  public void read(double[] row, Parameters x) {
    double spread = problem.responseScale().spread();
    x.sigma2 = row[start("sigma2")] / (spread * spread);
    x.tau2 = get(row, "tau2", 0) / (spread * spread);
    x.phi = row[start("phi")];
    x.alpha = get(row, "alpha", x.alpha);
    x.nu1 = get(row, "nu1", 0);
    x.gamma = get(row, "gamma", x.gamma);
    x.nu2 = get(row, "nu2", 0);
    x.delta1 = get(row, "delta1", problem.meanDynamics().discount());
    for (int k = 0; k < x.beta.length; k++) {
      x.beta[k] = row[start("beta") + k] * problem.spaceScale(k).spread();
    }
    readLogs(row, start("lambda1"), problem.model().variant().space() == Mixing.GAMMA ? 0 : 1, x.u);
    readLogs(row, start("lambda2"), 1, x.v);
    int times = x.v.length;
    for (int k = 0, at = start("theta"); k < problem.meanSize(); k++) {
      double origin = k == 0 ? problem.responseScale().centre() : 0;
      double unit = thetaUnit(k);
      readStates(row, at + k * times, origin, unit, x.theta, k);
    }
    for (int k = 0, at = start("eta"); k < problem.timeSize(); k++) {
      readStates(row, at + k * times, 0, etaUnit(k), x.eta, k);
    }
  }

  private static void readLogs(double[] row, int at, int stride, double[] logs) {
    for (int i = 0; at >= 0 && i < logs.length; i++) {
      logs[i] = Math.log(row[at + stride * i]);
    }
  }

  private static void readStates(
      double[] row, int at, double origin, double unit, double[][] states, int k) {
    for (int t = 0; t < states.length; t++) {
      states[t][k] = (row[at + t] - origin) / unit;
    }
  }

  private static void writeStates(
      double[][] states, int k, double origin, double unit, double[] row, int at) {
    for (int t = 0; t < states.length; t++) {
      row[at + t] = origin + unit * states[t][k];
    }
  }

  private double thetaUnit(int k) {
    return problem.responseScale().spread() / (k == 0 ? 1 : problem.meanScale(k - 1).spread());
  }

  private double etaUnit(int k) {
    return k == 0 ? 1 : 1 / problem.timeScale(k - 1).spread();
  }

  private static void writeFactors(
      double[] logs, double mean, int lambda, int factor, double[] row) {
    double level = Math.exp(mean);
    for (int i = 0; factor >= 0 && i < logs.length; i++) {
      row[lambda + i] = Math.exp(logs[i]);
      row[factor + i] = Math.sqrt(level / row[lambda + i]);
    }
  }

  private void put(double[] row, String name, double value) {
    if (start(name) >= 0) {
      row[start(name)] = value;
    }
  }

  private double get(double[] row, String name, double otherwise) {
    return start(name) >= 0 ? row[start(name)] : otherwise;
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }
}
