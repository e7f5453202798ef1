package org.dynglg.prediction;

import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Dynamics;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;

/**
 * The posterior draws that a prediction uses, each with the random numbers that it adds to them.
 *
 * <p>The draws are evenly spaced over all chains laid end to end. Each random number comes from a
 * stream that is addressed by its purpose, draw and time, so no result depends on the threads or on
 * how the cells are cut into tiles.
 */
public final class Ensemble {
  /** What a stream is for. The position of each constant is part of every seed's meaning. */
  public enum Noise {
    /** The quantiles at which marginal laws take u, v, a new site's nugget and its local scale. */
    STRATA,
    /** u at new sites, in joint draws. */
    SITES,
    /** Future θ, η and v, in joint draws. */
    PATH,
    /** The responses at one time. */
    RESPONSE,
    /** Breaking ties in the probability integral transform. */
    TIES,
    /** θ and the gaps, with site levels or memory. */
    STATES,
    /** The future innovations at the training sites, and new sites' own at all times. */
    INNOVATIONS,
    /** The errors of the site levels, and their drift. */
    LEVELS
  }

  /** Where the random numbers come from. */
  interface Source {
    RandomGenerator stream(Noise use, int draw, int time);
  }

  /** The fewest draws that are worth handing to a thread as one task. */
  private static final int TASK_DRAWS = 16;

  /** Enough tasks to balance the load of many threads. */
  private static final int MOST_TASKS = 64;

  /** A probability stays this share of its stratum from the ends, so its quantile is finite. */
  private static final double MARGIN = 1e-9;

  private final Draws draws;
  private final Variables layout;
  private final int size;
  private final Source source;
  private final Blocks blocks;
  private final double[] siteProbabilities;
  private final double[] nuggetProbabilities;

  private final double[] scaleProbabilities;

  /** By the number of future times before; made on first use. */
  private final Map<Integer, double[]> timeProbabilities = new ConcurrentHashMap<>();

  /** Each draw's W_{J+1} for θ, kept for later tiles as it costs a pass over the data. */
  private final double[] @Nullable [][] thetaEvolutions;

  private final Dynamics meanDynamics;

  /** Takes at most {@code wanted} of the draws. */
  public Ensemble(Problem problem, Draws draws, int wanted, long seed, Blocks blocks) {
    this(
        problem,
        draws,
        wanted,
        (use, draw, time) -> Streams.of(seed, Streams.Use.PREDICTION, use.ordinal(), draw, time),
        blocks);
  }

  Ensemble(Problem problem, Draws draws, int wanted, Source source, Blocks blocks) {
    this.draws = draws;
    this.source = source;
    this.blocks = blocks;
    layout = new Variables(problem);
    size = (int) Math.min(wanted, (long) draws.chains() * draws.length());
    siteProbabilities = strata(stream(Noise.STRATA, 0, 0));
    nuggetProbabilities = strata(stream(Noise.STRATA, 2, 0));
    scaleProbabilities = strata(stream(Noise.STRATA, 3, 0));
    thetaEvolutions = new double[size][][];
    meanDynamics = problem.meanDynamics();
  }

  /** One uniform number from each of {@code size} equal strata, in random order. */
  private double[] strata(RandomGenerator random) {
    double[] probabilities = new double[size];
    for (int i = 0; i < size; i++) {
      int j = random.nextInt(i + 1);
      probabilities[i] = probabilities[j];
      probabilities[j] = (i + random.nextDouble(MARGIN, 1 - MARGIN)) / size;
    }
    return probabilities;
  }

  /** The number of draws. */
  public int size() {
    return size;
  }

  /** The threads to work on. */
  public Blocks blocks() {
    return blocks;
  }

  /** The stream for one purpose, draw and time. */
  public RandomGenerator stream(Noise use, int draw, int time) {
    return source.stream(use, draw, time);
  }

  /** Visits every draw, in parallel. A visitor, with its workspace, serves one task at a time. */
  public void forEach(Supplier<IntConsumer> visitors) {
    int tasks = Math.max(1, Math.min(MOST_TASKS, size / TASK_DRAWS));
    Queue<IntConsumer> idle = new ConcurrentLinkedQueue<>();
    blocks.run(
        tasks,
        task -> {
          IntConsumer visitor = Objects.requireNonNullElseGet(idle.poll(), visitors);
          int end = (int) ((task + 1L) * size / tasks);
          for (int draw = (int) ((long) task * size / tasks); draw < end; draw++) {
            visitor.accept(draw);
          }
          idle.add(visitor);
        });
  }

  /** Room for one stored draw. */
  public double[] newRow() {
    return new double[layout.width()];
  }

  /** Reads a draw into x: the middle one of its equal share of the stored draws. */
  public void read(int draw, double[] row, Parameters x) {
    long index = (2L * draw + 1) * draws.chains() * draws.length() / (2L * size);
    draws.row((int) (index / draws.length()), (int) (index % draws.length()), row);
    layout.read(row, x);
  }

  /** A draw's W_{J+1} for θ: the given one, or else what a filter finds. */
  double[][] thetaEvolution(int draw, Supplier<double[][]> filtered) {
    double[][] w = meanDynamics.isDiscounted() ? thetaEvolutions[draw] : meanDynamics.covariance();
    if (w == null) {
      w = filtered.get();
      thetaEvolutions[draw] = w;
    }
    return w;
  }

  /**
   * The probability at whose quantile a draw takes u at a new site, for marginal laws. The draws'
   * probabilities are stratified, which lowers the Monte Carlo error. All sites share them, so that
   * maps are smooth and no point depends on which others were asked for.
   */
  double siteProbability(int draw) {
    return siteProbabilities[draw];
  }

  /** As {@link #siteProbability}, for a new site's nugget. */
  double nuggetProbability(int draw) {
    return nuggetProbabilities[draw];
  }

  /** A draw's χ² for the {@link LocalScale}, stratified and shared in the same way. */
  double chiSquare(int draw) {
    return new ChiSquaredDistribution(LocalScale.DEGREES)
        .inverseCumulativeProbability(scaleProbabilities[draw]);
  }

  /** As {@link #siteProbability}, for v at the future time that follows so many others. */
  double timeProbability(int draw, int step) {
    return timeProbabilities
        .computeIfAbsent(step, own -> strata(stream(Noise.STRATA, 1, own)))[draw];
  }
}
