package org.dynglg.bench.throughput;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.OptionalInt;
import org.dynglg.model.Sampler;
import org.dynglg.parallel.Pool;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.sampler.factory.Chains;

/** One warmed-up chain with neighbours, whose next draws can be made again and again, and timed. */
final class TimedChain {
  /** What some draws cost. The bytes are those that the chain holds after them. */
  record Cost(double seconds, long iterations, long evaluations, long bytes) {}

  private final Problem problem;
  private final long seed;
  private final OptionalInt warmUp;
  private final byte[] state;

  TimedChain(Problem problem, long seed, OptionalInt warmUp) throws IOException {
    this.problem = problem;
    this.seed = seed;
    this.warmUp = warmUp;
    try (Pool pool = new Pool(Machine.CORES)) {
      Chain chain = Chains.create(Sampler.COLLAPSED, problem, seed, 1, warmUp, pool);
      pool.run(1, only -> WarmChain.warmUp(chain));
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      chain.save(new DataOutputStream(bytes));
      state = bytes.toByteArray();
    }
  }

  /** Makes the same draws on any number of threads. */
  Cost cost(int draws, int threads) {
    double[] row = new double[new Variables(problem).width()];
    long before = liveBytes();
    try (Pool pool = new Pool(threads)) {
      Chain chain = Chains.create(Sampler.COLLAPSED, problem, seed, 1, warmUp, pool);
      chain.restore(new DataInputStream(new ByteArrayInputStream(state)));
      double seconds =
          Timing.of(
              () ->
                  pool.run(
                      1,
                      only -> {
                        for (int i = 0; i < draws; i++) {
                          chain.draw(row);
                        }
                      }));
      ChainReport report = chain.report();
      long bytes = liveBytes() - before;
      Reference.reachabilityFence(chain);
      return new Cost(seconds, report.iterations(), report.evaluations(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static long liveBytes() {
    // The serial collector leaves some dead objects in place in all but every fourth collection.
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least;
  }
}
