package org.dynglg.bench.throughput;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import org.dynglg.model.Sampler;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.work.Blocks;

/** The part of a chain that more threads cannot share, its allocation, and what follows. */
final class SerialShare {
  private static final ThreadMXBean THREADS =
      ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

  private final Session session;
  private final Results results;

  SerialShare(Session session) {
    this.session = session;
    results = session.results();
  }

  void measure() throws IOException {
    Case main = session.cases().main();
    double efficiency = session.cases().warm(main).efficiency(session.lengths().draws);
    Profile iteration = profile(main);
    profile(session.cases().noaa());
    Profile.Recorder recorder = new Profile.Recorder();
    long seed = session.seeds().get(0);
    Chains chains =
        new Chains(Sampler.COLLAPSED, main.problem(), seed, OptionalInt.empty(), recorder);
    Profile search = recorder.of(() -> chains.prepare(ModeSearch.Listener.NONE), 1);
    Profile warmUp = recorder.of(() -> WarmChain.warmUp(chains.create(seed, 1)), 1);
    Projection projection = new Projection(search, warmUp, iteration, efficiency);
    for (int cores : new int[] {16, 32, 64}) {
      for (int count = 4; count <= cores; count *= 2) {
        results.projections.add(projection.on(cores, count));
      }
    }
    results.note(
        "The table by cores is a projection, not a measurement: the main case's search, warm-up and sampling to ESS %d, and as many draws as R-hat needs. On one thread the search took %s s, a warm-up %s s and an iteration %s ms, for %s ESS. It takes blocks as equal and free to hand out, and leaves out Java's start, the JIT compiler, the checks, the report and any contention for memory.",
        Projection.TARGET,
        Figure.round(search.seconds(1)),
        Figure.round(warmUp.seconds(1)),
        Figure.round(1e3 * iteration.seconds(1)),
        Figure.round(efficiency));
  }

  /** Books a case's figures, and gives the profile of the seed with the middle time. */
  private Profile profile(Case data) {
    WarmChain warm = session.cases().warm(data);
    int length = warm.iterationsIn(session.lengths().seconds / 2);
    Figure share = results.detail("serial share of an iteration, " + data.name(), "ms");
    Figure blocks = results.detail("blocks in a parallel step, " + data.name(), "blocks");
    Figure ceiling =
        results.detail("projected gain of one chain from 16 threads, " + data.name(), "times");
    Figure bytes = results.detail("allocation per iteration, " + data.name(), "bytes");
    Profile.Recorder recorder = new Profile.Recorder();
    warm.time(warm.copy(0, 1, recorder), length);
    List<Profile> profiles = new ArrayList<>();
    for (long seed : session.seeds()) {
      Chain chain = warm.copy(seed, 1, recorder);
      Profile profile = recorder.of(() -> warm.time(chain, length), length);
      share.add(seed, 1e3 * profile.serial(), 1e3 * profile.seconds(1));
      blocks.add(seed, profile.usualBlocks());
      ceiling.add(seed, profile.seconds(1) / profile.seconds(16));
      bytes.add(seed, allocation(warm, seed, Math.min(length, 20)));
      profiles.add(profile);
    }
    profiles.sort(Comparator.comparingDouble(profile -> profile.seconds(1)));
    return profiles.get(profiles.size() / 2);
  }

  private static double allocation(WarmChain warm, long seed, int iterations) {
    Chain chain = warm.copy(seed, 1, Blocks.SERIAL);
    double[] row = new double[warm.layout.width()];
    chain.draw(row);
    long before = THREADS.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < iterations; i++) {
      chain.draw(row);
    }
    return (double) (THREADS.getCurrentThreadAllocatedBytes() - before) / iterations;
  }
}
