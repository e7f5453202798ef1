package org.dynglg.parallel;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.parameter.Factors;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;

/**
 * A chain that keeps one iteration in several, for a long series on few sites. There an iteration
 * is cheap and a draw is large, so it is the disk that correlated draws would waste.
 *
 * <p>After its warm-up the chain runs a pilot, which it discards, and fixes its interval from the
 * pilot's autocorrelation. So the kept draws are those of an ordinary Markov chain, and depend on
 * neither the other chains nor the target.
 */
public final class ThinnedChain implements Chain {
  /** What a default run's draws should fit in. */
  private static final double BUDGET_BYTES = 450e6;

  /** Even independent draws must be this many before tens of thousands of variables all pass. */
  private static final double FEWEST_DRAWS = 1700;

  /** With room for this many draws, ordinary mixing meets the default target unthinned. */
  private static final double AMPLE_DRAWS = 6000;

  /** With fewer times than this for each site, iterations are too dear to throw away. */
  private static final int TIMES_PER_SITE = 10;

  static final int PILOT = 128;

  /** The pilot cannot measure a longer autocorrelation time. */
  private static final int LONGEST_INTERVAL = PILOT / 4;

  /** The pilot watches the scalars, and about this many of the other variables. */
  private static final int SAMPLED_VARIABLES = 16;

  private final Chain chain;
  private final double room;
  private final int[] watched;
  private final double[][] pilot;
  private final double[] row;
  private int warmedUp;
  private int interval = 1;

  ThinnedChain(Chain chain, Variables layout, double room) {
    this.chain = chain;
    this.room = room;
    int stride = Math.max(1, layout.count() / SAMPLED_VARIABLES);
    watched =
        IntStream.range(0, layout.count())
            .filter(v -> v % stride == 0 || v <= layout.start("scale2"))
            .toArray();
    pilot = new double[watched.length][PILOT];
    row = new double[layout.width()];
  }

  /** Whether a problem's chains are thinned. */
  public static boolean suits(Problem problem) {
    return problem.timeCount() >= TIMES_PER_SITE * problem.siteCount()
        && room(new Variables(problem)) < AMPLE_DRAWS;
  }

  /** The same chains, thinned. */
  public static ChainFactory of(ChainFactory chains, Problem problem) {
    Variables layout = new Variables(problem);
    return new ChainFactory() {
      @Override
      public Chain create(long seed, int id) {
        return new ThinnedChain(chains.create(seed, id), layout, room(layout));
      }

      @Override
      public void prepare(Progress progress) {
        chains.prepare(progress);
      }
    };
  }

  /** The draws that the budget holds, when factors are not stored. */
  private static double room(Variables layout) {
    int stored = layout.width() - Factors.of(layout).stream().mapToInt(Factors::size).sum();
    return BUDGET_BYTES / Double.BYTES / stored;
  }

  @Override
  public int warmUpLength() {
    return chain.warmUpLength() + PILOT;
  }

  @Override
  public void warmUp() {
    int step = warmedUp++ - chain.warmUpLength();
    if (step < 0) {
      chain.warmUp();
      return;
    }
    chain.draw(row);
    for (int v = 0; v < watched.length; v++) {
      pilot[v][step] = row[watched[v]];
    }
    if (step == PILOT - 1) {
      interval = interval();
    }
  }

  /**
   * Unthinned, a run needs about {@link #FEWEST_DRAWS} times the autocorrelation time. The interval
   * brings that down to the room, but no further than makes the draws independent.
   */
  private int interval() {
    Diagnostics diagnostics = new Diagnostics();
    double time = 1;
    for (double[] draws : pilot) {
      double own = PILOT / diagnostics.convergence(new double[][] {draws}).essBulk();
      // A constant has no ESS, and is passed over.
      time = own > time ? own : time;
    }
    return (int) Math.min(LONGEST_INTERVAL, Math.ceil(time * Math.min(1, FEWEST_DRAWS / room)));
  }

  @Override
  public void draw(double[] into) {
    for (int i = 1; i < interval; i++) {
      chain.skip(row);
    }
    chain.draw(into);
  }

  /** The counts take in the pilot, which follows the sampler's own warm-up. */
  @Override
  public ChainReport report() {
    ChainReport all = chain.report();
    return new ChainReport(
        all.iterations(),
        interval * all.thin(),
        all.evaluations(),
        all.numericalFailures(),
        all.trajectories(),
        all.divergences(),
        all.acceptance());
  }

  @Override
  public void save(DataOutput out) throws IOException {
    chain.save(out);
    out.writeInt(interval);
  }

  @Override
  public void restore(DataInput in) throws IOException {
    chain.restore(in);
    interval = in.readInt();
  }
}
