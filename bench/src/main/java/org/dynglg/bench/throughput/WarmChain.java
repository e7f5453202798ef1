package org.dynglg.bench.throughput;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.model.Sampler;
import org.dynglg.parallel.Pool;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.work.Blocks;

/** The state of a chain after its warm-up, from which any number of chains can go on. */
final class WarmChain {
  final Problem problem;
  final Variables layout;
  private final byte[] state;

  private WarmChain(Problem problem, byte[] state) {
    this.problem = problem;
    this.state = state;
    layout = new Variables(problem);
  }

  static WarmChain of(Problem problem) {
    return of(problem, 1);
  }

  static WarmChain of(Problem problem, long seed) {
    try (Pool pool = new Pool(Machine.CORES)) {
      Chains chains = new Chains(Sampler.COLLAPSED, problem, seed, OptionalInt.empty(), pool);
      Chain chain = chains.create(seed, 1);
      pool.run(
          1,
          only -> {
            chains.prepare(ModeSearch.Listener.NONE);
            warmUp(chain);
          });
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      chain.save(new DataOutputStream(bytes));
      return new WarmChain(problem, bytes.toByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void warmUp(Chain chain) {
    for (int i = 0; i < chain.warmUpLength(); i++) {
      chain.warmUp();
    }
  }

  /** A chain that goes on from here, with the random streams of a seed and a number. */
  Chain copy(long seed, int id, Blocks blocks) {
    Chain chain = Chains.create(Sampler.COLLAPSED, problem, seed, id, OptionalInt.empty(), blocks);
    try {
      chain.restore(new DataInputStream(new ByteArrayInputStream(state)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return chain;
  }

  /** The seconds that a chain takes over some iterations on this thread. */
  double time(Chain chain, int iterations) {
    double[] row = new double[layout.width()];
    return Timing.of(() -> IntStream.range(0, iterations).forEach(i -> chain.draw(row)));
  }

  /** The same from inside a pool, where a fit's chains run. */
  double time(Chain chain, int iterations, Pool pool) {
    return pool.map(1, only -> time(chain, iterations)).get(0);
  }

  /** How many iterations one thread makes in some time. Finding out warms the JIT compiler. */
  int iterationsIn(double seconds) {
    Chain chain = copy(0, 1, Blocks.SERIAL);
    double[] row = new double[layout.width()];
    return (int) Math.ceil(seconds / Timing.median(() -> chain.draw(row), seconds));
  }

  /** A chain's next draws, as {@code [variable][draw]}. */
  double[][] draws(Chain chain, int count) {
    double[][] columns = new double[layout.count()][count];
    double[] row = new double[layout.width()];
    for (int i = 0; i < count; i++) {
      chain.draw(row);
      for (int column = 0; column < columns.length; column++) {
        columns[column][i] = row[column];
      }
    }
    return columns;
  }

  /** The least bulk ESS for each draw made, over four chains of some length. */
  double efficiency(int length) {
    try (Pool pool = new Pool(Machine.CORES)) {
      return leastEss(pool.map(4, c -> draws(copy(0, c + 1, pool), length))) / (4.0 * length);
    }
  }

  /** The least bulk ESS of chains that are each {@code [variable][draw]}. */
  static double leastEss(List<double[][]> chains) {
    Diagnostics diagnostics = new Diagnostics();
    return IntStream.range(0, chains.get(0).length)
        .mapToDouble(v -> diagnostics.convergence(variable(chains, v)).essBulk())
        .min()
        .orElseThrow();
  }

  static double[][] variable(List<double[][]> chains, int index) {
    return chains.stream().map(chain -> chain[index]).toArray(double[][]::new);
  }
}
