package org.dynglg.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Transform;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Streams;

/**
 * Draws data from a model, on given sites, times and covariates. Immutable: each {@code with}
 * method returns a changed copy.
 *
 * <p>Whatever is not given by {@link #withValue} is drawn from its prior. Four default priors are
 * too vague for that, so unless the model overrides them they become, with s the response's scale:
 * {@code sigma2} inv_gamma(5, 4s²), {@code tau2} inv_gamma(5, 0.4s²), {@code theta0} normal(0, 1)
 * and {@code beta} normal(0, 0.5).
 */
public final class Simulator {
  /** The address of the gaps' stream, apart from those of the network and the model. */
  private static final int GAP_STREAM = 1;

  /**
   * The centre of a square root with no data: so many standard deviations that few fall below 0.
   */
  private static final double SQRT_CENTRE = 10;

  private final Panel network;
  private final Model model;
  private final Map<String, double[]> values;
  private final double gapShare;
  private final boolean keepsGaps;

  private Simulator(
      Panel network,
      Model model,
      Map<String, double[]> values,
      double gapShare,
      boolean keepsGaps) {
    this.network = network;
    this.model = model;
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
    return new Simulator(network, model, Map.of(), 0, false);
  }

  /**
   * Gives a true value, in the units in which a fit reports it.
   *
   * @param name {@code sigma2}, {@code tau2}, {@code phi}, {@code alpha}, {@code nu1}, {@code
   *     gamma}, {@code nu2} or {@code delta1}; {@code beta}; {@code lambda1} (sites sorted by name)
   *     or {@code lambda2}; {@code theta0} or {@code eta0}, from which the states evolve; or {@code
   *     theta} or {@code eta}, either one vector for all times or each coefficient's whole path in
   *     turn
   */
  public Simulator withValue(String name, double... value) {
    Given.check(name, value);
    Map<String, double[]> all = new TreeMap<>(values);
    all.put(name, value.clone());
    return new Simulator(network, model, all, gapShare, keepsGaps);
  }

  /** Leaves each cell missing with this probability, except that every site keeps a response. */
  public Simulator withGaps(double share) {
    if (!(share >= 0 && share < 1)) {
      throw new InputException(
          "The share of gaps must be at least 0 and below 1, not " + share + ". Write 10% as 0.1.");
    }
    return new Simulator(network, model, values, share, keepsGaps);
  }

  /** Also leaves missing every cell at which the network has no response. */
  public Simulator withNetworkGaps() {
    return new Simulator(network, model, values, gapShare, true);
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
    Generator generator = new Generator(problem, new Given(problem, layout, values), seed);
    Parameters truth = generator.parameters();
    double[] row = new double[layout.width()];
    layout.write(truth, Double.NaN, row);
    double[][] complete = generator.responses(truth);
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
