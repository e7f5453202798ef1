package org.dynglg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Correlation;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DynglgTest {
  private static final RunSettings SHORT =
      RunSettings.defaults().withChains(2).withWarmUp(30).withDraws(10);

  private static double[][][] everything(Fit fit) {
    return fit.allDraws().columns(0, fit.layout().width());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneSeedGivesTheSameBitsOnAnyNumberOfThreads(boolean nugget) {
    // Large enough that the likelihood is cut into several blocks.
    Panel panel = Panels.noisy(30, 300, 0.5);
    Model model =
        Model.of(Variant.CovDynGLG).withMean("x").withTimeVariance("x").withNugget(nugget);
    double[][][] serial = everything(Dynglg.fit(panel, model, SHORT.withSeed(3).withThreads(1)));
    double[][][] parallel = everything(Dynglg.fit(panel, model, SHORT.withSeed(3).withThreads(5)));
    assertThat(Arrays.deepEquals(serial, parallel)).isTrue();
    assertThat(serial[0][0]).isNotEqualTo(serial[0][1]);
  }

  @Test
  void aDrawnSeedIsRecordedAndRepeatsTheFit() {
    Panel panel = Panels.noisy(5, 10, 0);
    Fit first = Dynglg.fit(panel, Model.of(Variant.G), SHORT);
    assertThat(Dynglg.fit(panel, first.model(), first.settings()).draws("phi"))
        .isDeepEqualTo(first.draws("phi"));
    assertThat(Dynglg.fit(panel, first.model(), SHORT).seed()).isNotEqualTo(first.seed());
    assertThatThrownBy(() -> first.summary("nu1"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no variable 'nu1'");
  }

  @Test
  void aSwingCommonToAllSitesBringsTheAdviceToLearnTheDiscount() {
    Model model = Model.of(Variant.G).withMean("x").withCorrelation(Correlation.EXPONENTIAL);
    RunSettings settings = RunSettings.defaults().withChains(2).withDraws(100).withSeed(1);
    assertThat(Dynglg.fit(Panels.noisy(8, 200, 20), model.withNugget(false), settings).notices())
        .singleElement()
        .asString()
        .contains("network's width", "--discount auto");
    assertThat(Dynglg.fit(Panels.noisy(8, 200, 0), model.withNugget(false), settings).notices())
        .isEmpty();
  }

  @Test
  void settingsOutOfRangeAreRefused() {
    assertThatThrownBy(() -> SHORT.withChains(0)).hasMessageContaining("chains must be from 1");
    assertThatThrownBy(() -> SHORT.withThreads(-1)).hasMessageContaining("not -1");
    assertThatThrownBy(() -> SHORT.withTargetEss(0)).isInstanceOf(InputException.class);
  }

  @Test
  void theVersionIsThePoms() {
    assertThat(Dynglg.version()).matches("\\d+\\.\\d+\\.\\d+.*");
  }
}
