package org.dynglg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/** G and W at which a library's decomposition would fail, loop or answer NaN. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ExtremeDynamicsTest {
  private static final int GAP_START = 20;

  /** Four sites, with a gap after which one of them reports alone for a time. */
  private static Problem problem(int gap, Evolution evolution) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] z = new double[gap + 2 * GAP_START][4];
    double[][] a = new double[z.length][4];
    for (int t = 0; t < z.length; t++) {
      int since = t - GAP_START;
      Arrays.setAll(a[t], s -> random.nextGaussian());
      Arrays.setAll(
          z[t],
          s -> since >= 0 && since < gap + Math.min(s, 1) ? Double.NaN : random.nextGaussian());
    }
    Sites sites =
        Sites.planar(List.of("a", "b", "c", "d"), new double[] {0, 1, 3, 7}, new double[4]);
    Model model = Model.of(Variant.G).withMean("a").withMeanEvolution(evolution);
    return Problem.of(Panel.of(sites, z).withCovariate("a", a), model);
  }

  private static final List<double[][]> TRANSITIONS =
      List.of(
          new double[][] {{1, 0}, {0, 0.99}},
          new double[][] {{1, 1}, {0, 1}},
          new double[][] {{0.8, 0.6}, {-0.6, 0.8}});

  @ParameterizedTest
  @ValueSource(ints = {76, 3000})
  void aGapThatDiscountingForgetsIsRefusedUnderAnyTransition(int gap) {
    Evolution walk = Evolution.discount(0.6);
    String message =
        "before time "
            + (GAP_START + gap + 1)
            + " that a discount factor of 0.6 leaves nothing known";
    assertThatThrownBy(() -> problem(gap, walk)).hasMessageContaining(message);
    for (double[][] g : TRANSITIONS) {
      assertThatThrownBy(() -> problem(gap, walk.withTransition(g)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(message);
    }
  }

  @Test
  void aGapThatTheStatesRememberIsAccepted() {
    for (double[][] g : TRANSITIONS) {
      assertThatCode(() -> problem(10, Evolution.discount(0.6).withTransition(g)))
          .doesNotThrowAnyException();
      assertThatCode(() -> problem(500, Evolution.given(0.1).withTransition(g)))
          .doesNotThrowAnyException();
    }
    for (double[][] g :
        new double[][][] {{{0.5, 0}, {0, 0.5}}, {{0, 0}, {0, 0.7}}, {{0.3, 0.3}, {0.3, 0.3}}}) {
      assertThatCode(() -> problem(500, Evolution.discount(0.6).withTransition(g)))
          .doesNotThrowAnyException();
    }
  }

  @Test
  void aTransitionThatGrowsOverAGapIsRefused() {
    Evolution growing = Evolution.given(0.1).withTransition(new double[][] {{1.5, 0}, {0, 1.5}});
    assertThatThrownBy(() -> problem(76, growing))
        .hasMessageContaining("the transition leaves nothing known");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01000000000000001, 0.01000001})
  void asymmetryFromRoundingIsAveraged(double upper) {
    double[][] w =
        problem(0, Evolution.given(new double[][] {{0.1, upper}, {0.01, 0.1}}))
            .meanDynamics()
            .covariance();
    assertThat(w[0][1]).isEqualTo(w[1][0]).isBetween(0.01, upper);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-310, 1e-200, 1, 1e200})
  void aMatrixThatIsNoCovarianceIsRefusedAtAnyScale(double s) {
    assertThatThrownBy(() -> problem(0, Evolution.given(new double[][] {{s, 0}, {0, -s}})))
        .hasMessageContaining("positive semi-definite, but it has the eigenvalue -1.00");
    assertThatThrownBy(() -> problem(0, Evolution.given(new double[][] {{s, s / 9}, {s / 10, s}})))
        .hasMessageContaining("row 1, column 2");
  }

  @ParameterizedTest
  @ValueSource(ints = {-1040, -1000, -520, 0, 520, 1000})
  void aSingularCovarianceHasARootAtAnyScale(int exponent) {
    double[] unscaled = {4, 2, 2, 2, 1, 1, 2, 1, 2};
    double[] entries = Arrays.stream(unscaled).map(v -> Math.scalb(v, exponent)).toArray();
    MatrixStore<Double> root =
        SymmetricEigen.of(R064Store.wrap(entries, 3))
            .orElseThrow()
            .root()
            .multiply(Math.scalb(1.0, -exponent / 2));
    // The least matrix is subnormal, with 34 bits.
    assertThat(root.multiply(root.transpose()).toRawCopy1D())
        .containsExactly(unscaled, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
  void aMatrixThatIsNotFiniteHasNoDecomposition(double value) {
    assertThat(SymmetricEigen.of(R064Store.wrap(new double[] {1, value, value, 1}, 2))).isEmpty();
  }
}
