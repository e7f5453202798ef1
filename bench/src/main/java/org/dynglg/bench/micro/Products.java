package org.dynglg.bench.micro;

import java.util.SplittableRandom;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.ojalgo.matrix.store.R064Store;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** An n by n matrix times an n by 304 one. */
public class Products extends Brief {
  @Param({"56", "152", "400"})
  public int sites;

  private final Kernel vector = Kernels.create();
  private final Kernel plain = Kernels.plain();
  private final boolean hasVectors = Kernels.name().equals("vector");
  private Square matrix;
  private double[] rows;
  private double[] out;
  private R064Store left;
  private R064Store right;
  private R064Store product;

  @Setup
  public void fill() {
    matrix = correlations(sites);
    rows = new SplittableRandom(2).doubles((long) TIMES * matrix.width).toArray();
    out = new double[rows.length];
    left = store(matrix);
    right = R064Store.FACTORY.make(sites, TIMES);
    product = R064Store.FACTORY.make(sites, TIMES);
    for (int i = 0; i < sites * TIMES; i++) {
      right.set(i % sites, i / sites, rows[i / sites * matrix.width + i % sites]);
    }
  }

  @Benchmark
  public double[] vector() {
    if (!hasVectors) {
      throw new IllegalStateException("This JVM or processor cannot run the vector kernel.");
    }
    matrix.leftMultiply(vector, TIMES, rows, 0, out, 0, false);
    return out;
  }

  @Benchmark
  public double[] plain() {
    matrix.leftMultiply(plain, TIMES, rows, 0, out, 0, false);
    return out;
  }

  @Benchmark
  public R064Store ojAlgo() {
    product.fillByMultiplying(left, right);
    return product;
  }
}
