package org.dynglg.sampler.paper;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Unknowns;
import org.dynglg.parameter.Variables;
import org.dynglg.prior.SitePrior;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.sampler.VectorIo;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;

/** One chain of the published sampler: its sweep, its warm-up and its thinning. */
public final class PaperChain implements Chain {
  /** The default sweeps of warm-up. Random walks need far more than the default sampler does. */
  private static final int WARM_UP = 2000;

  /** Starts to try before giving up. Each has a shorter range than the last. */
  private static final int ATTEMPTS = 40;

  // Warm-up is cut into periods. The proposals are reshaped after each of the first few, which
  // leaves the rest for the step sizes to settle.
  private static final int PERIODS = 12;
  private static final int TUNINGS = 7;

  /** The step sizes need about this many sweeps to follow a new shape. */
  private static final int LEAST_PERIOD = 10;

  // The step sizes adapt by Robbins-Monro, with a gain of (GAIN_DELAY + k)^-GAIN_DECAY at k sweeps
  // after a reshaping. A decay between 1/2 and 1 makes them converge (Andrieu and Thoms, 2008), and
  // the delay keeps the first sweeps from throwing them far.
  private static final int GAIN_DELAY = 3;
  private static final double GAIN_DECAY = 0.6;

  /** The thinning is chosen from this last share of warm-up, after the last reshaping. */
  private static final double TRACED_SHARE = 0.4;

  // The thinning is at most THINNING_CELLS over the number of cells, kept within these two limits.
  // On large data no thinning would mend the ridges, and more would only delay each check.
  private static final int THINNING_CELLS = 200_000;
  private static final int LARGE_DATA_THINNING = 16;
  private static final int SMALL_DATA_THINNING = 128;

  private final Problem problem;
  private final long seed;
  private final int id;
  private final int warmUpLength;
  private final Variables variables;
  private final Parameters x;
  private final Conditional conditional;
  private final Covariance covariance;
  private final List<Part> parts = new ArrayList<>();
  private final List<Steps> steps = new ArrayList<>();
  private final Trace trace = new Trace();
  private boolean started;
  private int warmedUp;
  private int tunedAt;
  private int thin = 1;
  private long draws;

  /** A chain whose seed and id pick its random streams. An empty warm-up means the default. */
  public PaperChain(Problem problem, long seed, int id, OptionalInt warmUp, Blocks blocks) {
    requireSupported(problem.model().settledFor(problem.siteCount()));
    this.problem = problem;
    this.seed = seed;
    this.id = id;
    warmUpLength = warmUp.orElse(WARM_UP);
    variables = new Variables(problem);
    x = new Parameters(problem);
    conditional = new Conditional(problem, blocks);
    Unknowns unknowns = new Unknowns(problem);
    Mixing space = problem.model().variant().space();
    if (space == Mixing.LOG_GAUSSIAN) {
      parts.add(new SiteFactors(problem, unknowns, x, conditional));
    } else if (space == Mixing.GAMMA) {
      parts.add(new CommonFactor(problem, unknowns, x, conditional));
    }
    if (problem.model().variant().time() != Mixing.NONE) {
      parts.add(new TimeFactors(problem, unknowns, x, conditional));
    }
    covariance = new Covariance(problem, unknowns, x, conditional);
    parts.add(covariance);
    parts.forEach(part -> steps.addAll(part.steps()));
  }

  /** Refuses what the published conditionals have no step for. */
  public static void requireSupported(Model model) {
    if (model.hasAdditions()) {
      throw new InputException(
          "The paper's sampler fits the paper's models, which have no site levels and no memory. Use"
              + " the default sampler for those.");
    }
    if (model.neighbours() > 0) {
      throw new InputException(
          "The paper's sampler fits exactly, and cannot use nearest neighbours. Leave --neighbours"
              + " out, or use the default sampler.");
    }
    if (model.meanEvolution().kind() == Evolution.Kind.LEARNED_DISCOUNT) {
      throw new InputException(
          "The paper's sampler has no step for the discount factor, so it cannot learn one. Give"
              + " the discount factor as a number, or use the default sampler.");
    }
  }

  @Override
  public int warmUpLength() {
    return warmUpLength;
  }

  private void start() {
    RandomGenerator random = Streams.of(seed, Streams.Use.WARM_UP, id, 0);
    for (int attempt = 0; !started; attempt++) {
      if (attempt == ATTEMPTS) {
        throw new InputException(
            "The covariance was singular at all of "
                + ATTEMPTS
                + " starting points. Add a nugget if sites lie very close together.");
      }
      for (Part part : parts) {
        part.scatter(attempt, random);
      }
      started = conditional.moveTo(x);
    }
  }

  private void sweep(RandomGenerator random) {
    if (!started) {
      start();
    }
    conditional.drawMean(x, random);
    for (Part part : parts) {
      part.update(random);
    }
  }

  @Override
  public void warmUp() {
    warmedUp++;
    double gain = Math.pow(GAIN_DELAY + warmedUp - tunedAt, -GAIN_DECAY);
    steps.forEach(walks -> walks.gain = gain);
    sweep(Streams.of(seed, Streams.Use.WARM_UP, id, warmedUp));
    int period = Math.max(LEAST_PERIOD, warmUpLength / PERIODS);
    if (warmedUp % period == 0 && warmedUp <= (long) warmUpLength * TUNINGS / PERIODS) {
      parts.forEach(Part::tune);
      recentre();
      tunedAt = warmedUp;
    }
    if (warmUpLength - warmedUp < Math.min(WARM_UP, warmUpLength * TRACED_SHARE)) {
      trace.add(x);
    }
    if (warmedUp == warmUpLength) {
      int cells = problem.siteCount() * problem.timeCount();
      thin =
          trace.thinning(
              Math.max(LARGE_DATA_THINNING, Math.min(SMALL_DATA_THINNING, THINNING_CELLS / cells)));
      steps.forEach(Steps::endWarmUp);
      conditional.evaluations = 0;
      conditional.failures = 0;
    }
  }

  /**
   * The first sweeps push u, or STDyn's v, far along a ridge, where it would inflate ν for a long
   * time. This puts the level back at its prior mean, and lets σ² make up for it.
   */
  private void recentre() {
    Mixing space = problem.model().variant().space();
    if (space != Mixing.NONE) {
      shiftTo(x.u, space == Mixing.GAMMA ? 0 : SitePrior.shift(x.nu1));
    } else if (problem.model().variant().time() == Mixing.GAMMA) {
      shiftTo(x.v, -1 / x.nu2);
    }
    started = conditional.moveTo(x);
  }

  private void shiftTo(double[] logs, double level) {
    double shift = level - Trace.mean(logs);
    Arrays.setAll(logs, i -> logs[i] + shift);
    covariance.rescale(shift);
  }

  @Override
  public void draw(double[] row) {
    RandomGenerator random = Streams.of(seed, Streams.Use.SAMPLING, id, draws++);
    for (int i = 0; i < thin; i++) {
      sweep(random);
    }
    double logDensity = conditional.value();
    for (Part part : parts) {
      logDensity += part.logPrior();
    }
    variables.write(x, logDensity, row);
  }

  @Override
  public ChainReport report() {
    Map<String, Double> acceptance = new LinkedHashMap<>();
    steps.stream().filter(Steps::isUsed).forEach(walks -> acceptance.put(walks.name, walks.rate()));
    return new ChainReport(
        draws * thin, thin, conditional.evaluations, conditional.failures, 0, 0, acceptance);
  }

  /** θ and η are left out, since a sweep draws them before it reads them. */
  private double[][] state() {
    List<double[]> all = new ArrayList<>(List.of(x.u, x.v, x.beta));
    parts.forEach(part -> all.addAll(part.state()));
    steps.forEach(walks -> all.addAll(walks.state()));
    return all.toArray(double[][]::new);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    if (!started) {
      start();
    }
    out.writeInt(thin);
    out.writeLong(draws);
    out.writeLong(conditional.evaluations);
    out.writeLong(conditional.failures);
    VectorIo.write(out, state());
  }

  @Override
  public void restore(DataInput in) throws IOException {
    thin = in.readInt();
    draws = in.readLong();
    conditional.evaluations = in.readLong();
    conditional.failures = in.readLong();
    VectorIo.read(in, state());
    parts.forEach(Part::decode);
    warmedUp = warmUpLength;
    started = conditional.moveTo(x);
    if (!started) {
      throw new IOException("The saved state of chain " + id + " does not fit these data.");
    }
  }
}
