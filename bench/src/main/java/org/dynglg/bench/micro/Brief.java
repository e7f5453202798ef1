package org.dynglg.bench.micro;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.dynglg.bench.validation.StudyData;
import org.dynglg.kernel.Square;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.ojalgo.OjAlgoUtils;
import org.ojalgo.matrix.store.R064Store;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The settings that the benchmarks share: short, so that the whole set takes a few minutes. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
public abstract class Brief {
  static final int TIMES = 304;

  /** Holds ojAlgo to one thread, like everything that it is set against. */
  protected Brief() {
    OjAlgoUtils.limitThreadsTo(1);
  }

  /** Data of a size, with the true values that made them. */
  static Simulation simulate(int sites) {
    return StudyData.nonGaussian(Network.madeUp(sites, TIMES, 1)).simulate(1);
  }

  /** A positive definite matrix: exponential correlations between random points of a square. */
  static Square correlations(int size) {
    double[] points = new SplittableRandom(1).doubles(2L * size).toArray();
    Square matrix = new Square(size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        matrix.set(
            i,
            j,
            Math.exp(-Math.hypot(points[i] - points[j], points[size + i] - points[size + j])));
      }
    }
    return matrix;
  }

  static R064Store store(Square matrix) {
    R064Store store = R064Store.FACTORY.make(matrix.size, matrix.size);
    for (int i = 0; i < matrix.size; i++) {
      for (int j = 0; j < matrix.size; j++) {
        store.set(i, j, matrix.get(i, j));
      }
    }
    return store;
  }
}
