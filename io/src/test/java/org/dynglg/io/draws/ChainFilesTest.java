package org.dynglg.io.draws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.dynglg.data.InputException;
import org.dynglg.parallel.Pool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the files of these tests, a tilde ends a row. */
class ChainFilesTest {
  @TempDir Path folder;

  private DrawSet read(String... contents) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String content : contents) {
      Path file = folder.resolve("c" + (files.size() + 1) + ".csv");
      files.add(Files.writeString(file, content.replace('~', '\n')));
    }
    try (Pool pool = new Pool(2)) {
      return ChainFiles.read(files, pool);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b~1.5,4~-2,5~3,6~",
        "My draws~~a,b~1.5,4~-2,5~3,6~~Total rows: 3~",
        "a;b~1,5;4~−2;5~3;6",
        "a b~1.5 4~-2   5~3 6",
        "\"\",\"a\",\"b\"~\"1\",1.5,4~\"2\",-2,5~\"3\",3,6",
        "\"a\" \"b\"~\"1\" 1.5 4~\"2\" -2 5~\"3\" 3 6",
        "Iteration,a,b~30,3,6~10,1.5,4~20,-2,5",
        "# BEAST v1.10.4~# Generated \"today\", seed=1~state\ta\tb~0\t1.5\t4~1000\t-2\t5~2000\t3\t6",
        "#model:~Sample\ta\tb\t~0\t1.5\t4\t~1000\t-2\t5\t~2000\t3\t6\t~3000\t7",
        "[ID: 123]~Gen\ta\tb~1\t1.5\t4~100\t-2\t5~200\t3\t6",
        "a,b,state~-,m/s,~1.5,4,0~-2,5,10~3,6,20",
        "a,host,b~1.5,bat,4~-2,cow,5~3,bat,6",
        "a,b,~1.5,4,~-2,5,~3,6,"
      })
  void everyLayoutGivesTheSameChain(String content) throws IOException {
    DrawSet set = read(content);
    assertThat(set.names()).containsExactly("a", "b");
    assertThat(set.draws().columns(0, 2))
        .isDeepEqualTo(new double[][][] {{{1.5, -2, 3}}, {{4, 5, 6}}});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,.chain,.iteration,.draw~1,1,1,1~2,1,2,2~3,2,1,3~4,2,2,4",
        "chain,draw,a~0,0,1~1,0,3~0,1,2~1,1,4",
        "chain,draw,a~2,1,4~1,1,2~2,0,3~1,0,1",
        "Chain,a~left,1~right,3~Left ,2~right,4",
        "a~1~2~a~3~4"
      })
  void oneFileMayHoldSeveralChains(String content) throws IOException {
    DrawSet set = read(content);
    assertThat(set.names()).containsExactly("a");
    assertThat(set.column(0)).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# save_warmup = true~HEAD~0,1,0,9~0,1,0,9~# Adaptation terminated~# 1, 1~",
        "# save_warmup=1~# warmup=3~# thin=2~HEAD~0,1,0,9~0,1,0,9~",
        "#   save_warmup = 0 (Default)~#   num_warmup = 2~HEAD~"
      })
  void stansWarmupAndSamplerColumnsAreLeftOut(String start) throws IOException {
    DrawSet set =
        read(
            start.replace("HEAD", "lp__,stepsize__,divergent__,theta.1.2")
                + "-1,1,0,5~-2,1,1,6~# ~#  Elapsed Time: 1 seconds (Warm-up)~");
    assertThat(set.names()).containsExactly("lp__", "theta[1,2]");
    assertThat(set.column(1)).isDeepEqualTo(new double[][] {{5, 6}});
    assertThat(set.notices()).anyMatch(notice -> notice.contains("1 divergent"));
  }

  @Test
  void filesAreMatchedByNameAndCutToTheShortest() throws IOException {
    DrawSet set = read("a,b~1,2~3,4~5,6", "b,a~20,10~40,30");
    assertThat(set.column(0)).isDeepEqualTo(new double[][] {{1, 3}, {10, 30}});
    assertThat(set.notices()).singleElement().asString().contains("2 draws", "c2.csv", "to 3");
    assertThatThrownBy(() -> read("a~1", "a,b~1,2"))
        .hasMessageContaining("c1.csv has no variable 'b'");
    assertThat(read("a~1~2", "a~1~2").notices()).singleElement().asString().contains("repeat");
  }

  @Test
  void wordsForValuesAreUnderstood() throws IOException {
    double inf = Double.POSITIVE_INFINITY;
    assertThat(read("a,b~NA,0~-inf,0~+Infinity,0~,0~TRUE,0~#N/A,0~nan,0").column(0)[0])
        .isEqualTo(new double[] {Double.NaN, -inf, inf, Double.NaN, 1, Double.NaN, Double.NaN});
  }

  @Test
  void namesMayBeUnquotedAbsentOrLikeCounters() throws IOException {
    assertThat(read("m[1,2],m[2,2]~1,2").names()).containsExactly("m[1,2]", "m[2,2]");
    assertThat(read("1,2~3,4").column(1)).isDeepEqualTo(new double[][] {{2, 4}});
    assertThat(read("state,step~0.5,2~0.2,1").names()).containsExactly("state", "step");
    assertThat(read("state~1~1~1~2").names()).containsExactly("state");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a,b~1,2~3,x~5,6 | row 3, column 'b': 'x' is not a plain number",
        "a,b~1,x~3,4~5,6 | row 2, column 'b': 'x' is not a plain number",
        "a,b~1,2~3~5,6 | row 3 has 1 cells",
        "a,b~1,2~3,4,5~5,6 | row 3 has 3 cells",
        "a;b~1;2.434,8~3;1.434,8 | row 2, column 'b': '2.434,8' is not a plain number",
        "a,b~1,(2.5)~3,(1.5) | row 2, column 'b'",
        "a,a~1,2 | two columns named 'a'",
        "a,b | holds no draws",
        "~ | holds no draws",
        "a,b~x,y | no column of draws",
        "chain,a~1,1~,2~1,3 | row 3, column 'chain'",
        "iter,a~1,5~2,6~1,7 | rows 2 and 4: column 'iter' is 1 in both",
        "a;b~1,234;2~5;6 | thousands separator",
        "a;b~1,5;2.5~5;6 | thousands separator",
        "# save_warmup = 1~# num_warmup = 9~lp__~1~2 | only warm-up"
      })
  void badFilesAreRefusedWithThePlace(String content, String message) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("c1.csv", message);
  }

  @Test
  void damagedFilesGiveDrawsOrAMessage() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int trial = 0; trial < 1000; trial++) {
      StringBuilder text =
          new StringBuilder("# thin=1~chain,iter,m[1,2],b~1,1,.5,2~1,2,3,4~2,1,5,6");
      for (int edits = random.nextInt(1, 6); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        char added = ",;\t~\"#[]e1 -".charAt(random.nextInt(12));
        text.replace(at, at + random.nextInt(6), String.valueOf(added));
      }
      try {
        DrawSet set = read(text.toString());
        assertThat(set.column(set.count() - 1)[0]).hasSize(set.draws().length()).isNotEmpty();
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("c1.csv");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 999);
  }

  @Test
  void aThinnedSelectionIsWrittenAndReadBack() throws IOException {
    DrawSet all = read("a,b,=c~1,2,3~4,5,6~7,8,9~0.1,1e-300,NA", "a,b,=c~0,0,0~1,1,1~2,2,2~3,3,3");
    DrawSet some = all.select(new int[] {2, 0}).thin(1, 2);
    Path file = folder.resolve("out.csv");
    PlainCsv.write(some, file);
    assertThat(file).hasContent(".chain,.iteration,'=c,a\n1,1,6,4\n1,2,NA,0.1\n2,1,1,1\n2,2,3,3\n");
    DrawSet back = read(Files.readString(file));
    assertThat(back.names()).isEqualTo(some.names());
    assertThat(back.column(1)).isDeepEqualTo(some.columns().get(1));
  }
}
