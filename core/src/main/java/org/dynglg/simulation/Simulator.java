package org.dynglg.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Transform;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;
import org.dynglg.work.Streams;

/**
 * Draws data from a model, on given sites, times and covariates. Immutable: each {@code with}
 * method returns a changed copy.
 *
 * <p>Whatever is not given by {@link #withValue} is drawn from its prior. Some default priors are
 * too vague for that, so unless the model overrides them they become, with s the response's scale:
 * {@code sigma2} inv_gamma(5, 4s²), {@code tau2} inv_gamma(5, 0.4s²), {@code theta0} normal(0, 1)
 * and {@code beta} normal(0, 0.5); with site levels, {@code level_sd} gamma(8, 16/s) and {@code
 * drift_sd} gamma(8, 40/s); and with memory, {@code rho} uniform(0.2, 0.6), {@code rho_total}
 * uniform(0.6, 0.9) and {@code upwind} normal(0, 1).
 */
public final class Simulator {
  /** The address of the gaps' stream, apart from those of the network and the model. */
  private static final int GAP_STREAM = 1;

  /** The same for the choice of a posterior draw. */
  private static final int DRAW_STREAM = 3;

  /**
   * The centre of a square root with no data: so many standard deviations that few fall below 0.
   */
  private static final double SQRT_CENTRE = 10;

  private final Panel network;
  private final Model model;

  /** For each seed, the values that hold unless they are given; none without a fit. */
  private final LongFunction<Map<String, double[]>> posterior;

  private final Map<String, double[]> values;
  private final double gapShare;
  private final boolean keepsGaps;

  private Simulator(
      Panel network,
      Model model,
      LongFunction<Map<String, double[]>> posterior,
      Map<String, double[]> values,
      double gapShare,
      boolean keepsGaps) {
    this.network = network;
    this.model = model;
    this.posterior = posterior;
    this.values = values;
    this.gapShare = gapShare;
    this.keepsGaps = keepsGaps;
  }

  /**
   * A simulator that fills every cell whose covariates of the mean are known.
   *
   * @param network real data, or {@link Network#madeUp}. Unless {@link Model#withResponseScale}
   *     says otherwise, its responses give the centre and scale of the new ones; if it has none,
   *     they are 0 (10 for a square root) and 1.
   */
  public static Simulator of(Panel network, Model model) {
    return new Simulator(network, model, seed -> Map.of(), Map.of(), 0, false);
  }

  /**
   * A simulator of replicates of a fitted problem, with its gaps. The true values are those of one
   * posterior draw, taken at random, except that a value which is given has whatever it governs
   * drawn afresh.
   */
  @Internal
  public static Simulator ofPosterior(Problem fitted, Draws draws) {
    Scale scale = fitted.responseScale();
    Model model = fitted.model().withResponseScale(scale.centre(), scale.spread());
    Variables layout = new Variables(fitted);
    LongFunction<Map<String, double[]>> posterior =
        seed -> {
          var random = Streams.of(seed, Streams.Use.SIMULATION, DRAW_STREAM);
          double[] row = new double[layout.width()];
          draws.row(random.nextInt(draws.chains()), random.nextInt(draws.length()), row);
          return Given.inDraw(layout, row);
        };
    return new Simulator(fitted.panel(), model, posterior, Map.of(), 0, true);
  }

  /**
   * Gives a true value, in the units in which a fit reports it.
   *
   * @param name {@code sigma2}, {@code tau2}, {@code phi}, {@code alpha}, {@code nu1}, {@code
   *     gamma}, {@code nu2} or {@code delta1}; {@code beta}; {@code lambda1} (sites sorted by name)
   *     or {@code lambda2}; {@code theta0} or {@code eta0}, from which the states evolve; or {@code
   *     theta} or {@code eta}, either one vector for all times or each coefficient's whole path in
   *     turn. With site levels, {@code level_sd}, {@code level_share}, {@code level_range} or
   *     {@code drift_sd}; {@code level}; {@code noise_factor}, which is divided by its geometric
   *     mean; or {@code drift}, each site's knots in turn. With memory, {@code rho}, {@code
   *     rho_total} (or {@code rho_regional}, with {@code rho}), {@code upwind_east} or {@code
   *     upwind_north}.
   */
  public Simulator withValue(String name, double... value) {
    Given.check(name, value);
    Map<String, double[]> all = new TreeMap<>(values);
    all.put(name, value.clone());
    return new Simulator(network, model, posterior, all, gapShare, keepsGaps);
  }

  /** Leaves each cell missing with this probability, except that every site keeps a response. */
  public Simulator withGaps(double share) {
    if (!(share >= 0 && share < 1)) {
      throw new InputException(
          "The share of gaps must be at least 0 and below 1, not " + share + ". Write 10% as 0.1.");
    }
    return new Simulator(network, model, posterior, values, share, keepsGaps);
  }

  /** Also leaves missing every cell at which the network has no response. */
  public Simulator withNetworkGaps() {
    return new Simulator(network, model, posterior, values, gapShare, true);
  }

  /**
   * One data set. The same seed gives the same one.
   *
   * @throws InputException if the model could not be fitted on this network, or a value does not
   *     suit the model
   */
  public Simulation simulate(long seed) {
    Model drawn = withModeratePriors(withScale());
    double[][] pattern = pattern(seed);
    // Only the pattern of the responses matters to the covariates' scales and to W_t.
    Problem problem = Problem.of(withResponse(pattern), drawn);
    Variables layout = new Variables(problem);
    Given given = new Given(problem, layout, Given.over(posterior.apply(seed), values));
    Generator generator = new Generator(problem, given, seed);
    Parameters truth = generator.parameters();
    double[][] complete = generator.responses(truth);
    double[] row = new double[layout.width()];
    layout.write(truth, Double.NaN, row);
    int zeros = 0;
    for (int t = 0; t < pattern.length; t++) {
      for (int s = 0; s < pattern[t].length; s++) {
        pattern[t][s] = Double.isNaN(pattern[t][s]) ? Double.NaN : complete[t][s];
        zeros += pattern[t][s] == 0 ? 1 : 0;
      }
    }
    List<String> notices = new ArrayList<>(problem.notices());
    if (zeros > 0 && model.transform() == Transform.SQRT) {
      notices.add(zeros + " square roots were drawn below zero. Their responses are 0.");
    }
    return new Simulation(
        withResponse(pattern), withResponse(complete), problem, layout, row, notices);
  }

  /** The model with the response's centre and scale fixed, as {@link #of} describes. */
  private Model withScale() {
    if (!Double.isNaN(model.responseScale())) {
      return model;
    }
    int n = network.sites().size();
    double[] seen =
        IntStream.range(0, network.times() * n)
            .mapToDouble(cell -> model.transform().apply(network.response(cell / n, cell % n)))
            .filter(Double::isFinite)
            .toArray();
    DoubleSummaryStatistics all = Arrays.stream(seen).summaryStatistics();
    if (!(all.getMax() > all.getMin())) {
      return model.withResponseScale(model.transform() == Transform.SQRT ? SQRT_CENTRE : 0, 1);
    }
    double mean = all.getAverage();
    double squares = Arrays.stream(seen).map(z -> (z - mean) * (z - mean)).sum();
    return model.withResponseScale(mean, Math.sqrt(squares / seen.length));
  }

  /** Replaces the vague default priors by those that this class's note gives. */
  private static Model withModeratePriors(Model scaled) {
    double unit = scaled.responseScale() * scaled.responseScale();
    Map<String, Prior> priors = new TreeMap<>();
    priors.put("sigma2", Prior.inverseGamma(5, 4 * unit));
    priors.put("tau2", Prior.inverseGamma(5, 0.4 * unit));
    priors.put("theta0", Prior.normal(0, 1));
    priors.put("beta", Prior.normal(0, 0.5));
    if (scaled.hasSiteLevels()) {
      priors.put("level_sd", Prior.gamma(8, 16 / scaled.responseScale()));
      priors.put("drift_sd", Prior.gamma(8, 40 / scaled.responseScale()));
    }
    if (scaled.hasMemory()) {
      priors.put("rho", Prior.uniform(0.2, 0.6));
      priors.put("rho_total", Prior.uniform(0.6, 0.9));
      priors.put("upwind", Prior.normal(0, 1));
    }
    priors.putAll(scaled.priors());
    Model result = scaled;
    for (Map.Entry<String, Prior> prior : priors.entrySet()) {
      result = result.withPrior(prior.getKey(), prior.getValue());
    }
    return result;
  }

  /** A stand-in response at each cell that will have one, and NaN at the others. */
  private double[][] pattern(long seed) {
    var random = Streams.of(seed, Streams.Use.SIMULATION, GAP_STREAM);
    double[][] pattern = new double[network.times()][network.sites().size()];
    for (int site = 0; site < network.sites().size(); site++) {
      int s = site;
      int[] possible = IntStream.range(0, pattern.length).filter(t -> isPossible(t, s)).toArray();
      for (double[] row : pattern) {
        row[s] = Double.NaN;
      }
      boolean any = false;
      for (int t : possible) {
        if (random.nextDouble() >= gapShare) {
          pattern[t][s] = standIn(t, s);
          any = true;
        }
      }
      if (!any && possible.length > 0) {
        int t = possible[random.nextInt(possible.length)];
        pattern[t][s] = standIn(t, s);
      }
    }
    return pattern;
  }

  /** Different in every cell, so that the checks for stuck and copied sites stay quiet. */
  private double standIn(int t, int s) {
    return 1.0 + (double) t * network.sites().size() + s;
  }

  private boolean isPossible(int t, int s) {
    return !(keepsGaps && Double.isNaN(network.response(t, s)))
        && model.mean().stream().noneMatch(name -> Double.isNaN(network.covariate(name, t, s)));
  }

  private Panel withResponse(double[][] response) {
    Panel panel = Panel.of(network.sites(), response).withTimeLabels(network.timeLabels());
    for (String name : network.covariateNames()) {
      double[][] column = new double[network.times()][network.sites().size()];
      for (int time = 0; time < column.length; time++) {
        int t = time;
        Arrays.setAll(column[t], s -> network.covariate(name, t, s));
      }
      panel = panel.withCovariate(name, column);
    }
    return panel;
  }
}
