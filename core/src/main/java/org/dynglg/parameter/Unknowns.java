package org.dynglg.parameter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.dynglg.model.Correlation;
import org.dynglg.model.Model;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Priors;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;

/**
 * The list of a problem's unknowns. This is the one place where a parameter is declared: a model
 * that lacks it leaves it out here, and the samplers and the output follow.
 *
 * <p>The order of the declarations is that of a draw's columns, and is part of the run folder's
 * format. The named fields are set whether or not the model has the parameter.
 */
public final class Unknowns {
  /** ln τ² starts here, at about a seventh of the scaled response's variance. */
  private static final double LOG_NUGGET_START = -2;

  /** δ1 starts at this probit, 0.84 of the way up its range, since useful values are near 1. */
  private static final double DISCOUNT_START = 1;

  /**
   * A long range is what makes a correlation singular, so this many failed starts shrink it by e.
   */
  public static final double FAILURES_PER_LOG_RANGE = 3;

  public final Scalar sigma2;
  public final Scalar tau2;
  public final Scalar phi;
  public final Scalar alpha;
  public final Scalar nu1;
  public final Scalar gamma;
  public final Scalar nu2;
  public final LevelScalars levels;

  private final Problem problem;
  private final Mixing space;
  private final Mixing time;
  private final double spread;
  private final List<Scalar> scalars = new ArrayList<>();
  private final List<Global> globals = new ArrayList<>();

  /** The unknowns of a problem. */
  public Unknowns(Problem problem) {
    this.problem = problem;
    Model model = problem.model();
    Priors priors = problem.priors();
    space = model.variant().space();
    time = model.variant().time();
    spread = problem.responseScale().spread();

    sigma2 =
        new Scalar(
            "sigma2",
            "variance of the spatial process",
            priors.sigma2(),
            2,
            x -> x.sigma2,
            (x, value) -> x.sigma2 = value);
    addGlobal(true, sigma2, gradient -> gradient.logSigma2, failures -> 0);

    tau2 =
        new Scalar(
            "tau2", "nugget variance", priors.tau2(), 2, x -> x.tau2, (x, value) -> x.tau2 = value);
    addGlobal(model.hasNugget(), tau2, gradient -> gradient.logTau2, failures -> LOG_NUGGET_START);

    phi =
        new Scalar(
            "phi", "correlation range", priors.phi(), 0, x -> x.phi, (x, value) -> x.phi = value);
    addGlobal(true, phi, gradient -> gradient.logPhi, this::logRangeStart);

    alpha =
        new Scalar(
            "alpha",
            "correlation shape",
            priors.alpha(),
            0,
            x -> x.alpha,
            (x, value) -> x.alpha = value);
    addGlobal(
        model.correlation() == Correlation.CAUCHY,
        alpha,
        gradient -> gradient.alpha,
        failures -> 0);

    nu1 =
        new Scalar(
            "nu1",
            spreadLabel(space, "sites"),
            priors.nu1(),
            0,
            x -> x.nu1,
            (x, value) -> x.nu1 = value);
    add(space != Mixing.NONE, nu1);

    gamma =
        new Scalar(
            "gamma",
            "range of the site variances",
            priors.gamma(),
            0,
            x -> x.gamma,
            (x, value) -> x.gamma = value);
    add(space == Mixing.LOG_GAUSSIAN, gamma);

    nu2 =
        new Scalar(
            "nu2",
            spreadLabel(time, "times"),
            priors.nu2(),
            0,
            x -> x.nu2,
            (x, value) -> x.nu2 = value);
    add(time != Mixing.NONE, nu2);

    declareDiscount(priors);
    levels = LevelScalars.of(priors);
    levels.all().forEach(scalar -> add(model.hasSiteLevels(), scalar));
    declareMemory(model.hasMemory(), priors);
  }

  private void declareDiscount(Priors priors) {
    Scalar delta1 =
        new Scalar(
            "delta1",
            "discount factor of the mean",
            priors.delta1(),
            0,
            x -> x.delta1,
            (x, value) -> x.delta1 = value);
    addGlobal(
        problem.meanDynamics().isLearned(),
        delta1,
        gradient -> gradient.delta1,
        failures -> DISCOUNT_START);
  }

  private void declareMemory(boolean present, Priors priors) {
    Scalar rho =
        new Scalar(
            "rho",
            "persistence of a local residual",
            priors.rho(),
            0,
            x -> x.rho,
            (x, value) -> x.rho = value);
    addGlobal(present, rho, gradient -> gradient.rho, failures -> 0);
    Scalar rhoTotal =
        new Scalar(
            "rho_total",
            "persistence of a regional residual",
            priors.rhoTotal(),
            0,
            x -> x.rhoTotal,
            (x, value) -> x.rhoTotal = value);
    addGlobal(present, rhoTotal, gradient -> gradient.rhoTotal, failures -> 0);
    Scalar upwindEast =
        new Scalar(
            "upwind_east",
            "eastward tilt of the regional memory",
            priors.upwind(),
            0,
            x -> x.upwindEast,
            (x, value) -> x.upwindEast = value);
    addGlobal(present, upwindEast, gradient -> gradient.upwindEast, failures -> 0);
    Scalar upwindNorth =
        new Scalar(
            "upwind_north",
            "northward tilt of the regional memory",
            priors.upwind(),
            0,
            x -> x.upwindNorth,
            (x, value) -> x.upwindNorth = value);
    addGlobal(present, upwindNorth, gradient -> gradient.upwindNorth, failures -> 0);
  }

  /** Declares a scalar that a sampler updates by a move of its own, if the model has it. */
  private void add(boolean present, Scalar scalar) {
    if (present) {
      scalars.add(scalar);
    }
  }

  /** Declares a {@link Global}, if the model has it. */
  private void addGlobal(
      boolean present,
      Scalar scalar,
      ToDoubleFunction<Gradient> derivative,
      IntToDoubleFunction start) {
    add(present, scalar);
    if (present) {
      globals.add(new Global(scalar, derivative, start));
    }
  }

  private static String spreadLabel(Mixing law, String over) {
    return law == Mixing.GAMMA ? "degrees of freedom" : "spread of the variance over " + over;
  }

  /** The centre of the starts for the logarithm of a range, after so many have failed. */
  private double logRangeStart(int failures) {
    return Math.log(problem.medianDistance()) - failures / FAILURES_PER_LOG_RANGE;
  }

  /** The {@link Global#start} of one of the model's globals. */
  public double start(Scalar scalar, int failures) {
    return globals.stream()
        .filter(global -> global.scalar().name().equals(scalar.name()))
        .findFirst()
        .orElseThrow()
        .start()
        .applyAsDouble(failures);
  }

  /** Whether the model has a scalar. */
  public boolean has(Scalar scalar) {
    return scalars.stream().anyMatch(other -> other.name().equals(scalar.name()));
  }

  /** The model's globals, σ² first. */
  public List<Global> globals() {
    return List.copyOf(globals);
  }

  /** All the model's scalars, σ² first. */
  public List<Scalar> scalars() {
    return List.copyOf(scalars);
  }

  /** The blocks of a draw: the scalars, and then the arrays. */
  List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    scalars.forEach(scalar -> blocks.add(scalar.block(spread)));
    if (problem.model().hasMemory()) {
      blocks.add(
          Block.scalar(
              "rho_regional",
              "persistence that the region adds",
              (x, row, at) -> row[at] = x.rhoRegional(),
              Block.DERIVED));
    }
    blocks.add(
        Block.scalar(
            "scale2",
            "typical variance",
            (x, row, at) -> row[at] = x.sigma2 * Math.exp(-mean(x.u) - mean(x.v)) * spread * spread,
            Block.DERIVED));
    blocks.add(
        Block.converted(
            "beta",
            problem.model().spaceVariance(),
            x -> x.beta,
            (k, beta) -> beta / problem.spaceScale(k).spread(),
            (k, beta) -> beta * problem.spaceScale(k).spread()));
    List<String> sites = space == Mixing.LOG_GAUSSIAN ? problem.sites().names() : List.of();
    List<String> times = time == Mixing.NONE ? List.of() : problem.panel().timeLabels();
    blocks.add(space == Mixing.GAMMA ? commonLambda() : lambdas("lambda1", sites, x -> x.u));
    blocks.add(lambdas("lambda2", times, x -> x.v));
    blocks.add(factors("site_factor", sites, x -> x.u));
    blocks.add(factors("time_factor", times, x -> x.v));
    blocks.add(
        states(
            "theta",
            problem.responseScale(),
            problem.meanNames(),
            problem::meanScale,
            x -> x.theta));
    if (time == Mixing.LOG_GAUSSIAN) {
      blocks.add(
          states(
              "eta",
              new Scale(0, 1),
              problem.model().timeVariance(),
              problem::timeScale,
              x -> x.eta));
    }
    blocks.addAll(LevelBlocks.of(problem));
    blocks.addAll(ImputedBlocks.of(problem));
    blocks.removeIf(block -> block.size() == 0);
    return blocks;
  }

  /** λ1 = exp(u) or λ2 = exp(v). */
  private static Block lambdas(
      String name, List<String> labels, Function<Parameters, double[]> logs) {
    return Block.converted(
        name, labels, logs, (i, log) -> Math.exp(log), (i, lambda) -> Math.log(lambda));
  }

  /** ST's single λ1, whose logarithm stands in every element of u. */
  private static Block commonLambda() {
    return Block.vector(
        "lambda1",
        List.of("all sites"),
        (x, row, at) -> row[at] = Math.exp(x.u[0]),
        (x, row, at) -> Arrays.fill(x.u, Math.log(row[at])));
  }

  /** The identified factors of the standard deviation, exp(-(u - ū)/2) or exp(-(v - v̄)/2). */
  private static Block factors(
      String name, List<String> labels, Function<Parameters, double[]> field) {
    return Block.vector(
        name,
        labels,
        (x, row, at) -> {
          double[] logs = field.apply(x);
          double lambda = Math.exp(logs[0]);
          double first = Math.sqrt(Math.exp(mean(logs)) / lambda);
          for (int i = 0; i < logs.length; i++) {
            row[at + i] = Factors.from(first, lambda, Math.exp(logs[i]));
          }
        },
        Block.DERIVED);
  }

  /** A dynamic regression's intercept at the covariates' means, and its coefficients per unit. */
  private Block states(
      String name,
      Scale response,
      List<String> covariates,
      IntFunction<Scale> covariateScale,
      Function<Parameters, double[][]> field) {
    List<String> coefficients = new ArrayList<>(List.of("intercept"));
    List<Scale> scales = new ArrayList<>(List.of(response));
    for (int k = 0; k < covariates.size(); k++) {
      coefficients.add(covariates.get(k));
      scales.add(new Scale(0, response.spread() / covariateScale.apply(k).spread()));
    }
    return Block.states(name, problem.panel().timeLabels(), coefficients, scales, field);
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }
}
