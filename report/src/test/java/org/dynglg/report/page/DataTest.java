package org.dynglg.report.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.Strictness;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DataTest {
  private static final Gson STRICT = new GsonBuilder().setStrictness(Strictness.STRICT).create();

  private record Parsed(String one, List<String> many, double[] x) {
    static Parsed of(Data data) {
      return STRICT.fromJson(data.toString(), Parsed.class);
    }
  }

  @Test
  void anyTextComesBackAndCannotEndItsElement() {
    String[] pieces = {"</script>", "<!--", "\"", "\\", "\n", "\0", "\u2028", "é", "🌍", "&", "a"};
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      StringBuilder built = new StringBuilder();
      random.ints(trial % 9, 0, pieces.length).forEach(i -> built.append(pieces[i]));
      String text = built.toString();
      Data data = new Data().text("one", text).texts("many", List.of("", text));
      assertThat(data.toString()).doesNotContain("<");
      assertThat(Parsed.of(data).one()).isEqualTo(text);
      assertThat(Parsed.of(data).many().get(1)).isEqualTo(text);
    }
  }

  @Test
  void plottedNumbersKeepTheirShapeAtAnyScaleAndOrigin() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 200; trial++) {
      double unit = Math.pow(10, random.nextInt(-40, 40));
      double origin = unit * random.nextGaussian() * Math.pow(10, random.nextInt(10));
      double[] values = random.doubles(20).map(u -> origin + unit * u).toArray();
      double range =
          Arrays.stream(values).max().orElseThrow() - Arrays.stream(values).min().orElseThrow();
      assertThat(Parsed.of(new Data().plotted("x", values)).x())
          .containsExactly(values, within(range / 200));
    }
  }

  @Test
  void whatIsNotFiniteIsNull() {
    double[] values = {Double.NaN, 1.5, Double.NEGATIVE_INFINITY};
    assertThat(new Data().number("a", Double.NaN).plotted("b", values))
        .hasToString("{\"a\":null,\"b\":[null,1.5,null]}");
  }
}
