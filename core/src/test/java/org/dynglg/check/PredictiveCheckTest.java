package org.dynglg.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.data.Panel;
import org.dynglg.model.Evolution;
import org.dynglg.model.FitCheck;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;
import org.dynglg.work.Blocks;
import org.junit.jupiter.api.Test;

/** The verdict at known parameters. The bench module tries it on fits. */
class PredictiveCheckTest {
  private static final Model PLAIN = Model.of(Variant.G).withResponseScale(0, 1);

  /**
   * The truth is an exact posterior draw. Using it for every draw is the worst case, in which each
   * of the five discrepancies fires on 1 data set in 201. Then 500 data sets give 5% or more with a
   * chance of 0.1%. Short series make it harder: there any significant pattern is also large.
   */
  @Test
  void firesOnUnderFivePercentOfDataSetsFromTheModel() {
    int count = 500;
    long alarms =
        IntStream.range(0, count)
            .filter(
                i -> {
                  Model model =
                      Model.of(List.of(Variant.G, Variant.STDyn, Variant.DynGLG).get(i % 3))
                          .withSiteLevels(i / 3 % 2 == 1)
                          .withMemory(i / 6 % 2 == 1)
                          .withNugget(i / 12 % 4 > 0);
                  Simulation data =
                      Simulator.of(Network.madeUp(5, 16, i), model).withGaps(0.15).simulate(i);
                  Problem problem = Problem.of(data.panel(), data.model());
                  Parameters truth = new Parameters(problem);
                  data.layout().read(data.row(), truth);
                  return !failures(problem, truth, i).isEmpty();
                })
            .count();
    assertThat(alarms).isPositive().isLessThan(count / 20);
  }

  @Test
  void aMeanThatIsOffSaysWhereAndByHowMuch() {
    Map<String, String> failures = failures(PLAIN, 200, (t, s) -> t >= 150 ? 1.5 : 0);
    assertThat(failures.get("mean"))
        .contains("from 151 to 200", "1.5 below the readings", "--discount auto");
    Model learning = PLAIN.withMeanEvolution(Evolution.learnedDiscount());
    assertThat(failures(learning, 200, (t, s) -> -1).get("mean"))
        .contains("above the readings", "a covariate")
        .doesNotContain("--discount");
  }

  @Test
  void levelsNameTheOptionUnlessItIsOn() {
    Extra levels = (t, s) -> s == 3 ? -2 : 0;
    Map<String, String> failures = failures(PLAIN, 200, levels);
    assertThat(failures).containsOnlyKeys("site_levels");
    assertThat(failures.get("site_levels")).contains("'s103'", "below", "Add --site-levels.");
    assertThat(failures(PLAIN.withSiteLevels(true), 200, levels).get("site_levels"))
        .contains("level_sd")
        .doesNotContain("--site-levels");
  }

  @Test
  void regionalAndLocalMemoryAreToldApart() {
    assertThat(failures(PLAIN, 200, (t, s) -> Math.sin(t / 2.5)).get("memory"))
        .contains("the network's mean residual", "Add --memory.")
        .doesNotContain("a site's departure");
    Extra local = (t, s) -> (s % 2 == 0 ? 1.5 : -1.5) * Math.sin(t / 2.5);
    assertThat(failures(PLAIN, 200, local).get("memory"))
        .contains("a site's departure")
        .doesNotContain("the network's mean residual");
    assertThat(failures(PLAIN.withSiteLevels(true).withMemory(true), 200, local).get("memory"))
        .contains("covariate")
        .doesNotContain("--memory");
  }

  @Test
  void aCycleNamesItsPeriod() {
    Extra weekly = (t, s) -> t % 7 >= 5 ? -1 : 0;
    assertThat(failures(PLAIN, 200, weekly).get("season")).contains("Add --season 7.");
    assertThat(failures(PLAIN.withSeason(24, 2), 200, weekly).get("season"))
        .contains("--season 24:2,7.");
    assertThat(failures(PLAIN.withSeason(14, 2), 200, weekly).get("season"))
        .doesNotContain("--season");
    assertThat(failures(PLAIN, 800, (t, s) -> Math.cos(t / 58.13)).get("season"))
        .contains("--season 365.25.");
  }

  @Test
  void slowSwingsAreMemoryAndNoCycle() {
    SplittableRandom random = new SplittableRandom(1);
    double[] swings = new double[400];
    Arrays.setAll(swings, t -> (t == 0 ? 0 : 0.9 * swings[t - 1]) + random.nextGaussian());
    assertThat(failures(PLAIN, 400, (t, s) -> swings[t]))
        .containsKey("memory")
        .doesNotContainKey("season");
  }

  /** These levels are 1% of the variance, and 6 standard errors at each site. */
  @Test
  void aCertainButSmallFlawPasses() {
    assertThat(failures(PLAIN, 4000, (t, s) -> s % 2 == 0 ? 0.1 : -0.1)).isEmpty();
  }

  @Test
  void aSingularCovarianceGivesNoVerdict() {
    Problem problem = RandomProblems.problem(1);
    Parameters x = RandomProblems.parameters(problem, 1);
    x.phi = 1e30;
    x.alpha = 2;
    assertThat(PredictiveCheck.at(problem, List.of(x), 1, Blocks.SERIAL).verdict()).isEmpty();
  }

  private interface Extra {
    double at(int t, int site);
  }

  /** The failures on independent standard normals plus something, at a draw that lacks it. */
  private static Map<String, String> failures(Model model, int times, Extra extra) {
    SplittableRandom random = new SplittableRandom(times);
    Panel network = RandomProblems.panel(random, 12, 3, 0);
    double[][] z = RandomProblems.normals(random, times, 12);
    for (int t = 0; t < times; t++) {
      for (int s = 0; s < z[t].length; s++) {
        z[t][s] = random.nextDouble() < 0.1 ? Double.NaN : z[t][s] + extra.at(t, s);
      }
    }
    Problem problem = Problem.of(Panel.of(network.sites(), z), model);
    Parameters x = new Parameters(problem);
    x.sigma2 = 1e-6;
    x.tau2 = 1;
    return failures(problem, x, 1);
  }

  private static Map<String, String> failures(Problem problem, Parameters x, long seed) {
    List<FitCheck> checks =
        PredictiveCheck.at(
                problem, Collections.nCopies(PredictiveCheck.DRAWS, x), seed, Blocks.SERIAL)
            .verdict();
    assertThat(checks)
        .extracting(FitCheck::name)
        .containsExactly("mean", "site_levels", "memory", "season");
    return checks.stream()
        .filter(check -> !check.passed())
        .collect(Collectors.toMap(FitCheck::name, FitCheck::message));
  }
}
