package org.dynglg.cli.option;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.dynglg.data.InputException;
import org.dynglg.model.Correlation;
import org.dynglg.model.Evolution;
import org.dynglg.model.Filter;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Season;
import org.dynglg.model.Variant;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape a model of any variant. {@link VariantOption} picks the variant. */
public final class ModelOptions {
  /** For each prior that is not named after a variable, one that it bears on. */
  private static final Map<String, String> VARIABLE_OF_PRIOR =
      Map.of("theta0", "theta", "eta0", "eta", "noise", "noise_factor", "upwind", "upwind_east");

  @Option(
      names = "--site-levels",
      description = "Give each site a slowly drifting level, and a nugget of its own size.")
  private boolean siteLevels;

  @Option(
      names = "--memory",
      description = "Let residuals persist in time, at each site and over its region.")
  private boolean memory;

  @Option(
      names = "--neighbours",
      paramLabel = "M|exact",
      description =
          "Condition each site on its M nearest neighbours, which makes large networks quick"
              + " (default: exact up to "
              + Model.MOST_EXACT_SITES
              + " sites, and "
              + Model.DEFAULT_NEIGHBOURS
              + " beyond).")
  private @Nullable String neighbours;

  @Option(
      names = "--season",
      paramLabel = "PERIOD[:HARMONICS]",
      split = ",",
      description = "Cycles in the mean, in steps: 365.25:2,7:3 is a year and a week of days.")
  private List<String> seasons = new ArrayList<>();

  @Option(
      names = "--correlation",
      paramLabel = "FAMILY",
      description = "cauchy (default), exponential, matern32, matern52, gaussian or spherical.")
  private String correlation = "cauchy";

  @Option(names = "--no-nugget", description = "Leave the nugget variance tau2 out.")
  private boolean noNugget;

  @Option(
      names = "--discount",
      paramLabel = "D|auto",
      description =
          "The mean's discount factor (default 0.99, or more for a long season); auto learns it.")
  private @Nullable String discount;

  @Option(
      names = "--variance-discount",
      paramLabel = "D",
      description = "The variance's discount factor (default 0.99).")
  private @Nullable String varianceDiscount;

  @Option(
      names = "--evolution-variance",
      paramLabel = "W",
      description =
          "In place of a discount, the mean's W on the scaled problem: a number for W times the"
              + " identity, or a matrix such as '0.1,0;0,0.01'.")
  private @Nullable String evolutionVariance;

  @Option(
      names = "--variance-evolution-variance",
      paramLabel = "W",
      description = "The same for the variance's coefficients.")
  private @Nullable String varianceEvolutionVariance;

  @Option(
      names = "--transition",
      paramLabel = "G",
      description = "The mean's matrix G, row by row, such as '1,0;0,0.9' (default: identity).")
  private @Nullable String transition;

  @Option(
      names = "--variance-transition",
      paramLabel = "G2",
      description = "The same for the variance's coefficients.")
  private @Nullable String varianceTransition;

  @Option(
      names = "--prior",
      paramLabel = "NAME=LAW",
      description =
          "Override a prior, as in 'nu1=gamma(2,4)'. May be repeated. NAME is sigma2, tau2, phi,"
              + " alpha, nu1, gamma, nu2, delta1, theta0, eta0 or beta; with --site-levels also level_sd,"
              + " level_share, level_range, drift_sd or noise; with --memory also rho, rho_total or upwind.")
  private List<String> priors = new ArrayList<>();

  @Option(
      names = "--response-scale",
      paramLabel = "CENTRE,SD",
      description = "Scale the (transformed) response by these, not by its own mean and sd.")
  private @Nullable String responseScale;

  @Option(
      names = "--filter",
      paramLabel = "fast|matrix",
      description = "matrix runs the textbook filter and FFBS: the same posterior, more slowly.")
  private Filter filter = Filter.FAST;

  /** Adds these options to a model that has its variant and covariates. */
  public Model apply(Model base) {
    return apply(base, discount, true);
  }

  /** Whether {@code --season} was given. */
  public boolean hasSeasons() {
    return !seasons.isEmpty();
  }

  /**
   * As {@link #apply(Model)}, with {@code meanDiscount} in place of {@code --discount}, and perhaps
   * without {@code --season}.
   */
  public Model apply(Model base, @Nullable String meanDiscount, boolean withSeasons) {
    Model seasonal = base;
    for (Season season : seasons.stream().filter(text -> withSeasons).map(Season::parse).toList()) {
      seasonal = seasonal.withSeason(season.period(), season.harmonics());
    }
    Model model =
        seasonal
            .withCorrelation(Correlation.parse(correlation))
            .withSiteLevels(siteLevels || base.hasSiteLevels())
            .withMemory(memory || base.hasMemory())
            .withNugget(!noNugget)
            .withFilter(filter)
            .withMeanEvolution(
                evolution(
                    "--", seasonal.meanEvolution(), meanDiscount, evolutionVariance, transition))
            .withVarianceEvolution(
                evolution(
                    "--variance-",
                    base.varianceEvolution(),
                    varianceDiscount,
                    varianceEvolutionVariance,
                    varianceTransition));
    for (String prior : priors) {
      String[] sides = prior.split("=", 2);
      if (sides.length < 2) {
        throw new InputException(
            "--prior takes NAME=LAW, as in 'nu1=gamma(2,4)', not '" + prior + "'.");
      }
      model = model.withPrior(sides[0].strip(), Prior.parse(sides[1]));
    }
    if (responseScale != null) {
      double[] pair = numbers("--response-scale", responseScale);
      if (pair.length != 2) {
        throw new InputException(
            "--response-scale takes a centre and an sd, as in 50,20, not '" + responseScale + "'.");
      }
      model = model.withResponseScale(pair[0], pair[1]);
    }
    return neighbours == null ? model : withNeighbours(model, neighbours.strip());
  }

  private static Model withNeighbours(Model model, String text) {
    if (text.equalsIgnoreCase("exact")) {
      return model.withExactCovariance();
    }
    try {
      return model.withNeighbours(Integer.parseInt(text));
    } catch (NumberFormatException e) {
      throw new InputException(
          "--neighbours takes a whole number such as %s, or exact, not '%s'."
              .formatted(Model.DEFAULT_NEIGHBOURS, text));
    }
  }

  /** Tells of options that were given for a part which the model lacks. */
  public void warnOfUnused(Problem problem, Consumer<String> warnings) {
    Variant variant = problem.model().variant();
    if (problem.timeSize() == 0
        && (varianceDiscount != null
            || varianceEvolutionVariance != null
            || varianceTransition != null)) {
      warnings.accept(
          "Model %s has no eta, so it ignores the options for the variance's evolution."
              .formatted(variant));
    }
    Variables variables = new Variables(problem);
    for (String name : problem.model().priors().keySet()) {
      if (variables.start(VARIABLE_OF_PRIOR.getOrDefault(name, name)) < 0) {
        warnings.accept("This model has no " + name + ", so it ignores that --prior.");
      }
    }
  }

  private static Evolution evolution(
      String prefix,
      Evolution usual,
      @Nullable String delta,
      @Nullable String w,
      @Nullable String g) {
    if (delta != null && w != null) {
      throw new InputException(
          "%sdiscount and %sevolution-variance both set W. Give one.".formatted(prefix, prefix));
    }
    Evolution evolution = usual;
    if (delta != null) {
      evolution =
          delta.strip().equalsIgnoreCase("auto")
              ? Evolution.learnedDiscount()
              : Evolution.discount(number(prefix + "discount", delta));
    } else if (w != null) {
      double[][] matrix = matrix(prefix + "evolution-variance", w);
      evolution = matrix.length == 1 ? Evolution.given(matrix[0][0]) : Evolution.given(matrix);
    }
    return g == null ? evolution : evolution.withTransition(matrix(prefix + "transition", g));
  }

  /** Semicolons or line ends part the rows, so that a shell can paste in a CSV file. */
  private static double[][] matrix(String option, String text) {
    double[][] rows =
        Arrays.stream(text.strip().split("\\s*[;\\n]\\s*"))
            .map(row -> numbers(option, row))
            .toArray(double[][]::new);
    if (rows.length == 0 || Arrays.stream(rows).anyMatch(row -> row.length != rows.length)) {
      throw new InputException(
          "%s takes a square matrix, row by row, as in '1,0;0,0.9', not '%s'."
              .formatted(option, text));
    }
    return rows;
  }

  private static double[] numbers(String option, String text) {
    return Arrays.stream(text.strip().split("\\s*,\\s*|\\s+", -1))
        .mapToDouble(cell -> number(option, cell))
        .toArray();
  }

  private static double number(String option, String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new InputException(
          "In %s, '%s' is not a number. Write one such as 0.95.".formatted(option, text));
    }
  }
}
