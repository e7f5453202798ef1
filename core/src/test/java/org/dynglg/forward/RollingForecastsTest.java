package org.dynglg.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.model.Score;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;
import org.dynglg.oracle.RandomProblems;
import org.dynglg.parameter.Variables;
import org.dynglg.prediction.Ensemble;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Problem;
import org.dynglg.score.ScoreSheet;
import org.dynglg.score.Scorer;
import org.dynglg.work.Blocks;
import org.junit.jupiter.api.Test;

class RollingForecastsTest {
  private static final int FITTED = 10;
  private static final Panel PANEL = RandomProblems.panel(new SplittableRandom(3), 6, 15, 0);
  private static final Model MODEL =
      Model.of(Variant.DynGLG).withMean("moving").withSiteLevels(true).withMemory(true);

  private static Problem problem(Panel panel, Model model) {
    return Problem.of(panel.timeRange(0, FITTED), model);
  }

  /** One value of the parameters, so many times, with θ and η that no forward filter reads. */
  private static Ensemble ensemble(Problem problem, int size) {
    Variables layout = new Variables(problem);
    double[] stored = new double[layout.width()];
    layout.write(RandomProblems.parameters(problem, 1), 0, stored);
    Draws draws =
        new Draws() {
          @Override
          public int chains() {
            return 1;
          }

          @Override
          public int length() {
            return size;
          }

          @Override
          public void row(int chain, int draw, double[] row) {
            System.arraycopy(stored, 0, row, 0, stored.length);
          }

          @Override
          public double[][][] columns(int from, int to) {
            throw new UnsupportedOperationException();
          }
        };
    return new Ensemble(problem, draws, size, 1, Blocks.SERIAL);
  }

  @Test
  void aFitWithNeighboursServesOneOriginWithASheetForEachHorizon() {
    Problem problem = problem(PANEL, MODEL.withNeighbours(3));
    List<ScoreSheet> sheets =
        new RollingForecasts(problem, PANEL, 1, 3).score(ensemble(problem, 2), 0.25);
    ScoreSheet whole =
        new Scorer(problem, PANEL.timeRange(0, FITTED + 3))
            .score(ensemble(problem, 2), RollingForecasts.PATHS, 0.25);
    assertThat(sheets).hasSize(3);
    for (int h = 0; h < 3; h++) {
      int time = FITTED + h;
      assertThat(sheets.get(h).cells()).hasSize(6).allMatch(cell -> cell.time() == time);
      assertThat(sheets.get(h).value(Score.CRPS))
          .isEqualTo(whole.value(Score.CRPS, time, time + 1));
    }
    assertThat(sheets.get(0).value(Score.LPS))
        .isEqualTo(whole.value(Score.LPS, FITTED, FITTED + 1));
    assertThat(sheets.get(1).value(Score.LPS)).isNaN();
    assertThatThrownBy(() -> new RollingForecasts(problem, PANEL, 2, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("each origin");
  }

  private static Panel changed(int time, int site, double value) {
    double[][] z = new double[PANEL.times()][PANEL.sites().size()];
    double[][] moving = new double[PANEL.times()][PANEL.sites().size()];
    for (int t = 0; t < z.length; t++) {
      int at = t;
      Arrays.setAll(z[t], s -> Math.abs(PANEL.response(at, s)));
      Arrays.setAll(moving[t], s -> PANEL.covariate("moving", at, s));
    }
    z[time][site] = value;
    return Panel.of(PANEL.sites(), z).withCovariate("moving", moving);
  }

  /** Each forecast's samples, by its origin and then its time. */
  private static Map<Integer, String> samples(Panel panel, int batch) {
    Problem problem = problem(panel, MODEL);
    Map<Integer, String> all = new TreeMap<>();
    new RollingForecasts(problem, panel, 5, 3)
        .run(
            ensemble(problem, 2),
            batch,
            f ->
                all.put(
                    100 * (f.time() - f.horizon()) + f.time(), Arrays.deepToString(f.samples())));
    return all;
  }

  @Test
  void batchesChangeNothing() {
    assertThat(samples(PANEL, 2)).hasSize(5 + 4 + 3).isEqualTo(samples(PANEL, 5));
  }

  @Test
  void aResponseChangesJustTheForecastsThatHaveSeenIt() {
    Map<Integer, String> other = samples(changed(12, 0, 9), 5);
    samples(changed(12, 0, 1), 5)
        .forEach((key, text) -> assertThat(text.equals(other.get(key))).isEqualTo(key / 100 < 12));
  }

  @Test
  void aZeroUnderASquareRootLeavesOnlyTheLps() {
    Model model = MODEL.withVariant(Variant.GLG).withTransform(Transform.SQRT);
    ScoreSheet[] sheets = new ScoreSheet[2];
    for (int i = 0; i < 2; i++) {
      Panel panel = changed(FITTED, 2, i == 0 ? 0 : Double.NaN);
      Problem problem = problem(panel, model);
      sheets[i] =
          new RollingForecasts(problem, panel, 1, 1).score(ensemble(problem, 2), 0.25).get(0);
    }
    assertThat(sheets[0].cells()).hasSize(6);
    assertThat(sheets[0].notices()).singleElement().asString().contains("LPS leaves out");
    assertThat(sheets[0].value(Score.LPS))
        .isCloseTo(sheets[1].value(Score.LPS), withinPercentage(1e-9));
  }

  @Test
  void fitsServeEveryOriginOnceAndNoneForLong() {
    for (int times = 6; times < 80; times++) {
      for (int count = 1; count <= times - 5; count++) {
        int next = times - count;
        for (Origins run : Origins.last(count, times, false)) {
          assertThat(run.fitted()).isEqualTo(next);
          assertThat(run.count()).isBetween(1, next / 4);
          next += run.count();
        }
        assertThat(next).isEqualTo(times);
      }
    }
    assertThat(Origins.last(20, 365, false)).containsExactly(new Origins(345, 20));
    assertThat(Origins.last(2, 99, true)).containsExactly(new Origins(97, 1), new Origins(98, 1));
    assertThatThrownBy(() -> Origins.last(8, 12, false)).hasMessageContaining("1 to 7");
  }
}
