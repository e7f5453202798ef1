package org.dynglg.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.model.Correlation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/** The kernel's decompositions against ojAlgo's, and against their definitions. */
class DecompositionsTest {
  static Stream<Arguments> cases() {
    return IntStream.of(1, 2, 3, 4, 5, 7, 8, 9, 16, 31, 50, 101, 133)
        .boxed()
        .flatMap(
            n -> Stream.of(Arguments.of(Kernels.create(), n), Arguments.of(Kernels.plain(), n)));
  }

  private static Square covariance(int n, Correlation family, double range) {
    double[] x = new SplittableRandom(n).doubles(3L * n).toArray();
    Square a = new Square(n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double distance = Math.hypot(x[i] - x[j], x[n + i] - x[n + j]);
        a.set(i, j, family.at(distance, range, 1) * Math.exp(x[2 * n + i] + x[2 * n + j]));
      }
    }
    return a;
  }

  /** Sites in a ring, whose eigenvalues come in equal pairs. */
  private static Square ring(int n) {
    Square a = new Square(n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        a.set(i, j, Math.exp(-Math.abs(Math.sin(Math.PI * (i - j) / n))));
      }
    }
    return a;
  }

  private static R064Store store(Square a) {
    R064Store store = R064Store.FACTORY.make(a.size, a.size);
    for (int i = 0; i < a.size; i++) {
      for (int j = 0; j < a.size; j++) {
        store.set(i, j, a.get(i, j));
      }
    }
    return store;
  }

  private static MatrixStore<Double> lowerFactor(Square a) {
    var oracle = org.ojalgo.matrix.decomposition.Cholesky.R064.make(store(a));
    oracle.decompose(store(a));
    return oracle.getL();
  }

  private static void assertClose(MatrixStore<Double> actual, MatrixStore<Double> expected) {
    assertThat(actual.toRawCopy1D()).containsExactly(expected.toRawCopy1D(), within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void cholesky(Kernel kernel, int n) {
    Square a = covariance(n, Correlation.EXPONENTIAL, 0.5);
    MatrixStore<Double> lower = lowerFactor(a);
    Cholesky cholesky = new Cholesky(kernel, n);
    assertThat(cholesky.decompose(a)).isTrue();
    assertClose(store(cholesky.upper()), lower.transpose());
    double logDeterminant =
        IntStream.range(0, n).mapToDouble(i -> 2 * Math.log(lower.doubleValue(i, i))).sum();
    assertThat(cholesky.logDeterminant()).isCloseTo(logDeterminant, within(1e-9));

    Square inverse = new Square(n);
    cholesky.invertFactor(inverse);
    assertClose(store(inverse).multiply(store(cholesky.upper())), R064Store.FACTORY.makeEye(n, n));

    double[] x = Arrays.copyOf(a.values, a.width);
    cholesky.solveTransposed(x);
    double[] halfway = x.clone();
    cholesky.solve(x);
    assertThat(x).containsExactly(Arrays.copyOf(new double[] {1}, a.width), within(1e-10));
    double[] back = new double[a.width];
    cholesky.multiply(x, back);
    assertThat(back).containsExactly(halfway, within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eliminationInTwoPartsLeavesTheSchurComplement(Kernel kernel, int n) {
    Square a = covariance(n, Correlation.EXPONENTIAL, 0.5);
    MatrixStore<Double> lower = lowerFactor(a);
    Elimination elimination = new Elimination(kernel, n);
    elimination.matrix.setUpper(a.values, a.width);
    int done = 2 * n / 3;
    double logDeterminant = elimination.eliminate(0, n / 3) + elimination.eliminate(n / 3, done);
    for (int i = 0; i < n; i++) {
      logDeterminant -= i < done ? 2 * Math.log(lower.doubleValue(i, i)) : 0;
      for (int j = i; j < n; j++) {
        double expected = i < done ? lower.doubleValue(j, i) : 0;
        for (int k = done; k <= i; k++) {
          expected += lower.doubleValue(i, k) * lower.doubleValue(j, k);
        }
        assertThat(elimination.matrix.get(i, j)).isCloseTo(expected, within(1e-10));
      }
    }
    assertThat(logDeterminant).isCloseTo(0, within(1e-9));
    elimination.matrix.set(n - 1, n - 1, -1);
    assertThat(elimination.eliminate(done, n)).isNaN();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 31})
  void lanczosFindsEveryEigenpairGivenEnoughSteps(int n) {
    Square a = covariance(n, Correlation.EXPONENTIAL, 0.5);
    UnaryOperator<double[]> product =
        x ->
            IntStream.range(0, n)
                .mapToDouble(i -> Small.dot(a.values, i * a.width, x, 0, n))
                .toArray();
    Lanczos lanczos = new Lanczos(product, 0, n, 40);
    assertThat(lanczos.pairs).hasSize(n).extracting(Lanczos.Pair::value).isSorted();
    for (Lanczos.Pair pair : lanczos.pairs) {
      double[] vector = pair.combine(lanczos.basis);
      assertThat(Small.dot(vector, vector)).isCloseTo(1, within(1e-10));
      assertThat(product.apply(vector))
          .containsExactly(
              Arrays.stream(vector).map(x -> pair.value() * x).toArray(), within(1e-9));
    }
    a.set(0, 0, Double.NaN);
    assertThat(new Lanczos(product, 0, n, 40).pairs).isEmpty();
  }

  /**
   * Matrices for each way to the eigenvectors: ordinary, with close eigenvalues, numerically
   * singular, and all but diagonal.
   */
  @ParameterizedTest
  @MethodSource("cases")
  void eigen(Kernel kernel, int n) {
    Eigen eigen = new Eigen(kernel, n);
    for (Square a :
        List.of(
            covariance(n, Correlation.CAUCHY, 1),
            covariance(n, Correlation.CAUCHY, 1e5),
            covariance(n, Correlation.GAUSSIAN, 0.1),
            covariance(n, Correlation.GAUSSIAN, 30),
            covariance(n, Correlation.GAUSSIAN, 1e-3),
            ring(n))) {
      assertThat(eigen.decompose(a)).isTrue();
      R064Store values = R064Store.FACTORY.make(n, n);
      IntStream.range(0, n).forEach(i -> values.set(i, i, eigen.values()[i]));
      assertClose(store(eigen.columns()).multiply(values).multiply(store(eigen.rows())), store(a));
      assertClose(
          store(eigen.columns()).multiply(store(eigen.rows())), R064Store.FACTORY.makeEye(n, n));

      Eigenvalue<Double> oracle = Eigenvalue.R064.make(store(a), true);
      oracle.decompose(store(a));
      assertThat(Arrays.stream(eigen.values(), 0, n).sorted().toArray())
          .containsExactly(
              Arrays.stream(oracle.getD().sliceDiagonal().toRawCopy1D()).sorted().toArray(),
              within(1e-10));
    }
  }

  @Test
  void refusesWhatCannotBeDecomposed() {
    Kernel kernel = Kernels.create();
    assertThat(new Cholesky(kernel, 40).decompose(covariance(40, Correlation.GAUSSIAN, 30)))
        .isFalse();
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      Square a = covariance(9, Correlation.CAUCHY, 1);
      a.set(2, 5, bad);
      a.set(5, 2, bad);
      assertThat(new Cholesky(kernel, 9).decompose(a)).isFalse();
      assertThat(new Eigen(kernel, 9).decompose(a)).isFalse();
    }
  }
}
