package org.dynglg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.likelihood.Likelihood;
import org.dynglg.model.Cycles;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Season;
import org.dynglg.model.Variant;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;
import org.dynglg.work.Blocks;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeasonsTest {
  private static final Model PLAIN = Model.of(Variant.G).withMean("temp");
  private static final Panel NETWORK = Network.madeUp(5, 60, 1);
  private static final Panel DATA = Simulator.of(NETWORK, PLAIN).withGaps(0.2).simulate(1).panel();

  private static Model with(String seasons) {
    Model model = PLAIN;
    for (String text : seasons.split(" ")) {
      Season season = Season.parse(text);
      model = model.withSeason(season.period(), season.harmonics());
    }
    return model;
  }

  @Test
  void coefficientsAreAmplitudesInTheResponsesUnit() {
    Simulation simulation =
        Simulator.of(NETWORK, with("7.5 4:2").withResponseScale(50, 7))
            .withValue("sigma2", 1e-20)
            .withValue("tau2", 0)
            .withValue("theta", 40, 0, 3, -2, 5, 1, 4)
            .simulate(1);
    assertThat(simulation.shape().meanNames())
        .containsExactly(
            "temp",
            "season 7.5 cos",
            "season 7.5 sin",
            "season 4 cos",
            "season 4 sin",
            "season 4/2 cos");
    assertThat(simulation.label("theta[2,4]")).isEqualTo("season 7.5 sin 2020-01-02");
    for (int t = 0; t < 60; t++) {
      double turn = 2 * Math.PI * t;
      double expected =
          40
              + 3 * Math.cos(turn / 7.5)
              - 2 * Math.sin(turn / 7.5)
              + 5 * Math.cos(turn / 4)
              + Math.sin(turn / 4)
              + (t % 2 == 0 ? 4 : -4);
      assertThat(simulation.panel().response(t, t % 5)).isCloseTo(expected, within(1e-7));
    }
  }

  /** Over whole cycles and with no gaps, such covariates are scaled as the waves are. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSeasonHasTheLikelihoodOfItsWavesAsCovariates(boolean memory) {
    double[][] cos = new double[60][];
    double[][] sin = new double[60][];
    for (int t = 0; t < 60; t++) {
      cos[t] = new ArrayRealVector(5, Math.cos(Math.PI * t / 6)).toArray();
      sin[t] = new ArrayRealVector(5, Math.sin(Math.PI * t / 6)).toArray();
    }
    Panel panel =
        Simulator.of(NETWORK, PLAIN)
            .simulate(1)
            .panel()
            .withCovariate("cos", cos)
            .withCovariate("sin", sin);
    double[] values =
        List.of(with("12"), PLAIN.withMean("temp", "cos", "sin")).stream()
            .map(model -> Problem.of(panel, model.withMemory(memory)))
            .mapToDouble(
                problem -> {
                  Parameters x = new Parameters(problem);
                  x.tau2 = 0.2;
                  x.rhoTotal = memory ? 0.6 : 0;
                  return new Likelihood(problem, Blocks.SERIAL).value(x);
                })
            .toArray();
    assertThat(values[0]).isFinite().isCloseTo(values[1], within(1e-8));
  }

  /**
   * Discounted least squares at the least discount factor. With a window of 1/(1 - δ) readings and
   * p columns, a forecast's variance would be p(1 - δ) if the columns were orthogonal in it.
   */
  @Test
  void theLeastDiscountKeepsEveryForecastsVarianceBounded() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 40; i++) {
      double period = 2 + Math.pow(20, 2 * random.nextDouble());
      List<Season> seasons = new ArrayList<>();
      seasons.add(new Season(period, 1 + random.nextInt((int) Math.min(5, period / 2))));
      if (period > 100) {
        seasons.add(new Season(7, 1 + random.nextInt(3)));
      }
      Cycles cycles = new Cycles(seasons);
      double delta = cycles.leastDiscount();
      int p = 1 + cycles.waves().size();
      int now = (int) (4 * cycles.span());
      RealMatrix information = MatrixUtils.createRealMatrix(p, p);
      for (int t = 0; t <= now; t++) {
        information =
            information.scalarMultiply(delta).add(row(cycles, t).outerProduct(row(cycles, t)));
      }
      RealMatrix covariance = MatrixUtils.inverse(information);
      for (int t = now; t <= now + cycles.span(); t++) {
        assertThat(row(cycles, t).dotProduct(covariance.operate(row(cycles, t))))
            .as("%s", seasons)
            .isLessThan(50 * p * (1 - delta));
      }
    }
  }

  private static RealVector row(Cycles cycles, int t) {
    return new ArrayRealVector(cycles.waves().stream().mapToDouble(w -> w.at(t)).toArray())
        .append(1);
  }

  @Test
  void discountsFollowTheLongestSeasonUnlessGiven() {
    assertThat(with("7:3").meanEvolution().value()).isEqualTo(0.99);
    assertThat(with("7:3 365.25:2").meanEvolution().value()).isEqualTo(0.9973);
    assertThat(PLAIN.withMeanEvolution(Evolution.discount(0.995)).withSeason(365.25, 1))
        .matches(model -> model.meanEvolution().value() == 0.995);
    assertThat(new Cycles(with("365.25").seasons()).leastDiscount()).isEqualTo(0.99);
    Model learned = with("7:3").withMeanEvolution(Evolution.learnedDiscount());
    assertThat(Problem.of(DATA, learned).priors().delta1().first()).isEqualTo(0.58);
    assertThatThrownBy(() -> Problem.of(DATA, learned.withPrior("delta1", Prior.uniform(0.2, 1))))
        .hasMessageContaining("Start the prior of delta1 at 0.58 or more");
    assertThatThrownBy(() -> Problem.of(DATA, learned.withMeanEvolution(Evolution.discount(0.5))))
        .hasMessageContaining("Give a --discount of 0.58 or more");
  }

  @Test
  void aSeasonLongerThanTheSeriesIsNoted() {
    assertThat(Problem.of(DATA, with("60")).notices()).isEmpty();
    assertThat(Problem.of(DATA, with("100")).notices())
        .singleElement()
        .asString()
        .contains("needs 100 steps to complete a cycle, and the series has only 60");
  }

  @Test
  void wavesCountInTheSizeOfG() {
    double[][] g = MatrixUtils.createRealIdentityMatrix(2).getData();
    Model model = with("4:2").withMeanEvolution(Evolution.discount(0.9).withTransition(g));
    assertThatThrownBy(() -> Problem.of(DATA, model)).hasMessageContaining("must be 5 by 5");
  }

  @Test
  void textSurvivesARoundTrip() {
    SplittableRandom random = new SplittableRandom(2);
    IntStream.range(0, 200)
        .mapToObj(i -> new Season(8 * Math.exp(20 * random.nextDouble()), 1 + i % 4))
        .forEach(season -> assertThat(Season.parse(season.toString())).isEqualTo(season));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "week|PERIOD or PERIOD:HARMONICS",
        "7:|PERIOD or PERIOD:HARMONICS",
        "7:1.5|PERIOD or PERIOD:HARMONICS",
        "7d|PERIOD or PERIOD:HARMONICS",
        "NaN|PERIOD or PERIOD:HARMONICS",
        "1e999|at least 2",
        "1|at least 2",
        "-7|at least 2",
        "7:0|from 1 to 3 harmonics",
        "7:4|from 1 to 3 harmonics",
        "1e12:2000000000|cannot have",
        "7 7|both have a wave of 7 steps",
        "14:2 7|Seasons 14:2 and 7 both",
        "60:26|has 53 columns",
        "365.25|Leave the longest season out",
        "1e300|Leave the longest season out",
        "7 7.01|tell its closest waves apart",
      })
  void badSeasonsAreRefused(String seasons, String message) {
    assertThatThrownBy(() -> Problem.of(DATA, with(seasons)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
