package org.dynglg.simulation;

import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.model.Prior;
import org.dynglg.problem.Problem;
import org.dynglg.problem.SymmetricEigen;
import org.hipparchus.random.RandomDataGenerator;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/** Random scalars and vectors, and the dense matrices that they need. */
final class Variates {
  /** An element of a matrix. */
  interface Element {
    double at(int row, int column);
  }

  /** The eigensolver never returns once its products overflow, so larger entries are refused. */
  private static final double LARGEST_ENTRY = 1e100;

  private final RandomGenerator random;
  private final RandomDataGenerator gammas;

  Variates(RandomGenerator random) {
    this.random = random;
    gammas = new RandomDataGenerator(random.nextLong());
  }

  double normal() {
    return random.nextGaussian();
  }

  private double gamma(double shape, double rate) {
    return gammas.nextGamma(shape, 1 / rate);
  }

  /** ln λ for λ ~ Gamma(ν/2, rate ν/2), which makes a Gaussian into Student's t. */
  double logStudentFactor(double nu) {
    return Math.log(gamma(nu / 2, nu / 2));
  }

  double from(Prior prior) {
    double a = prior.first();
    double b = prior.second();
    return switch (prior.family()) {
      case GAMMA -> gamma(a, b);
      case INV_GAMMA -> 1 / gamma(a, b);
      case LOGNORMAL -> Math.exp(a + b * normal());
      case UNIFORM -> b - (b - a) * random.nextDouble();
      case NORMAL -> a + b * normal();
    };
  }

  /** A draw from N(0, root root'). */
  MatrixStore<Double> correlated(MatrixStore<Double> root) {
    return root.multiply(column(root.getColDim(), i -> normal()));
  }

  /** A draw over a problem's sites from a prior with this covariance, or from its approximation. */
  double[] field(Problem problem, Element covariance) {
    int n = problem.siteCount();
    return problem.isApproximate()
        ? NeighbourLaw.field(problem.approximation().priors(), covariance, this)
        : correlated(root(matrix(n, n, covariance))).toRawCopy1D();
  }

  /** An A with A A' equal to a covariance, which may be singular. */
  static MatrixStore<Double> root(MatrixStore<Double> covariance) {
    int size = covariance.getRowDim();
    for (int i = 0; i < size * size; i++) {
      if (!(Math.abs(covariance.doubleValue(i)) < LARGEST_ENTRY)) {
        throw overflow();
      }
    }
    Cholesky<Double> cholesky = Cholesky.R064.make(covariance);
    if (cholesky.decompose(covariance) && cholesky.isSolvable()) {
      return cholesky.getL().copy();
    }
    return SymmetricEigen.of(covariance).orElseThrow(Variates::overflow).root();
  }

  static InputException overflow() {
    return new InputException(
        "The simulation reached numbers too large or too small to hold. Give values or tighter"
            + " priors for the variances, beta and eta0, or raise the discount factors.");
  }

  static R064Store matrix(int rows, int columns, Element element) {
    R064Store matrix = R064Store.FACTORY.make(rows, columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        matrix.set(i, j, element.at(i, j));
      }
    }
    return matrix;
  }

  /** The mean of a square matrix and its transpose, which removes what rounding left. */
  static R064Store symmetric(MatrixStore<Double> a) {
    int size = a.getRowDim();
    return matrix(size, size, (i, j) -> (a.doubleValue(i, j) + a.doubleValue(j, i)) / 2);
  }

  static R064Store identity(int size) {
    return matrix(size, size, (i, j) -> i == j ? 1 : 0);
  }

  static R064Store column(int size, IntToDoubleFunction element) {
    return matrix(size, 1, (i, j) -> element.applyAsDouble(i));
  }
}
