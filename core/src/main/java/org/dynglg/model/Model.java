package org.dynglg.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.model.Prior.Family;
import org.jspecify.annotations.Nullable;

/**
 * A model to fit. Immutable: each {@code with} method returns a changed copy.
 *
 * <p>The defaults are an intercept alone, Cauchy correlation, a nugget, no transform, and discount
 * factors of 0.99. A variant ignores variance covariates that it has no place for, so one model can
 * be refitted under several variants.
 */
public final class Model {
  private static final List<Family> POSITIVE =
      List.of(Family.GAMMA, Family.INV_GAMMA, Family.LOGNORMAL);

  /** The default discount factor, which remembers about 100 steps. */
  private static final double DISCOUNT = 0.99;

  /** The {@link #neighbours} of a model that leaves the choice to the number of sites. */
  @Internal public static final int AUTOMATIC = 0;

  /** The {@link #neighbours} of a model that is fitted exactly. */
  @Internal public static final int EXACT = -1;

  /** A model that does not choose is fitted exactly up to this many sites. */
  @Internal public static final int MOST_EXACT_SITES = 500;

  /** Beyond them it has this many neighbours, for the reasons in docs/large-networks.md. */
  @Internal public static final int DEFAULT_NEIGHBOURS = 15;

  /** A site's cost grows with the cube of its neighbours, and far fewer than this are enough. */
  private static final int MOST_NEIGHBOURS = 200;

  private Variant variant;
  private List<String> mean = List.of();
  private List<Season> seasons = List.of();
  private List<String> spaceVariance = List.of();
  private List<String> timeVariance = List.of();
  private Correlation correlation = Correlation.CAUCHY;
  private boolean nugget = true;
  private Transform transform = Transform.NONE;
  private @Nullable Evolution meanEvolution;
  private Evolution varianceEvolution = Evolution.discount(DISCOUNT);
  private boolean siteLevels;
  private boolean memory;
  private int neighbours = AUTOMATIC;
  private Filter filter = Filter.FAST;
  private final Map<String, Prior> priors = new TreeMap<>();
  private double responseCentre = Double.NaN;
  private double responseScale = Double.NaN;

  private Model(Variant variant) {
    this.variant = variant;
  }

  /** A variant with the default settings. */
  public static Model of(Variant variant) {
    return new Model(variant);
  }

  private Model changed(Consumer<Model> change) {
    Model copy = new Model(variant);
    copy.mean = mean;
    copy.seasons = seasons;
    copy.spaceVariance = spaceVariance;
    copy.timeVariance = timeVariance;
    copy.correlation = correlation;
    copy.nugget = nugget;
    copy.transform = transform;
    copy.meanEvolution = meanEvolution;
    copy.varianceEvolution = varianceEvolution;
    copy.siteLevels = siteLevels;
    copy.memory = memory;
    copy.neighbours = neighbours;
    copy.filter = filter;
    copy.priors.putAll(priors);
    copy.responseCentre = responseCentre;
    copy.responseScale = responseScale;
    change.accept(copy);
    return copy;
  }

  /** Sets the variant. */
  public Model withVariant(Variant value) {
    return changed(m -> m.variant = value);
  }

  /** Sets the covariates of the mean, F, which always has an intercept too. */
  public Model withMean(String... covariates) {
    return changed(m -> m.mean = List.of(covariates));
  }

  /**
   * Adds a cycle to the mean, as columns of F that follow the covariates' and need no data to be
   * forecast. A season longer than 100 steps raises the mean's default discount factor to 1 -
   * 1/period, so that the filter remembers a whole cycle.
   *
   * @param period its length in steps, which may be fractional
   * @param harmonics 1 for a sine wave, and up to half the period for any shape
   */
  public Model withSeason(double period, int harmonics) {
    Season season = new Season(period, harmonics);
    List<Season> all = Stream.concat(seasons.stream(), Stream.of(season)).toList();
    return changed(m -> m.seasons = all);
  }

  /** Sets the covariates of the variance over space, F1. Each is averaged over the times. */
  public Model withSpaceVariance(String... covariates) {
    return changed(m -> m.spaceVariance = List.of(covariates));
  }

  /** Sets the covariates of the variance over time, F2. Each is averaged over the sites. */
  public Model withTimeVariance(String... covariates) {
    return changed(m -> m.timeVariance = List.of(covariates));
  }

  /** Sets the correlation family. */
  public Model withCorrelation(Correlation value) {
    return changed(m -> m.correlation = value);
  }

  /** Turns the nugget τ² on or off. */
  public Model withNugget(boolean value) {
    return changed(m -> m.nugget = value);
  }

  /** Sets the scale on which the response is modelled. */
  public Model withTransform(Transform value) {
    return changed(m -> m.transform = value);
  }

  /** Sets how the mean's coefficients θ evolve. */
  public Model withMeanEvolution(Evolution value) {
    return changed(m -> m.meanEvolution = value);
  }

  /** Sets how the variance's coefficients η evolve. */
  public Model withVarianceEvolution(Evolution value) {
    if (value.kind() == Evolution.Kind.LEARNED_DISCOUNT) {
      throw new InputException(
          "Only the mean's discount factor can be learned. Give the variance's as a number.");
    }
    return changed(m -> m.varianceEvolution = value);
  }

  /**
   * Gives each site a level of its own, which drifts slowly, and a nugget of its own size. The
   * paper's model has neither.
   */
  public Model withSiteLevels(boolean value) {
    return changed(m -> m.siteLevels = value);
  }

  /**
   * Lets the residuals persist from one time to the next, at each site and over its region. With
   * this or site levels, the nugget follows the time factor.
   */
  public Model withMemory(boolean value) {
    return changed(m -> m.memory = value);
  }

  /**
   * Conditions each site on so many of its nearest neighbours, in the place of all the sites: the
   * approximation of Vecchia (1988). A fit then takes time and memory in proportion to the number
   * of sites. Without this or {@link #withExactCovariance}, only large networks are approximated.
   */
  public Model withNeighbours(int count) {
    if (count < 1 || count > MOST_NEIGHBOURS) {
      throw new InputException(
          "The number of neighbours must be from 1 to %s, not %s. Give fewer, or ask for an exact fit."
              .formatted(MOST_NEIGHBOURS, count));
    }
    return changed(m -> m.neighbours = count);
  }

  /** Fits without the approximation of {@link #withNeighbours}, however many sites there are. */
  public Model withExactCovariance() {
    return changed(m -> m.neighbours = EXACT);
  }

  /** Chooses the code that filters and samples θ and η. It changes the speed, not the model. */
  public Model withFilter(Filter value) {
    return changed(m -> m.filter = value);
  }

  /**
   * Overrides a prior.
   *
   * @param name {@code sigma2}, {@code tau2}, {@code phi}, {@code gamma}, {@code nu1}, {@code nu2},
   *     {@code level_sd}, {@code level_range} or {@code drift_sd}, which take a gamma, inverse
   *     gamma or log-normal prior in the data's units; {@code alpha}, {@code delta1}, {@code
   *     level_share}, {@code rho} or {@code rho_total}, which take a uniform one; or {@code
   *     theta0}, {@code eta0}, {@code beta}, {@code noise} or {@code upwind}, which take a normal
   *     one on the scaled problem
   */
  public Model withPrior(String name, Prior prior) {
    Family family = prior.family();
    String needed =
        switch (name) {
          case "sigma2",
              "tau2",
              "phi",
              "gamma",
              "nu1",
              "nu2",
              "level_sd",
              "level_range",
              "drift_sd" ->
              POSITIVE.contains(family) ? "" : "gamma, inv_gamma or lognormal";
          case "alpha" -> isUniformWithin(prior, 0, 2) ? "" : "uniform, within 0 and 2";
          case "delta1", "level_share" ->
              isUniformWithin(prior, 0, 1) ? "" : "uniform, within 0 and 1";
          case "rho", "rho_total" ->
              isUniformWithin(prior, -1, 1) ? "" : "uniform, within -1 and 1";
          case "theta0", "eta0", "beta", "noise", "upwind" ->
              family == Family.NORMAL ? "" : "normal";
          default ->
              throw new InputException(
                  "There is no prior named '"
                      + name
                      + "'. Use sigma2, tau2, phi, alpha, nu1, gamma, nu2, delta1, theta0, eta0,"
                      + " beta, level_sd, level_share, level_range, drift_sd, noise, rho, rho_total"
                      + " or upwind.");
        };
    if (!needed.isEmpty()) {
      throw new InputException(
          "The prior of %s must be %s, not %s.".formatted(name, needed, prior));
    }
    return changed(m -> m.priors.put(name, prior));
  }

  private static boolean isUniformWithin(Prior prior, double lower, double upper) {
    return prior.family() == Family.UNIFORM && prior.first() >= lower && prior.second() <= upper;
  }

  /**
   * Fixes the centre and scale of the (transformed) response, which are otherwise its mean and
   * standard deviation. The priors and a given W then do not depend on the responses, as simulation
   * and calibration need.
   */
  public Model withResponseScale(double centre, double scale) {
    if (!(Double.isFinite(centre) && Double.isFinite(scale) && scale > 0)) {
      throw new InputException(
          "The response needs a finite centre and a positive scale, not %s and %s."
              .formatted(centre, scale));
    }
    return changed(
        m -> {
          m.responseCentre = centre;
          m.responseScale = scale;
        });
  }

  /** The variant. */
  public Variant variant() {
    return variant;
  }

  /** The variant's name, then any additions, as in {@code DynGLG+levels+memory}. */
  public String name() {
    return variant
        + (siteLevels ? "+levels" : "")
        + (memory ? "+memory" : "")
        + (seasons.isEmpty() ? "" : "+season");
  }

  /** The covariates of the mean. */
  public List<String> mean() {
    return mean;
  }

  /** The cycles of the mean. */
  public List<Season> seasons() {
    return seasons;
  }

  /** The covariates of the variance over space that the variant uses. */
  public List<String> spaceVariance() {
    return variant.usesSpaceCovariates() ? spaceVariance : List.of();
  }

  /** The covariates of the variance over time that the variant uses. */
  public List<String> timeVariance() {
    return variant.usesTimeCovariates() ? timeVariance : List.of();
  }

  /** The correlation family. */
  public Correlation correlation() {
    return correlation;
  }

  /** Whether there is a nugget. */
  public boolean hasNugget() {
    return nugget;
  }

  /** The scale on which the response is modelled. */
  public Transform transform() {
    return transform;
  }

  /** How θ evolves. */
  public Evolution meanEvolution() {
    return meanEvolution != null
        ? meanEvolution
        : Evolution.discount(Math.max(DISCOUNT, new Cycles(seasons).spanningDiscount()));
  }

  /** How η evolves. */
  public Evolution varianceEvolution() {
    return varianceEvolution;
  }

  /** Whether each site has a level of its own. */
  public boolean hasSiteLevels() {
    return siteLevels;
  }

  /** Whether residuals persist in time. */
  public boolean hasMemory() {
    return memory;
  }

  /** Whether the model goes beyond the paper's, by site levels or memory. */
  @Internal
  public boolean hasAdditions() {
    return siteLevels || memory;
  }

  /** Whether each site's nugget has a factor of its own. */
  @Internal
  public boolean hasSiteNoise() {
    return siteLevels && nugget;
  }

  /** The number of neighbours, {@link #EXACT} or {@link #AUTOMATIC}. */
  @Internal
  public int neighbours() {
    return neighbours;
  }

  /** The number of neighbours in a fit of so many sites, or {@link #EXACT}. */
  @Internal
  public int neighbours(int sites) {
    if (neighbours != AUTOMATIC) {
      return neighbours;
    }
    return sites > MOST_EXACT_SITES ? DEFAULT_NEIGHBOURS : EXACT;
  }

  /** This model with the choice that it makes for so many sites, whatever it is then fitted to. */
  @Internal
  public Model settledFor(int sites) {
    return changed(m -> m.neighbours = neighbours(sites));
  }

  /** This model as a sampler takes it. The paper's is exact unless neighbours were asked for. */
  @Internal
  public Model settledFor(Sampler sampler) {
    return sampler == Sampler.PAPER && neighbours == AUTOMATIC ? withExactCovariance() : this;
  }

  /** The code that filters and samples θ and η. */
  public Filter filter() {
    return filter;
  }

  /** The overridden priors, by name. */
  public Map<String, Prior> priors() {
    return Collections.unmodifiableMap(priors);
  }

  /** The fixed centre of the response, or NaN. */
  @Internal
  public double responseCentre() {
    return responseCentre;
  }

  /** The fixed scale of the response, or NaN. */
  @Internal
  public double responseScale() {
    return responseScale;
  }
}
