package org.dynglg.bench.throughput;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;

/** The product kernel against OpenBLAS. */
final class KernelRows {
  private static final int TIMES = 304;
  private static final String NEEDS = "It needs Debian's gcc, libc6-dev and libopenblas0.";

  private final Session session;

  KernelRows(Session session) {
    this.session = session;
  }

  void measure() throws Unavailable {
    Path program = session.programs().scratch.resolve("dgemm");
    session
        .programs()
        .require(
            Programs.command(
                "cc",
                "-O2",
                "-o",
                program,
                Programs.inCheckout("bench/peer/dgemm.c"),
                "-ldl",
                "-lm"),
            NEEDS);
    double seconds = session.lengths().seconds / 3;
    String library = "";
    for (int sites : new int[] {56, 152, 400}) {
      Figure figure =
          session
              .results()
              .ratio(
                  "product kernel against OpenBLAS, " + sites + " sites",
                  "GFLOP/s",
                  Goal.atLeast(0.6, 0.9));
      ProcessBuilder blas = Programs.command(program, sites, TIMES, seconds);
      // These would hold OpenBLAS to an older processor's kernel.
      blas.environment().keySet().removeAll(Set.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"));
      blas.environment().put("OPENBLAS_NUM_THREADS", "1");
      Timing.mean(product(sites, 0), 2 * seconds);
      double work = 2e-9 * sites * sites * TIMES;
      for (long seed : session.seeds()) {
        List<String> theirs = session.programs().require(blas, NEEDS).output();
        figure.add(
            seed,
            work / Timing.median(product(sites, seed), seconds),
            work / Double.parseDouble(theirs.get(0)));
        library = theirs.get(1);
      }
    }
    session
        .results()
        .note(
            "An n by n times an n by %d matrix on one thread, as the median of nine batches, against dgemm of %s.",
            TIMES, library);
  }

  private static Runnable product(int sites, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    Kernel kernel = Kernels.create();
    Square matrix = new Square(sites);
    Arrays.setAll(matrix.values, i -> random.nextDouble() - 0.5);
    double[] rows = random.doubles((long) TIMES * matrix.width, -0.5, 0.5).toArray();
    double[] out = new double[rows.length];
    return () -> matrix.leftMultiply(kernel, TIMES, rows, 0, out, 0, false);
  }
}
