package org.dynglg.bench.throughput;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.dynglg.work.Blocks;

/** Where the time of some work on one thread went: outside blocks, or into calls of so many. */
record Profile(double serial, Map<Integer, Double> byBlocks) {
  /** The seconds on some threads, if a call's blocks cost the same and handing them out is free. */
  double seconds(int threads) {
    return serial
        + byBlocks.entrySet().stream()
            .mapToDouble(
                call ->
                    call.getValue() * Math.ceil((double) call.getKey() / threads) / call.getKey())
            .sum();
  }

  /** The number of blocks in the calls that take the most time. */
  int usualBlocks() {
    return byBlocks.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(1);
  }

  /** Runs blocks one after another, and times the outermost calls that have more than one. */
  static final class Recorder implements Blocks {
    private final Map<Integer, Double> byBlocks = new TreeMap<>();
    private boolean inside;

    @Override
    public void run(int count, IntConsumer block) {
      if (inside || count < 2) {
        SERIAL.run(count, block);
        return;
      }
      inside = true;
      long start = System.nanoTime();
      SERIAL.run(count, block);
      byBlocks.merge(count, Timing.since(start), Double::sum);
      inside = false;
    }

    /** The profile of work that runs its blocks through this, divided by its repeats. */
    Profile of(Runnable work, int repeats) {
      byBlocks.clear();
      double total = Timing.of(work) / repeats;
      byBlocks.replaceAll((count, seconds) -> seconds / repeats);
      return new Profile(
          total - byBlocks.values().stream().mapToDouble(x -> x).sum(), new TreeMap<>(byBlocks));
    }
  }
}
