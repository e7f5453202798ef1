package org.dynglg.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;
import org.junit.jupiter.api.Test;

class ChecksTest {
  private static final int TIMES = 300;
  private static final Model G = Model.of(Variant.G);

  private final Random random = new Random(1);
  private final double[][] a = cells((t, s) -> random.nextGaussian());
  private final double[][] b = cells((t, s) -> random.nextGaussian());
  private final double[][] z = cells((t, s) -> 1 + random.nextDouble());
  private final double[] x = {0, 1, 2, 3, 4, 5, 6, 7};

  private static double[][] cells(ToDoubleBiFunction<Integer, Integer> value) {
    double[][] cells = new double[TIMES][8];
    for (int t = 0; t < TIMES; t++) {
      int time = t;
      Arrays.setAll(cells[t], s -> value.applyAsDouble(time, s));
    }
    return cells;
  }

  private Panel panel() {
    Sites sites =
        Sites.planar(IntStream.range(0, 8).mapToObj(s -> "s" + s).toList(), x, new double[8]);
    return Panel.of(sites, z).withCovariate("a", a).withCovariate("b", b);
  }

  private static void assertRefused(Panel panel, Model model, String... parts) {
    assertThatThrownBy(() -> Problem.of(panel, model))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(parts);
  }

  @Test
  void soundDataPassInSilence() {
    Model full =
        Model.of(Variant.Full)
            .withMean("a", "b")
            .withSpaceVariance("a", "b")
            .withTimeVariance("a", "b");
    assertThat(Problem.of(panel(), full).notices()).isEmpty();
    assertThat(Problem.of(panel().timeRange(0, 3), full).notices()).isEmpty();
  }

  @Test
  void collinearColumnsAreNamedInEachPart() {
    Panel panel =
        panel().withCovariate("f", cells((t, s) -> Math.round(100 * (32 + 18 * a[t][s])) / 100.0));
    String[] names = {"a", "b", "f"};
    assertRefused(panel, G.withMean(names), "Covariates 'a', 'f' of the mean are collinear");
    assertRefused(
        panel,
        Model.of(Variant.Full).withSpaceVariance(names),
        "'a', 'f' of the variance over space");
    assertRefused(
        panel,
        Model.of(Variant.CovDyn).withTimeVariance(names),
        "'a', 'f' of the variance over time");
    Panel sum = panel().withCovariate("f", cells((t, s) -> a[t][s] - 2 * b[t][s]));
    assertRefused(sum, G.withMean(names), "'a', 'b', 'f'");
  }

  @Test
  void constantColumnsAreNamed() {
    Panel panel = panel().withSiteCovariate("height", x).withCovariate("one", cells((t, s) -> 0.1));
    assertRefused(panel, G.withMean("one"), "'one' is constant");
    assertRefused(panel, Model.of(Variant.CovDyn).withTimeVariance("height"), "times", "'height'");
    assertRefused(
        panel.withCovariate("big", cells((t, s) -> 1e200 * s)), G.withMean("big"), "too large");
  }

  @Test
  void aLongConstantStretchMattersOnlyIfItIsForgotten() {
    Panel panel = panel().withCovariate("snow", cells((t, s) -> t < 30 ? a[t][s] : 0));
    Model model = G.withMean("b", "snow");
    assertThat(Problem.of(panel, model).notices())
        .singleElement()
        .asString()
        .contains("'snow'", "from time 31 to 300");
    assertRefused(
        panel, model.withMeanEvolution(Evolution.discount(0.8)), "covariate 'snow' is", "0.8");
    assertThat(Problem.of(panel, model.withMeanEvolution(Evolution.given(0.01))).notices())
        .isEmpty();
  }

  @Test
  void sharedCoordinatesNeedANugget() {
    x[5] = x[2];
    assertThat(Problem.of(panel(), G).notices())
        .singleElement()
        .asString()
        .contains("'s2' and 's5'");
    assertRefused(panel(), G.withNugget(false), "'s2' and 's5'", "nugget");
    Arrays.fill(x, 1, 8, 3);
    assertRefused(panel(), G, "Most sites", "'s1' and 's2'");
  }

  @Test
  void onePlaceMayHaveSeveralLongitudes() {
    double[] longitude = {180, 10, 0, -180, 135, 350, -10, 179.9};
    double[] latitude = {-17, 50, -90, -17, -90, 40, 40, -17};
    Sites sites = Sites.geographic(panel().sites().names(), longitude, latitude);
    assertThat(sites.firstAtPosition()).containsExactly(0, 1, 2, 0, 2, 5, 5, 7);
    String pairs = "'s0' and 's3'; 's2' and 's4'; 's5' and 's6' share";
    for (Model model : new Model[] {G, G.withNeighbours(3)}) {
      Problem problem = Problem.of(Panel.of(sites, z), model);
      assertThat(problem.notices()).anyMatch(notice -> notice.contains(pairs));
      assertThat(IntStream.range(0, 8).filter(problem::repeatsPosition)).containsExactly(3, 4, 6);
      assertRefused(Panel.of(sites, z), model.withNugget(false), pairs, "nugget");
    }
  }

  @Test
  void sortingFindsTheSharedPositionsThatAllPairsDo() {
    var names = IntStream.range(0, 400).mapToObj(s -> "s" + s).toList();
    double[] east = random.ints(400, -6, 13).mapToDouble(i -> 30 * i).toArray();
    double[] north = random.ints(400, -6, 7).mapToDouble(i -> 15 * i).toArray();
    for (Sites sites :
        new Sites[] {Sites.geographic(names, east, north), Sites.planar(names, east, north)}) {
      int[] first = new int[400];
      Arrays.setAll(
          first,
          s -> IntStream.rangeClosed(0, s).filter(j -> sites.coincide(s, j)).min().orElse(-1));
      assertThat(sites.firstAtPosition()).isEqualTo(first);
    }
  }

  @Test
  void strayCopiedAndStuckSitesAreNamed() {
    x[7] = 700;
    for (double[] row : z) {
      row[1] = row[0];
      row[4] = 2;
    }
    assertThat(String.join(" ", Problem.of(panel(), G).notices()))
        .contains("Site 's7'", "'s0' and 's1' have identical", "never changes at 's4'");
  }

  @Test
  void transformsNeedTheirDomain() {
    z[9][3] = 0;
    assertRefused(panel(), G.withTransform(Transform.LOG), "'s3', time 10", "logarithm");
    assertThat(Problem.of(panel(), G.withTransform(Transform.SQRT)).siteCount()).isEqualTo(8);
    z[9][3] = -1;
    assertRefused(panel(), G.withTransform(Transform.SQRT), "'s3', time 10", "square root");
  }

  @Test
  void sizesTooSmallAndTooLarge() {
    assertRefused(panel().timeRange(0, 1), G, "too few times");
    assertRefused(panel().withoutResponsesAt(panel().sites().names().subList(0, 6)), G, "[s6, s7]");
    assertThatThrownBy(() -> Limits.requireSites(20_001)).hasMessageContaining("limit is 20000");
    assertThatThrownBy(() -> Limits.requireCovariance(3_001, Model.EXACT))
        .hasMessageContainingAll("exact fit is 3000", "--neighbours");
    Limits.requireCovariance(20_000, Model.DEFAULT_NEIGHBOURS);
    assertThatThrownBy(() -> Limits.requirePanel(1_000, 60_000, 1))
        .hasMessageContaining("60000000 cells");
    Problem problem = Problem.of(panel(), G);
    Limits.requireHeap(problem, 4);
    // A chain of 8 sites and 300 times takes 69,120 bytes.
    assertThatThrownBy(() -> Limits.requireHeap(problem, 1 << 30))
        .hasMessageContainingAll("70778897 MB", "-Xmx");
  }
}
