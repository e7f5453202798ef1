package org.dynglg.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import java.util.stream.IntStream;
import org.dynglg.kernel.Rows;
import org.dynglg.oracle.DenseMemory;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.oracle.UnitNoise;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplicatesTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 24, 25, 27, 28})
  void haveTheModelsLawOverAllSitesAndTimes(int number) {
    Problem problem = DenseResiduals.problem(number);
    Parameters x = RandomProblems.parameters(problem, number);
    int n = problem.siteCount();
    int cells = problem.timeCount() * n;
    RealMatrix a = DenseMemory.transition(problem, x);
    RealMatrix covariance = createRealMatrix(cells, cells);
    RealMatrix variance = createRealMatrix(n, n).scalarAdd(1);
    for (int t = 0; t < problem.timeCount(); t++) {
      variance =
          a.multiply(variance)
              .multiplyTransposed(a)
              .add(DenseResiduals.innovationCovariance(problem, x, t));
      RealMatrix cross = variance;
      for (int later = t; later < problem.timeCount(); later++, cross = a.multiply(cross)) {
        covariance.setSubMatrix(cross.getData(), later * n, t * n);
        covariance.setSubMatrix(cross.transpose().getData(), t * n, later * n);
      }
    }
    assertLaw(problem, x, covariance);
    assertLaw(DenseResiduals.withAllNeighbours(problem), x, covariance);
  }

  private static void assertLaw(Problem problem, Parameters x, RealMatrix covariance) {
    int n = problem.siteCount();
    int cells = problem.timeCount() * n;
    Replicates replicates = Replicates.of(problem);
    assertThat(replicates.set(x)).isTrue();
    Rows field = new Rows(problem.timeCount(), n);
    UnitNoise.checkLaw(
        random -> {
          replicates.draw(random, field);
          return IntStream.range(0, cells).mapToDouble(i -> field.get(i / n, i % n)).toArray();
        },
        new ArrayRealVector(cells),
        covariance);
  }
}
