package org.dynglg.sampler.collapsed.density;

import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Products;
import org.dynglg.work.Blocks;

/** Multiplies vectors by the Hessian of a {@link Quadratic}. A workspace for one thread. */
final class HessianProduct {
  private final Quadratic quadratic;
  private final Blocks passes;
  private final Kernel denseKernel = Kernels.create();
  private final Kernel timeKernel = Kernels.create();
  private final int size;
  private final int width;

  /** s, as long as a row of H. */
  private final double[] densePart;

  /** E'v. */
  private final double[] coupled;

  HessianProduct(Quadratic quadratic, Blocks blocks) {
    this.quadratic = quadratic;
    passes = quadratic.coupling.length < Products.CACHED ? Blocks.SERIAL : blocks;
    size = quadratic.dense.size;
    width = quadratic.dense.width;
    densePart = new double[width];
    coupled = new double[width];
  }

  /** Adds a multiple of (E'v - H s, E s - D v) to {@code out}. */
  void add(double factor, double[] x, double[] out) {
    System.arraycopy(x, 0, densePart, 0, size);
    // The two halves each read E once and write to different places, so they can run together.
    passes.run(
        2,
        pass -> {
          if (pass == 0) {
            addDense(factor, x, out);
          } else {
            addTimes(factor, x, out);
          }
        });
  }

  private void addDense(double factor, double[] x, double[] out) {
    int times = quadratic.diagonal.length;
    denseKernel.combine(times, width, x, size, quadratic.coupling, 0, width, coupled, 0);
    for (int i = 0; i < size; i++) {
      double own = denseKernel.dot(quadratic.dense.values, i * width, densePart, 0, width);
      out[i] += factor * (coupled[i] - own);
    }
  }

  private void addTimes(double factor, double[] x, double[] out) {
    for (int t = 0; t < quadratic.diagonal.length; t++) {
      double fromDense = timeKernel.dot(quadratic.coupling, t * width, densePart, 0, width);
      out[size + t] += factor * (fromDense - quadratic.diagonal[t] * x[size + t]);
    }
  }
}
