package org.dynglg.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DataTest {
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
      assertThat(Pages.at(Pages.parse(data), "one").getAsString()).isEqualTo(text);
      assertThat(Pages.at(Pages.parse(data), "many.1").getAsString()).isEqualTo(text);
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
      assertThat(Pages.numbers(Pages.parse(new Data().plotted("x", values)), "x"))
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
