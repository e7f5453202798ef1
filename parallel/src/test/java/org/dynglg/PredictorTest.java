package org.dynglg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Score;
import org.dynglg.model.Variant;
import org.dynglg.simulation.Network;
import org.dynglg.simulation.Simulation;
import org.dynglg.simulation.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PredictorTest {
  private static final int FITTED = 10;
  private static final int TIMES = 14;
  private static final int SITES = 9;
  private static final List<String> HELD =
      Network.madeUp(SITES, 2, 1).sites().names().subList(0, 3);
  private static final RunSettings SHORT =
      RunSettings.defaults().withChains(1).withThreads(1).withWarmUp(60).withDraws(100).withSeed(1);

  private static Model model(Variant variant) {
    return Model.of(variant)
        .withMean("temp")
        .withSpaceVariance("altitude")
        .withTimeVariance("wind");
  }

  private static Simulation simulate(Model model, long seed) {
    return Simulator.of(Network.madeUp(SITES, TIMES, seed), model).withGaps(0.1).simulate(seed);
  }

  private static Fit fit(Simulation truth) {
    Panel training = truth.panel().timeRange(0, FITTED).withoutResponsesAt(HELD);
    return Dynglg.fit(training, truth.model(), SHORT);
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void everyModelGivesEveryPredictionAndScore(Variant variant) {
    Simulation truth = simulate(model(variant), 1);
    Panel panel = truth.completePanel();
    Fit fit = fit(truth);
    Predictor predictor = fit.predictor().withThreshold(panel.response(0, 0));
    Prediction all = predictor.predict(panel, 0);
    Prediction gaps = predictor.fillGaps();
    Prediction ahead = predictor.forecast(panel.timeRange(FITTED, TIMES));
    double[][][] draws = predictor.jointDraws(panel, 0);
    int unknown = 0;
    int inside = 0;
    for (int t = 0; t < TIMES; t++) {
      for (int s = 0; s < SITES; s++) {
        double mean = t < FITTED ? gaps.mean(t, s) : ahead.mean(t - FITTED, s);
        assertThat(all.mean(t, s)).isCloseTo(mean, within(1e-5 * all.sd(t, s)));
        if (t < FITTED && s >= HELD.size() && !Double.isNaN(truth.panel().response(t, s))) {
          assertThat(all.sd(t, s)).isZero();
          assertThat(draws[5][t][s]).isEqualTo(panel.response(t, s)).isEqualTo(mean);
          continue;
        }
        unknown++;
        double median = all.quantile(t, s, 0.5);
        assertThat(all.exceedance(t, s) > 0.5).isEqualTo(median > panel.response(0, 0));
        for (double[][] draw : draws) {
          inside += draw[t][s] > all.quantile(t, s, 0.025) && draw[t][s] < median ? 1 : 0;
        }
      }
    }
    // A draw's cells are dependent, with at least 4 effective: 4 standard errors, 1e-4 false
    // alarms.
    assertThat(inside / (100.0 * unknown)).isCloseTo(0.475, within(0.1));
    Scores scores = predictor.score(panel);
    assertThat(scores.cells()).isEqualTo(unknown);
    assertThat(Score.values()).allMatch(score -> Double.isFinite(scores.get(score)));
    assertThat(predictor.withThreads(3).score(panel).get(Score.LPS))
        .isEqualTo(scores.get(Score.LPS));
    assertThat(predictor.withThreads(3).jointDraws(panel, 0)).isEqualTo(draws);
  }

  /**
   * Parameters come from the priors that are fitted, so coverage is 95% on average. Replicates are
   * independent, and each check allows 4 of their standard errors: about 1e-3 false alarms in all.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void intervalsCoverDataDrawnFromTheModel(boolean additions) {
    int replicates = 90;
    double[][] coverage = new double[3][replicates];
    for (int r = 0; r < replicates; r++) {
      Model model =
          model(Variant.values()[r % Variant.values().length])
              .withSiteLevels(additions)
              .withMemory(additions)
              .withMeanEvolution(Evolution.given(0.05))
              .withVarianceEvolution(Evolution.given(0.02));
      Simulation truth = simulate(model, 100 + r);
      Panel panel = truth.completePanel();
      Prediction all = fit(truth).predictor().predict(panel, 0);
      for (int t = 0; t < TIMES; t++) {
        for (int s = 0; s < (t < FITTED ? 3 : 6); s++) {
          double y = panel.response(t, s);
          if (y > all.quantile(t, s, 0.025) && y < all.quantile(t, s, 0.975)) {
            coverage[t < FITTED ? 0 : 1 + s / 3][r] +=
                1.0 / 3 / (t < FITTED ? FITTED : TIMES - FITTED);
          }
        }
      }
    }
    // New sites; new sites at future times; and training sites at future times.
    for (double[] shares : coverage) {
      double mean = Arrays.stream(shares).sum() / replicates;
      double squares = Arrays.stream(shares).map(x -> (x - mean) * (x - mean)).sum();
      double error = Math.sqrt(squares) / replicates;
      assertThat(error).isLessThan(0.02);
      assertThat(mean).isCloseTo(0.95, within(4 * error));
    }
  }

  @Test
  void periodsSumTheCellsOfAPanel() {
    Simulation truth = simulate(model(Variant.G).withMemory(true), 1);
    Panel panel = truth.completePanel();
    Predictor predictor = fit(truth).predictor().withThreshold(1.5);
    Prediction cells = predictor.predict(panel, 0);
    Prediction means = predictor.periodMeans(panel, 0, 4, 6, 4);
    assertThat(means.times()).isEqualTo(3);
    // The cells' mean is exact, and the period's has 100 draws: 4 standard errors.
    double expected = IntStream.range(4, 10).mapToDouble(t -> cells.mean(t, 1)).sum() / 6;
    assertThat(means.mean(1, 1)).isCloseTo(expected, within(0.4 * means.sd(1, 1)));
    Prediction counts = predictor.periodCounts(panel.timeRange(FITTED, TIMES), FITTED, -1e9, 1, 3);
    assertThat(List.of(counts.quantile(0, 1, 0.5), counts.exceedance(0, 1)))
        .containsExactly(1.0, 0.0);
    assertThat(List.of(counts.quantile(1, 1, 0.5), counts.exceedance(1, 1)))
        .containsExactly(3.0, 1.0);
    assertThat(predictor.periodCounts(panel, 0, -1e9).mean(0, 5)).isEqualTo(TIMES);
    assertThatThrownBy(() -> predictor.periodMeans(panel, 0, 4, 6)).hasMessageContaining("add up");
  }

  @Test
  void thePapersFormulasAreFunctionsOfTheDraws() {
    Fit fit = fit(simulate(Model.of(Variant.DynGLG), 1));
    Map<String, Double> x = new LinkedHashMap<>();
    fit.variables().forEach(name -> x.put(name, fit.draws(name)[0][7]));
    double tails = Math.exp(x.get("nu1") + x.get("nu2"));
    assertThat(fit.kurtosis()[0][7]).isCloseTo(3 * tails, within(1e-9));
    assertThat(fit.variance(2, fit.sites().get(1))[0][7] / x.get("sigma2"))
        .isCloseTo(tails * Math.exp(-x.get("eta[3,1]")), within(1e-9));
    assertThat(fit.correlation(40)[0][7] * (1 + Math.pow(40 / x.get("phi"), x.get("alpha"))))
        .isCloseTo(Math.exp(x.get("nu1") / 4 * (Math.exp(-40 / x.get("gamma")) - 1)), within(1e-9));
    assertThatThrownBy(() -> fit.variance(0, HELD.get(0))).isInstanceOf(InputException.class);
    assertThat(fit.predictor().forecast(2).sd(1, 0)).isPositive();
  }

  @Test
  void aComparisonHoldsEachSiteOutOnceAndFindsTheBetterModel() {
    Model truth = Model.of(Variant.G).withMean("wind");
    Panel panel =
        Simulator.of(Network.madeUp(SITES, 30, 1), truth)
            .withValue("theta0", 0, 20)
            .withValue("sigma2", 1)
            .withValue("tau2", 0.1)
            .simulate(1)
            .panel();
    Map<String, Model> models = new LinkedHashMap<>();
    models.put("bare", Model.of(Variant.G));
    models.put("true", truth);
    Comparison comparison = Comparison.of(models).withSettings(SHORT);
    Ranking ranking = comparison.withFolds(3).run(panel);
    assertThat(ranking.folds().stream().flatMap(List::stream))
        .containsExactlyInAnyOrderElementsOf(panel.sites().names());
    assertThat(ranking.cells("bare")).hasSize(SITES * 30);
    assertThat(ranking.best(Score.CRPS)).isEqualTo("true");
    assertThat(ranking.ties("bare", Score.CRPS)).isFalse();
    assertThat(ranking.converged("true")).isFalse();

    double alone =
        Dynglg.fit(panel.withoutResponsesAt(HELD), truth, SHORT)
            .predictor()
            .score(panel)
            .get(Score.IS);
    Ranking held = comparison.withHoldout(HELD).withSettings(SHORT.withThreads(3)).run(panel);
    assertThat(held.value("true", Score.IS)).isEqualTo(alone);
    assertThatThrownBy(() -> comparison.run(panel)).hasMessageContaining("either folds");
    assertThatThrownBy(() -> comparison.withFolds(10).run(panel))
        .hasMessageContaining("fewer folds");
  }
}
