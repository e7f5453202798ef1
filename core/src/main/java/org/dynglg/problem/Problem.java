package org.dynglg.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Cycles;
import org.dynglg.model.Model;
import org.dynglg.model.Variant.Mixing;
import org.jspecify.annotations.Nullable;

/**
 * A model joined to its data: the n training sites sorted by name, the J times, and the response
 * and covariates scaled to mean 0 and variance 1. Immutable, and shared by all chains.
 */
public final class Problem {
  /** With neighbours, the median distance is among at most this many sites, evenly taken. */
  private static final int MEDIAN_SITES = 1_500;

  private final Panel panel;
  private final Model model;
  private final int[] panelSites;
  private final Sites sites;
  private final int n;
  private final @Nullable Approximation approximation;
  private final Imputation imputation;

  /** Between all the sites, in a problem that is fitted exactly. */
  private final double[] distances;

  private final boolean[] repeatsPosition;
  private final double medianDistance;
  private final Scale responseScale;
  private final double[] response;

  /** A covariate has a value for each cell, and a wave one for each time. */
  private final Columns mean = new Columns();

  private final List<Cycles.Wave> waves;
  private final Columns space = new Columns();
  private final Columns time = new Columns();
  private final Knots knots;
  private final Priors priors;
  private final Dynamics meanDynamics;
  private final Dynamics varianceDynamics;
  private final List<String> notices = new ArrayList<>();

  /** Scaled covariates, with the scales that took them there. */
  private static final class Columns {
    final List<double[]> values = new ArrayList<>();
    final List<Scale> scales = new ArrayList<>();

    void add(String what, double[] column) {
      Scale scale = Checks.scale(what, column);
      scales.add(scale);
      values.add(scale.apply(column));
    }
  }

  private Problem(Panel panel, Model model) {
    this.panel = panel;
    this.model = model;
    panelSites = fittedSites(panel);
    Checks.beforeScaling(panel, model, panelSites);
    sites = panel.sites().select(panelSites);
    n = sites.size();
    int neighbours = model.neighbours(n);
    approximation = neighbours == Model.EXACT ? null : Approximation.of(sites, neighbours);
    distances = new double[approximation == null ? n * n : 0];
    Arrays.setAll(distances, i -> sites.distance(i / n, sites, i % n));
    repeatsPosition = new boolean[n];
    int[] first = sites.firstAtPosition();
    IntStream.range(0, n).forEach(s -> repeatsPosition[s] = first[s] != s);
    medianDistance = measureDistances();

    double[] modelled = new double[panel.times() * n];
    Arrays.setAll(modelled, i -> model.transform().apply(panel.response(i / n, panelSites[i % n])));
    responseScale =
        Double.isNaN(model.responseScale())
            ? Checks.scale("The response", modelled)
            : new Scale(model.responseCentre(), model.responseScale());
    response = responseScale.apply(modelled);
    for (String name : model.mean()) {
      mean.add("Covariate '" + name + "'", Covariates.atObservedCells(panel, name, panelSites));
    }
    waves = new Cycles(model.seasons()).waves();
    for (Cycles.Wave wave : waves) {
      Scale scale = new Scale(0, wave.spread());
      mean.scales.add(scale);
      mean.values.add(
          scale.apply(IntStream.range(0, panel.times()).mapToDouble(wave::at).toArray()));
    }
    for (String name : model.spaceVariance()) {
      space.add(
          "Over the sites, covariate '" + name + "'",
          Covariates.overSites(panel, name, panelSites));
    }
    for (String name : model.timeVariance()) {
      time.add(
          "Over the times, covariate '" + name + "'",
          Covariates.overTimes(panel, name, panelSites, notices));
    }
    knots = Knots.of(panel.times(), model.hasSiteLevels());
    priors = Priors.of(model, responseScale, medianDistance);
    meanDynamics =
        Dynamics.of("mean", model.meanEvolution(), meanSize(), priors.theta0(), model.filter());
    varianceDynamics =
        Dynamics.of(
            "variance", model.varianceEvolution(), timeSize(), priors.eta0(), model.filter());
    imputation = new Imputation(this);
  }

  /** Joins, checks and scales; throws {@link InputException} if the two cannot be fitted. */
  public static Problem of(Panel panel, Model model) {
    Problem problem = new Problem(panel, model);
    Checks.afterScaling(problem, problem.notices);
    return problem;
  }

  private static int[] fittedSites(Panel panel) {
    return IntStream.range(0, panel.sites().size())
        .filter(
            s ->
                IntStream.range(0, panel.times())
                    .anyMatch(t -> !Double.isNaN(panel.response(t, s))))
        .boxed()
        .sorted(Comparator.comparing(panel.sites().names()::get))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private double measureDistances() {
    int stride = approximation == null ? 1 : (n - 1) / MEDIAN_SITES + 1;
    int taken = (n - 1) / stride + 1;
    double[] pairs = new double[taken * (taken - 1) / 2];
    int count = 0;
    for (int i = 0; i < n; i += stride) {
      for (int j = 0; j < i; j += stride) {
        pairs[count++] = distance(i, j);
      }
    }
    Arrays.sort(pairs);
    double median = (pairs[(count - 1) / 2] + pairs[count / 2]) / 2;
    if (!(median > 0)) {
      throw new InputException(
          "Most sites share one position. Check the columns that give the coordinates.");
    }
    return median;
  }

  /** The data as given, unfitted sites included. */
  public Panel panel() {
    return panel;
  }

  public Model model() {
    return model;
  }

  /** The training sites, sorted by name. */
  public Sites sites() {
    return sites;
  }

  /** The position in the panel of a training site. */
  public int panelSite(int site) {
    return panelSites[site];
  }

  /** n. */
  public int siteCount() {
    return n;
  }

  /** J. */
  public int timeCount() {
    return panel.times();
  }

  /** p, the length of θ_t. */
  public int meanSize() {
    return 1 + mean.scales.size();
  }

  /** The names of F's columns after the intercept: the covariates, and then the seasons' waves. */
  public List<String> meanNames() {
    List<String> names = new ArrayList<>(model.mean());
    waves.forEach(wave -> names.add(wave.name()));
    return names;
  }

  /** p1, the length of β. */
  public int spaceSize() {
    return model.spaceVariance().size();
  }

  /** p2, the length of η_t; 0 where the model has none. */
  public int timeSize() {
    return model.variant().time() == Mixing.LOG_GAUSSIAN ? 1 + model.timeVariance().size() : 0;
  }

  public double distance(int site, int other) {
    return approximation == null ? distances[site * n + other] : sites.distance(site, sites, other);
  }

  /** Whether each site is conditioned on its neighbours alone. */
  public boolean isApproximate() {
    return approximation != null;
  }

  /** The neighbours, in a problem that {@link #isApproximate}. */
  public Approximation approximation() {
    return Objects.requireNonNull(approximation);
  }

  /** The gaps that are unknowns. */
  public Imputation imputation() {
    return imputation;
  }

  /** The longest distance. With neighbours, among the first of their order, which lie far apart. */
  public double width() {
    int[] among =
        isApproximate()
            ? Arrays.copyOf(approximation().likelihood().order, Math.min(n, MEDIAN_SITES))
            : IntStream.range(0, n).toArray();
    double width = 0;
    for (int i = 0; i < among.length; i++) {
      for (int j = 0; j < i; j++) {
        width = Math.max(width, distance(among[i], among[j]));
      }
    }
    return width;
  }

  public double medianDistance() {
    return medianDistance;
  }

  /** Whether an earlier training site lies at this one's position. */
  public boolean repeatsPosition(int site) {
    return repeatsPosition[site];
  }

  public boolean isObserved(int t, int site) {
    return !Double.isNaN(response[t * n + site]);
  }

  /** The scaled z, or NaN. */
  public double response(int t, int site) {
    return response[t * n + site];
  }

  /** Element k of F, the intercept first. A covariate is NaN where the response is missing. */
  public double meanDesign(int t, int site, int k) {
    return k == 0 ? 1 : mean.values.get(k - 1)[k <= model.mean().size() ? t * n + site : t];
  }

  /**
   * Element k of F at any place and time, the future included.
   *
   * @param covariates the value there and then of each named covariate, in the data's units
   */
  public double meanDesign(int t, int k, ToDoubleFunction<String> covariates) {
    if (k == 0) {
      return 1;
    }
    int wave = k - 1 - model.mean().size();
    return meanScale(k - 1)
        .apply(
            wave < 0 ? covariates.applyAsDouble(model.mean().get(k - 1)) : waves.get(wave).at(t));
  }

  /** Element k of F1. */
  public double spaceDesign(int site, int k) {
    return space.values.get(k)[site];
  }

  /** Element k of F2, the intercept first. */
  public double timeDesign(int t, int k) {
    return k == 0 ? 1 : time.values.get(k - 1)[t];
  }

  /** The scale of the transformed response. */
  public Scale responseScale() {
    return responseScale;
  }

  /** The scale of {@code meanNames().get(covariate)}. */
  public Scale meanScale(int covariate) {
    return mean.scales.get(covariate);
  }

  /** The scale of {@code model().spaceVariance().get(covariate)}. */
  public Scale spaceScale(int covariate) {
    return space.scales.get(covariate);
  }

  /** The scale of {@code model().timeVariance().get(covariate)}. */
  public Scale timeScale(int covariate) {
    return time.scales.get(covariate);
  }

  /** The knots of the levels' drift. */
  public Knots knots() {
    return knots;
  }

  public Priors priors() {
    return priors;
  }

  /** The law of θ. */
  public Dynamics meanDynamics() {
    return meanDynamics;
  }

  /** The law of η. */
  public Dynamics varianceDynamics() {
    return varianceDynamics;
  }

  /** What the user should be told about how the data were used. */
  public List<String> notices() {
    return List.copyOf(notices);
  }
}
