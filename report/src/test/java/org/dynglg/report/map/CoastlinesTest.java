package org.dynglg.report.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class CoastlinesTest {
  private static double distance(List<double[][]> lines, double x, double y) {
    return lines.stream()
        .flatMap(Arrays::stream)
        .mapToDouble(p -> Math.hypot(p[0] - x, p[1] - y))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Test
  void coastsAndBordersAreWhereAnAtlasHasThem() {
    Coastlines lines = Coastlines.within(-7, 46, 9, 52, 0);
    // Land's End, and where France, Germany and Switzerland meet.
    assertThat(distance(lines.coasts(), -5.71, 50.07)).isLessThan(0.03);
    assertThat(distance(lines.borders(), 7.59, 47.59)).isLessThan(0.03);
    assertThat(distance(lines.coasts(), 7.59, 47.59)).isGreaterThan(3);
  }

  @Test
  void aViewMayCrossThe180thMeridian() {
    List<double[][]> fiji = Coastlines.within(177, -20, 182, -16, 0.01).coasts();
    // Suva, and the island of Lakeba at 178.8 west.
    assertThat(distance(fiji, 178.43, -18.14)).isLessThan(0.1);
    assertThat(distance(fiji, 181.2, -18.21)).isLessThan(0.1);
    assertThat(fiji.stream().flatMap(Arrays::stream)).allMatch(p -> p[0] > 176 && p[0] < 183);
  }
}
