package org.dynglg.bench.throughput;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.parameter.Variables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThroughputTest {
  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(String words) {
    String[] args =
        Stream.concat(Stream.of("--out", folder.toString()), Arrays.stream(words.split(" ")))
            .toArray(String[]::new);
    return Throughput.command()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(args);
  }

  private Case tiny() throws IOException {
    CaseFiles files = new CaseFiles();
    files.shrink = 8;
    return new Cases(files, List.of(), folder).main();
  }

  @Test
  void takesTheMedianOfEachSeedsRatioAndJudgesIt() {
    Results results = new Results("A machine", List.of(1L, 2L, 3L));
    Figure figure = results.ratio("a|b", "s", Goal.atLeast(4, 10));
    figure.add(1, 10, 1);
    figure.add(2, 20, 10);
    figure.add(3, 30, 6);
    assertThat(Markdown.of(results))
        .contains("| a\\|b | 5 (2 to 10) | 20 against 6 s | 4 | 10 | met |");
    figure.add(4, 7, Double.NaN);
    assertThat(Markdown.of(results)).contains("not measurable");
  }

  @Test
  void goalsKnowWhichWayIsBetter() {
    assertThat(Stream.of(13.0, 12.0, 10.0).map(Goal.atMost(12, 10)::verdict))
        .containsExactly("missed", "met", "aim met");
    assertThat(Stream.of(49.0, 50.0, 200.0).map(Goal.atLeast(50, 200)::verdict))
        .containsExactly("missed", "met", "aim met");
    assertThat(Goal.atLeast(Double.NaN, 20).verdict(3)).isEqualTo("reported");
  }

  @Test
  void checksAndJavasStartCountAsOutside() {
    String json =
        "{'converged':false,'seconds':{'warmup':2,'sampling':5,'diagnostics':1,'total':9}}";
    CommandRows.Run run = CommandRows.Run.of(10, 0, json);
    assertThat(run.outside()).isEqualTo(3);
    assertThat(run.toTarget()).isNaN();
  }

  @Test
  void stanGetsTwoChainsAndWarmsUpOnce() {
    assertThat(StanRows.secondsToTarget(new StanPeer.Run(80, 60, 15, 0, new double[0][]), 100))
        .isEqualTo(80 + 5 * 60);
  }

  @Test
  void piecesAreJudgedApartByTheirSlowestVariable() {
    double[] fast = new SplittableRandom(1).doubles(200).toArray();
    double[] slow = IntStream.range(0, 200).mapToDouble(i -> fast[i / 10]).toArray();
    double expected = 0;
    for (int from : new int[] {0, 100}) {
      expected +=
          new Diagnostics()
              .convergence(new double[][] {Arrays.copyOfRange(slow, from, from + 100)})
              .essBulk();
    }
    assertThat(StanRows.essOfPieces(new double[][] {fast, slow}, 100)).isEqualTo(expected);
  }

  @Test
  void theProjectionKeepsTheFixedCostsAndTheFloor() {
    Profile iteration = new Profile(0.001, Map.of(6, 0.006));
    Projection projection =
        new Projection(new Profile(0, Map.of(16, 8.0)), new Profile(1, Map.of()), iteration, 0.5);
    assertThat(projection.on(16, 4).seconds()).isCloseTo(0.5 + 1 + 500 * 0.003, within(1e-12));
    assertThat(projection.on(64, 64).seconds()).isCloseTo(0.5 + 1 + 128 * 0.007, within(1e-12));
  }

  @Test
  void theRecorderRunsNestedBlocksButBooksTheOuterOnes() {
    Profile.Recorder recorder = new Profile.Recorder();
    List<Integer> ran = new ArrayList<>();
    Profile profile =
        recorder.of(
            () -> recorder.run(1, only -> recorder.run(3, i -> recorder.run(2, ran::add))), 1);
    assertThat(ran).containsExactly(0, 1, 0, 1, 0, 1);
    assertThat(profile.byBlocks()).containsOnlyKeys(3);
  }

  @Test
  void sidesTakeTurns() {
    StringBuilder order = new StringBuilder();
    double[] totals =
        Timing.alternate(() -> order.append('A').length(), () -> order.append('B').length(), 4);
    assertThat(order).hasToString("ABBAABBA");
    assertThat(totals).containsExactly(18, 18);
  }

  @Test
  void stanIsRefusedAnotherPosterior() throws Exception {
    Case data = tiny().withoutNugget();
    StanPeer.requireSamePosterior(data);
    assertThat(StanPeer.columns(new Variables(data.problem()))).hasSize(7 + 2 * (8 + 37));
    Case gappy = new Case("gaps", List.of(), data.withGaps(0.1, 1));
    assertThatThrownBy(() -> StanPeer.requireSamePosterior(gappy))
        .hasMessageContaining("without gaps");
  }

  @Test
  void writesAllThreeFilesAndNeverOverThem() throws IOException {
    String words = "--only nugget --shrink 8 --draws 40 --seeds 2";
    assertThat(run(words)).as(err.toString()).isZero();
    assertThat(Files.readAllLines(folder.resolve("throughput.csv")))
        .hasSize(5)
        .element(2)
        .asString()
        .startsWith("nugget,\"with a nugget, against without\",NA,2,")
        .contains("logical cores");
    assertThat(Files.readString(folder.resolve("throughput.md")))
        .isEqualTo(out.toString())
        .contains("8 sites, 37 times");
    assertThat(ImageIO.read(folder.resolve("throughput.png").toFile()).getHeight())
        .isGreaterThan(100);
    assertThat(run(words)).isEqualTo(2);
    assertThat(err.toString()).contains("is in the way");
  }

  @Test
  void refusesBadOptions() {
    for (String words :
        List.of(
            "--seeds 0", "--seconds NaN", "--only nothing", "--mean temp", "--noaa absent.csv")) {
      assertThat(run(words)).as(words).isEqualTo(2);
    }
    assertThat(folder).isEmptyDirectory();
  }
}
