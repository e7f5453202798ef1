package org.dynglg.bench.throughput;

import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Clocks. */
final class Timing {
  private static final int BATCHES = 9;

  private Timing() {}

  /** The seconds since a reading of {@link System#nanoTime}. */
  static double since(long start) {
    return (System.nanoTime() - start) * 1e-9;
  }

  static double of(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return since(start);
  }

  /** The mean seconds of a call, over calls that fill some time. */
  static double mean(Runnable call, double seconds) {
    long start = System.nanoTime();
    int calls = 0;
    do {
      call.run();
      calls++;
    } while (since(start) < seconds);
    return since(start) / calls;
  }

  /** The median of that over nine batches, as {@code dgemm.c} takes it. */
  static double median(Runnable call, double seconds) {
    return Figure.median(
        IntStream.range(0, BATCHES).mapToDouble(batch -> mean(call, seconds / BATCHES)).toArray());
  }

  /** The total seconds of two jobs run in turns as A B B A, so that drift falls on both alike. */
  static double[] alternate(DoubleSupplier first, DoubleSupplier second, int turns) {
    double[] seconds = new double[2];
    for (int i = 0; i < 2 * turns; i++) {
      int side = (i + 1) / 2 % 2;
      seconds[side] += (side == 0 ? first : second).getAsDouble();
    }
    return seconds;
  }
}
