package org.dynglg.bench.micro;

import org.dynglg.kernel.Cholesky;
import org.dynglg.kernel.Eigen;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Square;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.R064Store;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Our Cholesky and eigen decompositions of a correlation matrix, and ojAlgo's. */
public class Decompositions extends Brief {
  @Param({"56", "152", "400"})
  public int sites;

  private Square matrix;
  private Cholesky cholesky;
  private Eigen eigen;
  private R064Store store;
  private org.ojalgo.matrix.decomposition.Cholesky<Double> theirCholesky;
  private Eigenvalue<Double> theirEigen;

  @Setup
  public void fill() {
    matrix = correlations(sites);
    cholesky = new Cholesky(Kernels.create(), sites);
    eigen = new Eigen(Kernels.create(), sites);
    store = store(matrix);
    theirCholesky = org.ojalgo.matrix.decomposition.Cholesky.R064.make(store);
    theirEigen = Eigenvalue.R064.make(store, true);
  }

  @Benchmark
  public boolean cholesky() {
    return cholesky.decompose(matrix);
  }

  @Benchmark
  public boolean choleskyOjAlgo() {
    return theirCholesky.decompose(store);
  }

  @Benchmark
  public boolean eigen() {
    return eigen.decompose(matrix);
  }

  @Benchmark
  public Object eigenOjAlgo() {
    theirEigen.decompose(store);
    return theirEigen.getV();
  }
}
