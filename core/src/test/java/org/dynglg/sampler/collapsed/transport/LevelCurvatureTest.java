package org.dynglg.sampler.collapsed.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Coordinates;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.LevelHyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.work.Blocks;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevelCurvatureTest {
  private static final Hyperparameters HYPER =
      new Hyperparameters(0, 0, 0, new LevelHyperparameters(0, 0, -1, 0));

  private Posterior posterior;
  private double[] x;

  private Surrogate measure(int number) {
    Problem any = RandomProblems.withAdditions(number);
    Problem problem = Problem.of(any.panel(), any.model().withVariant(Variant.G).withNugget(false));
    posterior = new Posterior(new Coordinates(problem), Blocks.SERIAL);
    x = new double[posterior.coordinates.size];
    return new Curvature(posterior).measure(x, false).orElseThrow();
  }

  /** The least eigenvalue of the levels' whole Hessian in w, which a perfect transport makes 1. */
  private double leastPrecision(Surrogate surrogate) {
    ChainState state = new ChainState(posterior);
    assertThat(state.moveTo(x, surrogate, HYPER)).isTrue();
    int at = posterior.coordinates.levelsAt;
    double[][] hessian = new double[x.length - at][x.length - at];
    for (int j = 0; j < hessian.length; j++) {
      System.arraycopy(state.point.w, 0, state.proposed.w, 0, x.length);
      state.proposed.w[at + j]++;
      assertThat(state.evaluate(state.transport, state.proposed)).isTrue();
      Arrays.setAll(
          hessian[j], i -> state.point.gradient[at + i] - state.proposed.gradient[at + i]);
    }
    var svd = new SingularValueDecomposition(MatrixUtils.createRealMatrix(hessian));
    return svd.getSingularValues()[hessian.length - 1];
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 9, 11})
  void softeningMendsADirectionThatTheTransportMadeTooNarrow(int number) {
    Surrogate corrected = measure(number);
    assertThat(leastPrecision(corrected.sameCurvature())).isLessThan(0.7);
    corrected.softenLevels(posterior, HYPER);
    assertThat(leastPrecision(corrected)).isGreaterThan(0.7);
  }

  /** A map that failed where the prior is vague would keep the chain from there. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 6, 7, 9, 10, 11})
  void itsMapExistsUnderAnyPriorAndSurvivesSaving(int number) throws IOException {
    Surrogate corrected = measure(number);
    corrected.softenLevels(posterior, HYPER);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    corrected.save(new DataOutputStream(bytes));
    Surrogate restored =
        Surrogate.restore(
            new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), posterior);
    for (double logSd : new double[] {-8, 0, 6}) {
      Hyperparameters hyper = HYPER.withLevels(new LevelHyperparameters(logSd, 0, -1, logSd));
      assertThat(mapOfOnes(restored, hyper)).containsExactly(mapOfOnes(corrected, hyper));
    }
  }

  private double[] mapOfOnes(Surrogate surrogate, Hyperparameters hyper) {
    Transport transport = new Transport(posterior.coordinates, Blocks.SERIAL);
    assertThat(transport.set(surrogate, hyper)).isTrue();
    double[] w = new double[x.length];
    double[] mapped = new double[x.length];
    Arrays.fill(w, 1);
    transport.forward(w, mapped);
    return mapped;
  }
}
