package org.dynglg.prediction;

import java.util.Objects;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;
import org.jspecify.annotations.Nullable;

/** Evenly spaced posterior draws, each with the random numbers that predictions add to it. */
public final class Ensemble {
  /** What a stream is for. The position of each constant is part of every seed's meaning. */
  public enum Noise {
    STRATA,
    SITES,
    PATH,
    RESPONSE,
    TIES
  }

  /** Stored draws are read this many at a time. */
  private static final int TASK_DRAWS = 16;

  private final Draws draws;
  private final Variables layout;
  private final int size;
  private final long seed;
  private final Blocks blocks;
  private final double[] siteLevels;
  private final double[] timeLevels;

  /** Each draw's W_{J+1} for θ, kept since it costs a pass over the data. */
  final double[] @Nullable [][] evolutions;

  /** At most {@code wanted} of the draws. */
  public Ensemble(Problem problem, Draws draws, int wanted, long seed, Blocks blocks) {
    this.draws = draws;
    this.seed = seed;
    this.blocks = blocks;
    layout = new Variables(problem);
    size = (int) Math.min(wanted, (long) draws.chains() * draws.length());
    siteLevels = strata(stream(Noise.STRATA, 0, 0));
    timeLevels = strata(stream(Noise.STRATA, 1, 0));
    evolutions = new double[size][][];
  }

  /** One uniform number from each of {@code size} equal strata, in random order. */
  private double[] strata(SplittableRandom random) {
    double[] levels = new double[size];
    for (int i = 0; i < size; i++) {
      int j = random.nextInt(i + 1);
      levels[i] = levels[j];
      levels[j] = (i + random.nextDouble(1e-9, 1 - 1e-9)) / size;
    }
    return levels;
  }

  public int size() {
    return size;
  }

  public Blocks blocks() {
    return blocks;
  }

  /** The stream for one purpose, draw and time. */
  public SplittableRandom stream(Noise use, int draw, int time) {
    return Streams.of(seed, Streams.Use.PREDICTION, use.ordinal(), draw, time);
  }

  /** Visits every draw, in parallel. A visitor, with its workspace, serves one task at a time. */
  public void forEach(Supplier<IntConsumer> visitors) {
    int tasks = Math.max(1, Math.min(64, size / TASK_DRAWS));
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

  double[] newRow() {
    return new double[layout.width()];
  }

  void read(int draw, double[] row, Parameters x) {
    long index = (2L * draw + 1) * draws.chains() * draws.length() / (2L * size);
    draws.row((int) (index / draws.length()), (int) (index % draws.length()), row);
    layout.read(row, x);
  }

  /**
   * The quantile at which a draw takes u at a new site. Where only marginal laws are wanted all
   * sites share it, so that maps are smooth and no point depends on which others were asked for.
   */
  double siteLevel(int draw) {
    return siteLevels[draw];
  }

  /** The same for v at future times. */
  double timeLevel(int draw) {
    return timeLevels[draw];
  }
}
