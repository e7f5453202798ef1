package org.dynglg.io.draws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.parallel.Pool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are not a plain table of draws. A tilde ends a row. */
class OtherSamplersTest {
  @TempDir Path folder;

  private Path file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content.replace('~', '\n'));
  }

  private static DrawSet read(List<String> requests, Path... files) {
    try (Pool pool = new Pool(1)) {
      return ChainFiles.read(List.of(files), requests, pool);
    }
  }

  private static DrawSet read(Path... files) {
    return read(List.of(), files);
  }

  private DrawSet read(String content) throws IOException {
    return read(file("draws.csv", content));
  }

  private static String rows(int from, int to, IntFunction<String> row) {
    return IntStream.range(from, to)
        .mapToObj(i -> row.apply(i) + "~")
        .collect(Collectors.joining());
  }

  private static double[] halves(int from, int to) {
    return IntStream.range(from, to).mapToDouble(i -> i + 0.5).toArray();
  }

  private static String coda(int first) {
    return rows(0, 24, i -> (1001 + i % 12) + "  " + (first + i + 0.5));
  }

  @ParameterizedTest
  @CsvSource({
    "CODAindex.txt, CODAchain1.txt, CODAchain2.txt",
    "codaIndex.txt, coda1.txt, coda2.txt",
    "jags.ind, jags1.out, jags2.out"
  })
  void codaIsReadByItsIndexWhetherOrNotThatIsNamed(String indexName, String one, String two)
      throws IOException {
    Path index = file(indexName, "m[1,2] 1 12~slope\t13\t24~");
    Path first = file(one, coda(0));
    Path second = file(two, coda(100));
    for (DrawSet set : List.of(read(first, second), read(first, second, index))) {
      assertThat(set.names()).containsExactly("m[1,2]", "slope");
      assertThat(set.column(1)).isDeepEqualTo(new double[][] {halves(12, 24), halves(112, 124)});
    }
  }

  @Test
  void codaWithoutItsOwnIndexIsRefusedByName() throws IOException {
    Path chain = file("CODAchain1.txt", coda(0));
    assertThatThrownBy(() -> read(chain)).hasMessageContaining("CODA format");
    for (String text : List.of("a 1 12~b 13 25", "a 1 12", "a 1 10~b 11 24")) {
      Path index = file("other.txt", text);
      assertThatThrownBy(() -> read(index, chain)).hasMessageContaining("does not have the rows");
      assertThatThrownBy(() -> read(index)).hasMessageContaining("holds no draws");
    }
  }

  @Test
  void aCountIsNoVariableWhateverItsName() throws IOException {
    assertThat(read(rows(0, 12, i -> (1001 + i) + " 0.5")).names()).containsExactly("V2");
    assertThat(read("X,mu~" + rows(0, 12, i -> i + ",0.5")).names()).containsExactly("mu");
    assertThat(read("k,mu~" + rows(0, 12, i -> i / 2 + ",0.5")).names()).containsExactly("k", "mu");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Iteration,Chain,Parameter,value~1,1,a,1~2,1,a,2~1,2,a,3~2,2,a,4~1,1,b,5~2,1,b,6~1,2,b,7~2,2,b,8",
        ".chain,.iteration,.draw,.variable,.value~1,1,1,a,1~1,1,1,b,5~1,2,2,a,2~1,2,2,b,6~2,2,4,a,4~2,2,4,b,8~2,1,3,a,3~2,1,3,b,7",
        ",iterations,chains,parameters,value~1,1,chain:1,a,1~2,2,chain:1,a,2~3,1,chain:2,a,3~4,2,chain:2,a,4~5,1,chain:1,b,5~6,2,chain:1,b,6~7,1,chain:2,b,7~8,2,chain:2,b,8",
        "chain,name,x~0,a,1~0,b,5~0,a,2~0,b,6~1,a,3~1,b,7~1,a,4~1,b,8",
        "chain,draw,term,model,value~1,1,a,m,1~1,2,a,m,2~2,1,a,m,3~2,2,a,m,4~1,1,b,m,5~1,2,b,m,6~2,1,b,m,7~2,2,b,m,8~2,3,a,m,9"
      })
  void longFormGivesEachVariableItsChains(String content) throws IOException {
    DrawSet set = read(content);
    assertThat(set.names()).containsExactly("a", "b");
    assertThat(set.draws().columns(0, 2))
        .isDeepEqualTo(new double[][][] {{{1, 2}, {3, 4}}, {{5, 6}, {7, 8}}});
  }

  @Test
  void longFormMayIndexArraysInColumnsOfTheirOwn() throws IOException {
    DrawSet set =
        read("i,.draw,.variable,.value~1,1,b,1~1,2,b,2~2,1,b,3~2,2,b,4~NA,1,s,5~NA,2,s,6");
    assertThat(set.names()).containsExactly("b[1]", "b[2]", "s");
    assertThat(set.column(1)[0]).containsExactly(3, 4);
    assertThatThrownBy(() -> read("iter,variable,value~1,a,1~1,b,2~1,a,3"))
        .hasMessageContaining("row 4: 'a' already has another value at iteration 1");
  }

  @Test
  void lostRowsAreCounted() throws IOException {
    IntFunction<String> row = i -> 1000 * i + "\t" + (i + 0.5);
    DrawSet set = read("state\trate~" + rows(0, 30, row) + rows(50, 80, row));
    assertThat(set.draws().length()).isEqualTo(60);
    assertThat(set.notices().get(0)).contains("'state' jumps from 29000 to 50000", "20 row(s)");
    assertThat(read("Gen\trate~1\t0.5~" + rows(1, 30, row)).notices()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.25})
  void aResumedLogKeepsItsLaterRows(double abandonedFraction) throws IOException {
    IntFunction<String> row = i -> 1000 * i + "\t" + (i + 0.5);
    DrawSet set =
        read(
            "state\trate~"
                + rows(0, 35, row)
                + rows(35, 40, i -> 1000 * i + "\t" + (i + abandonedFraction))
                + rows(35, 60, row));
    assertThat(set.column(0)[0]).isEqualTo(halves(0, 60));
    assertThat(set.notices().get(0)).contains("'state' goes back from 39000 to 35000");
  }

  @Test
  void aLogThatStartsAgainOrIsInterleavedIsNotOneChain() throws IOException {
    for (IntFunction<Integer> state : List.<IntFunction<Integer>>of(i -> i % 20, i -> i / 2)) {
      String log = "state,rate~" + rows(0, 40, i -> state.apply(i) + "," + (i + 0.5));
      assertThatThrownBy(() -> read(log)).hasMessageContaining("'state' is 0 in both");
    }
    DrawSet twice = read("state,rate~" + rows(0, 40, i -> i / 2 + "," + (i / 2 + 0.5)));
    assertThat(twice.column(0)[0]).isEqualTo(halves(0, 20));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# save_warmup = 0~HEAD~# Adaptation terminated~A# ~#  Elapsed Time: 1~# save_warmup = 0~HEAD~# Adaptation terminated~B",
        "# save_warmup = 1~HEAD~W# Adaptation terminated~A#  Elapsed Time: 1~# save_warmup = 1~HEAD~WW# Adaptation terminated~B",
        "# save_warmup=1~# warmup=1~HEAD~WA# save_warmup=0~HEAD~B",
        "HEAD~# Adaptation terminated~A#  Elapsed Time: 1~# Adaptation terminated~B",
        "HEAD~AB",
        "HEAD~WAWB"
      })
  void joinedStanFilesAreToldApart(String layout) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String piece : layout.split("(?<=~|(^|[~WAB])[WAB])")) {
      text.append(
          switch (piece) {
            case "HEAD~" -> "lp__,stepsize__,mu~";
            case "W" -> "0,8,99~";
            case "A" -> rows(0, 12, i -> "0,0.7," + (i + 0.5));
            case "B" -> rows(20, 32, i -> "0,0.6," + (i + 0.5));
            default -> piece;
          });
    }
    assertThat(read(text.toString()).column(1))
        .isDeepEqualTo(new double[][] {halves(0, 12), halves(20, 32)});
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed_param", "hmc (Default)"})
  void theFixedSamplerSavesNoWarmup(String algorithm) throws IOException {
    String start = "# num_warmup = 10~# save_warmup = true~# algorithm = " + algorithm;
    DrawSet set = read(start + "~lp__,accept_stat__,y~" + rows(0, 15, i -> "0,0," + (i + 0.5)));
    assertThat(set.column(1)[0]).isEqualTo(halves(0, 15));
  }

  @Test
  void generatedQuantitiesAreChains() throws IOException {
    assertThat(read("# method = generate_quantities~y.1,y.2~1.5,2~3,4").names())
        .containsExactly("y[1]", "y[2]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "# method = variational~lp__,mu~0,1~0,2 | variational approximation",
        "# algorithm=meanfield~lp__,mu~0,1~0,2 | variational approximation",
        "lp__,log_p__,log_g__,mu~0,0,0,1~0,1,1,2 | variational approximation",
        "lp_approx__,lp__,mu~0,0,1~0,1,2 | pathfinder approximation",
        "# method = laplace~log_p__,log_q__,mu~0,0,1 | laplace approximation",
        "#  method = optimize~lp__,mu~0,1~0,2 | optimize",
        "# method = diagnose~# Log probability=-7 | diagnose",
        "# method = log_prob~lp__,g_mu~0,1 | log_prob",
        "lp__,stepsize__,mu,p_mu,g_mu~0,1,2,3,4 | diagnostic file",
        "name,Mean,MCSE,StdDev,R_hat~mu,1,2,3,4~tau,1,2,3,4 | a summary of draws"
      })
  void whatIsNoChainIsRefused(String content, String reason) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("draws.csv", reason);
  }

  @Test
  void theSamplersColumnsAreJudgedOnlyWhenAskedFor() throws IOException {
    Path file =
        file(
            "a.csv",
            "draw,mu,step_size,energy,diverging,tune~0,9,1,5,True,True~0,1,1,5,True,False~1,2,1,6,False,False");
    DrawSet set = read(file);
    assertThat(set.names()).containsExactly("mu");
    assertThat(set.column(0)[0]).containsExactly(1, 2);
    assertThat(String.join(" ", set.notices()))
        .contains("'step_size', 'energy', 'diverging'", "1 divergent", "warm-up");
    assertThat(read(List.of("energy"), file).column(0)[0]).containsExactly(5, 6);
    assertThat(read("mu,energy~1,2~3,4").names()).containsExactly("mu", "energy");
  }

  @Test
  void anyNameCanBeChosen() throws IOException {
    Path file = file("a.csv", "sigma;Sigma;log lik;r[A,x];r[B,x];t[1];t[2]~1;2;3;4;5;6;7");
    assertThat(read(List.of("Sigma,log lik", "r[B,] t[2:9]"), file).names())
        .containsExactly("Sigma", "log lik", "r[B,x]", "t[2]");
    assertThatThrownBy(() -> read(List.of("tau"), file)).hasMessageContaining("a.csv has no 'tau'");
  }

  @Test
  void thereMayBeMoreVariablesThanASpreadsheetHasColumns() throws IOException {
    int count = 16_385;
    String text =
        rows(0, 3, r -> rows(0, count, v -> r == 0 ? "z." + v : r + "." + v).replace('~', ','));
    DrawSet set = read(text);
    assertThat(set.count()).isEqualTo(count);
    assertThat(set.column(count - 1)[0]).containsExactly(1.16384, 2.16384);
  }
}
