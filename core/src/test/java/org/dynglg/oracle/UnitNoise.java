package org.dynglg.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.dynglg.oracle.DensePrediction.Law;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * A stream of normal variates that are all zero but one. A draw that is linear in its variates
 * gives up its exact mean and covariance to these, with no sampling error and no false alarms.
 */
public final class UnitNoise implements RandomGenerator {
  private final int unit;
  private int calls;

  private UnitNoise(int unit) {
    this.unit = unit;
  }

  /** Asserts that a draw has this Gaussian law. */
  public static void checkLaw(
      Function<RandomGenerator, double[]> draw, RealVector mean, RealMatrix covariance) {
    Law law = lawOf(draw);
    assertThat(law.mean().toArray()).containsExactly(mean.toArray(), within(1e-7));
    for (int i = 0; i < mean.getDimension(); i++) {
      assertThat(law.covariance().getRow(i)).containsExactly(covariance.getRow(i), within(1e-7));
    }
  }

  /** The law of a draw. */
  public static Law lawOf(Function<RandomGenerator, double[]> draw) {
    UnitNoise zeros = new UnitNoise(-1);
    double[] centre = draw.apply(zeros);
    double[][] sum = new double[centre.length][centre.length];
    for (int k = 0; k < zeros.calls; k++) {
      double[] values = draw.apply(new UnitNoise(k));
      for (int i = 0; i < centre.length; i++) {
        for (int j = 0; j < centre.length; j++) {
          sum[i][j] += (values[i] - centre[i]) * (values[j] - centre[j]);
        }
      }
    }
    return new Law(new ArrayRealVector(centre), MatrixUtils.createRealMatrix(sum));
  }

  @Override
  public long nextLong() {
    throw new AssertionError("Only normal variates are expected.");
  }

  @Override
  public double nextGaussian() {
    return calls++ == unit ? 1 : 0;
  }
}
