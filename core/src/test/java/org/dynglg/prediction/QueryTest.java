package org.dynglg.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.dynglg.oracle.HeldOutProblem.FITTED;

import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.oracle.HeldOutProblem;
import org.dynglg.problem.Problem;
import org.junit.jupiter.api.Test;

class QueryTest {
  private final Problem problem =
      HeldOutProblem.of(2, 6, 0, model -> model.withMean("fixed", "other")).problem();
  private final Sites fresh =
      Sites.planar(List.of("a", "b"), new double[] {0.2, 0.4}, new double[] {0.5, 0.5});

  private Query future(Panel at) {
    return new Query(problem, Request.of(at, FITTED, (t, s) -> true));
  }

  @Test
  void oneErrorNamesEveryLackWithItsSitesAndTimes() {
    double nan = Double.NaN;
    Panel at =
        Panel.unobserved(fresh, 3)
            .withTimeLabels(List.of("Mon", "Tue", "Wed"))
            .withSiteCovariate("fixed", new double[] {1, nan})
            .withCovariate("other", new double[][] {{1, 1}, {nan, 1}, {1, 1}})
            .withCovariate("moving", new double[][] {{1, 1}, {1, 1}, {nan, nan}});
    assertThatThrownBy(() -> future(at).requireComplete("Mend it."))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "5 of the 6 cells",
            "'other' (for the mean) at site a at time Tue",
            "'moving' (for the variance over time) at time Wed",
            "'fixed' (for the variance over space) at site b",
            "'fixed' (for the mean) at site b at 3 times (Mon, Tue, Wed)",
            "Mend it.");
    assertThat(future(at).times(0)).containsExactly(FITTED);
    assertThat(future(at).notices()).anyMatch(notice -> notice.startsWith("Left out 5 cells"));
  }

  @Test
  void onlyCovariatesThatNeverChangeCarryForward() {
    Query query = future(Panel.unobserved(problem.sites(), 1));
    assertThat(query.meanDesign(FITTED, 3, 1)).isEqualTo(problem.meanDesign(0, 3, 1));
    assertThatThrownBy(() -> query.requireComplete(""))
        .hasMessageContainingAll("'other'", "'moving'")
        .hasMessageNotContaining("'fixed'");
  }

  @Test
  void withoutTrainingSitesTheVarianceFollowsTheSitesGivenAndSaysSo() {
    Query query =
        future(
            Panel.unobserved(fresh, 1)
                .withSiteCovariate("fixed", new double[2])
                .withSiteCovariate("other", new double[2])
                .withSiteCovariate("moving", new double[] {1, 4}));
    assertThat(query.timeDesign(FITTED)[1])
        .isCloseTo(problem.timeScale(0).apply(2.5), within(1e-12));
    assertThat(query.notices()).singleElement().asString().contains("'moving'", "none has");
  }

  @Test
  void refusesAKnownNameAtAnotherPlaceAndTheOtherKindOfCoordinates() {
    double[] far = {9};
    assertThatThrownBy(() -> future(Panel.unobserved(Sites.planar(List.of("s101"), far, far), 1)))
        .hasMessageContaining("Give a new place a new name");
    assertThatThrownBy(() -> future(Panel.unobserved(Sites.geographic(List.of("a"), far, far), 1)))
        .hasMessageContaining("same kind of coordinates");
  }

  @Test
  void refusesTooManyJointDraws() {
    Query query = new Query(problem, Request.of(problem.panel(), 0, (t, s) -> true));
    assertThatThrownBy(() -> JointDraws.require(query, 1_000_000))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("42 cells by 1000000 draws");
  }
}
