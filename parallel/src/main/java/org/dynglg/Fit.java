package org.dynglg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.dynglg.check.PredictiveCheck;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.diagnostics.Summary;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.model.FitCheck;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.parallel.Seconds;
import org.dynglg.parameter.Variables;
import org.dynglg.prediction.Moments;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.ChainReport;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * A fitted model: its posterior draws, their summaries, and whether to trust them. Immutable.
 *
 * <p>Variables are named as in {@code phi} and {@code theta[12,1]}, with indices from 1, and are in
 * the data's units.
 */
public final class Fit {
  /** A range this many times the network's width is one that the data cannot have measured. */
  private static final double FAR_RANGE = 3;

  private final Problem problem;
  private final RunSettings settings;
  private final Variables layout;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Draws draws;
  private final List<ChainReport> reports;
  private final Seconds seconds;
  private final Supplier<List<Summary>> summarise;
  // Apart from the lock of the summaries, which can then be read while the check is made.
  private final Object checkLock = new Object();
  private @Nullable List<Summary> summaries;
  private @Nullable PredictiveCheck predictiveCheck;

  /** Joins the parts of a fit. {@code summarise} is called once, when it is first needed. */
  @Internal
  public Fit(
      Problem problem,
      RunSettings settings,
      Draws draws,
      List<ChainReport> reports,
      Seconds seconds,
      Supplier<List<Summary>> summarise) {
    this.problem = problem;
    this.settings = settings;
    this.draws = draws;
    this.reports = reports;
    this.seconds = seconds;
    this.summarise = summarise;
    layout = new Variables(problem);
    for (int column = 0; column < layout.count(); column++) {
      columns.put(layout.name(column), column);
    }
  }

  /** The model that was fitted. */
  public Model model() {
    return problem.model();
  }

  /** The settings that repeat this fit, its seed included. */
  public RunSettings settings() {
    return settings;
  }

  /** The seed, whether given or drawn. */
  public long seed() {
    return settings.seed().orElseThrow();
  }

  /** The number of draws in each chain. */
  public int drawsPerChain() {
    return draws.length();
  }

  /** The fitted sites, in the order of the index of {@code lambda1} and {@code site_factor}. */
  public List<String> sites() {
    return problem.sites().names();
  }

  /** The variables' names. A {@link Verdict} refers to variables by their position here. */
  public List<String> variables() {
    return List.copyOf(columns.keySet());
  }

  /** The site, time or covariate that a variable belongs to, or a scalar's meaning. */
  public String label(String variable) {
    return layout.label(column(variable));
  }

  /** A copy of a variable's draws, as {@code [chain][draw]}. */
  public double[][] draws(String variable) {
    int column = column(variable);
    return draws.columns(column, column + 1)[0];
  }

  /** A variable's mean, quantiles and diagnostics. */
  public Summary summary(String variable) {
    return summaries().get(column(variable));
  }

  /** The summaries of all {@link #variables}, in that order. */
  public synchronized List<Summary> summaries() {
    if (summaries == null) {
      summaries = summarise.get();
    }
    return summaries;
  }

  /** Whether every variable meets the target. */
  public boolean converged() {
    return verdict().converged();
  }

  /** How far the chains have converged, and which variables hold them back. */
  public Verdict verdict() {
    return Verdict.ofSummaries(summaries(), settings.targetEss());
  }

  /**
   * Whether the model suits the data: that its mean follows them, and that no site levels, memory
   * or cycle are left over. Data from the model itself fail any of these under 3% of the time. The
   * list is empty in the rare case that the fitted covariance is singular.
   */
  public List<FitCheck> checks() {
    return predictiveCheck().verdict();
  }

  /** The evidence behind {@link #checks}. */
  @Internal
  public PredictiveCheck predictiveCheck() {
    return predictiveCheck(Blocks.SERIAL);
  }

  /** The same, made on these threads if it is not yet known. */
  @Internal
  public PredictiveCheck predictiveCheck(Blocks blocks) {
    synchronized (checkLock) {
      if (predictiveCheck == null) {
        predictiveCheck = PredictiveCheck.of(problem, draws, seed(), blocks);
      }
      return predictiveCheck;
    }
  }

  /**
   * The number of Hamiltonian trajectories after warm-up, over all chains, that diverged: their
   * energy error grew too large, or their density could not be computed. Each was rejected. As in
   * Stan, they mark a region where the steps are too long for the posterior's curvature, which the
   * chains may visit too rarely. The paper's sampler has no trajectories, so its count is 0. The
   * count is absent if release 0.1.0, which kept none, made any of the draws.
   */
  public OptionalLong divergences() {
    boolean counted =
        settings.sampler() == Sampler.PAPER
            || reports.stream().allMatch(report -> report.trajectories() >= draws.length());
    return counted
        ? OptionalLong.of(reports.stream().mapToLong(ChainReport::divergences).sum())
        : OptionalLong.empty();
  }

  /** Predicts from this fit and scores it, by default with its seed and threads. */
  public Predictor predictor() {
    return new Predictor(this);
  }

  /**
   * Draws, as {@code [chain][draw]}, of the paper's variance σ² exp(ν1 + ν2 - F1'β - F2'η) at a
   * fitted time, from 0, and site. Like {@link #correlation} and {@link #kurtosis}, it integrates
   * λ1 and λ2 out, leaves the nugget out, and is on the scale of the transformed response. With
   * site levels or memory all three describe the innovations e_t: what is new at a time, without
   * the levels and without what persists from the time before.
   */
  public double[][] variance(int time, String site) {
    int index = problem.sites().indexOf(site);
    if (index < 0 || time < 0 || time >= problem.timeCount()) {
      throw new InputException(
          "The fit has no site '%s' at time %s. Use one of sites(), and a time from 0 to %s."
              .formatted(site, time, problem.timeCount() - 1));
    }
    double spread = problem.responseScale().spread();
    return derived(x -> spread * spread * Moments.variance(problem, x, time, index));
  }

  /** Draws of the paper's correlation c(d) exp(ν1 (exp(-d/γ) - 1) / 4) at a distance d. */
  public double[][] correlation(double distance) {
    if (!(distance >= 0 && Double.isFinite(distance))) {
      throw new InputException("A distance must be 0 or more, not " + distance + ".");
    }
    return derived(x -> Moments.correlation(model(), x, distance));
  }

  /** Draws of the paper's kurtosis 3 exp(ν1 + ν2); in ST and STDyn, Student's, maybe infinite. */
  public double[][] kurtosis() {
    return derived(x -> Moments.kurtosis(model(), x));
  }

  private double[][] derived(ToDoubleFunction<Parameters> function) {
    double[][] values = new double[draws.chains()][draws.length()];
    double[] row = new double[layout.width()];
    Parameters x = new Parameters(problem);
    for (int chain = 0; chain < values.length; chain++) {
      for (int draw = 0; draw < draws.length(); draw++) {
        draws.row(chain, draw, row);
        layout.read(row, x);
        values[chain][draw] = function.applyAsDouble(x);
      }
    }
    return values;
  }

  /** What to know about how the data were used, and whether the model suits them. */
  public List<String> notices() {
    List<String> notices = new ArrayList<>(problem.notices());
    notices.addAll(findings());
    return List.copyOf(notices);
  }

  /** Those of the {@link #notices} that come from the posterior. */
  @Internal
  public List<String> findings() {
    double[] phi = Arrays.stream(draws("phi")).flatMapToDouble(Arrays::stream).sorted().toArray();
    double ratio = phi[phi.length / 2] / problem.width();
    if (!(ratio > FAR_RANGE)) {
      return List.of();
    }
    String finding =
        String.format(
            Locale.ROOT,
            "The range phi is %.0f times the network's width, so the spatial process is taking up"
                + " a swing that all sites share.",
            ratio);
    if (!model().hasSiteLevels()
        && checks().stream().anyMatch(c -> c.name().equals("site_levels") && !c.passed())) {
      return List.of(finding + " That is how the model imitates site levels: try --site-levels.");
    }
    return List.of(
        problem.meanDynamics().isLearned()
            ? finding + " A covariate of the mean that explains the swing may help."
            : finding + " Try --discount auto, which lets the mean follow it.");
  }

  private int column(String variable) {
    Integer column = columns.get(variable.replace(" ", ""));
    if (column == null) {
      throw new InputException(
          "Model %s has no variable '%s' here. Use one from variables(), such as phi or theta[1,1]."
              .formatted(model().name(), variable));
    }
    return column;
  }

  /** The model joined to its data. */
  @Internal
  public Problem problem() {
    return problem;
  }

  /** The layout of a row of {@link #allDraws}. */
  @Internal
  public Variables layout() {
    return layout;
  }

  /** The posterior mean of each variable, as a point of the scaled problem. */
  @Internal
  public Parameters posteriorMean() {
    double[] row = new double[layout.width()];
    List<Summary> all = summaries();
    for (int v = 0; v < all.size(); v++) {
      row[v] = all.get(v).mean();
    }
    Parameters x = new Parameters(problem);
    layout.read(row, x);
    return x;
  }

  /** The draws of all variables. */
  @Internal
  public Draws allDraws() {
    return draws;
  }

  /** Each chain's account of its sampling. */
  @Internal
  public List<ChainReport> reports() {
    return reports;
  }

  /** The wall time of each phase. */
  @Internal
  public Seconds seconds() {
    return seconds;
  }
}
