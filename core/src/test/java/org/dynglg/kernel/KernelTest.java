package org.dynglg.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Both kernels against the obvious loops, at awkward sizes and offsets. */
class KernelTest {
  private SplittableRandom random;

  static Stream<Arguments> cases() {
    return IntStream.rangeClosed(1, 12)
        .boxed()
        .flatMap(
            i -> Stream.of(Arguments.of(Kernels.create(), i), Arguments.of(Kernels.plain(), i)));
  }

  @Test
  void theBuildTestsTheVectorKernel() {
    assertThat(Kernels.name()).isEqualTo("vector");
  }

  private double[] values(int count) {
    return random.doubles(count, -1, 1).toArray();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void products(Kernel kernel, int size) {
    random = new SplittableRandom(size);
    int rows = Padding.ROWS * random.nextInt(1, 5);
    int depth = size == 1 ? 0 : random.nextInt(1, 300);
    int columns = Padding.PAD * size;
    int stride = columns + 3;
    int aRow = size % 2 == 0 ? depth : 1;
    int aStep = size % 2 == 0 ? 1 : rows;
    double[] a = values(rows * depth + depth + 5);
    double[] b = values(depth * stride + 2);
    double[] c = values(rows * stride + 1);
    double[] expected = c.clone();
    double[] row = values(columns + 1);
    double[] expectedRow = new double[columns + 1];
    expectedRow[0] = row[0];
    for (int j = 0; j < columns; j++) {
      for (int k = 0; k < depth; k++) {
        expectedRow[1 + j] += a[5 + k] * b[2 + k * stride + j];
        for (int i = 0; i < rows; i++) {
          expected[1 + i * stride + j] -= 0.7 * a[5 + i * aRow + k * aStep] * b[2 + k * stride + j];
        }
      }
    }
    kernel.multiply(rows, depth, columns, -0.7, a, 5, aRow, aStep, b, 2, c, 1, stride);
    kernel.combine(depth, columns, a, 5, b, 2, stride, row, 1);
    assertThat(c).containsExactly(expected, within(1e-12));
    assertThat(row).containsExactly(expectedRow, within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void gramsAndMixtures(Kernel kernel, int size) {
    random = new SplittableRandom(size);
    int count = Padding.GROUP * random.nextInt(1, 4);
    int width = Padding.PAD * size;
    double[] x = values(3 * width);
    double[] w = values(width + 1);
    double[] m = values(count * count);
    double[] z = values(count * width);
    int[] at = random.ints(count, 0, 2 * width).toArray();
    int[] zAt = IntStream.range(0, count).map(i -> (count - 1 - i) * width).toArray();
    double[] gram = new double[count * count];
    double[] expected = z.clone();
    kernel.gram(count, x, at, w, 1, width, gram);
    kernel.mix(count, m, x, at, z, zAt, width);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        double sum = 0;
        for (int k = 0; k < width; k++) {
          sum += w[1 + k] * x[at[i] + k] * x[at[j] + k];
          expected[zAt[i] + k] += m[i * count + j] * x[at[j] + k];
        }
        assertThat(gram[Math.max(i, j) * count + Math.min(i, j)]).isCloseTo(sum, within(1e-12));
      }
    }
    assertThat(z).containsExactly(expected, within(1e-12));
    double[] gathered = values(width);
    kernel.gather(count, m, x, at, gathered, width);
    for (int k = 0; k < width; k++) {
      double sum = 0;
      for (int j = 0; j < count; j++) {
        sum += m[j] * x[at[j] + k];
      }
      assertThat(gathered[k]).isCloseTo(sum, within(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void operationsOnRows(Kernel kernel, int size) {
    random = new SplittableRandom(size);
    int width = Padding.PAD * size;
    double[] x = values(width + 2);
    double[] y = values(width + 1);
    double[] out = new double[2 * width];
    double[] sum = y.clone();
    kernel.weigh(x, 2, y, 1, out, 0, width);
    kernel.reciprocal(x, 0.5, 2, out, width, width);
    kernel.add(3, x, 2, -2, sum, 1, width);
    double dot = 0;
    for (int k = 0; k < width; k++) {
      dot += x[k + 2] * y[k + 1];
      assertThat(out[k]).isEqualTo(x[k + 2] * y[k + 1]);
      assertThat(out[width + k]).isCloseTo(1 / (0.5 * x[k] + 2), within(1e-15));
      assertThat(sum[k + 1]).isCloseTo(3 * x[k + 2] - 2 * y[k + 1], within(1e-14));
    }
    assertThat(kernel.dot(x, 2, y, 1, width)).isCloseTo(dot, within(1e-12));
  }

  @Test
  void logarithmsOfProductsNeitherOverflowNorUnderflow() {
    random = new SplittableRandom(1);
    for (double[] range : new double[][] {{-110, -100}, {100, 110}, {-110, 110}}) {
      double[] logs = random.doubles(1003, range[0], range[1]).toArray();
      double[] x = Arrays.stream(logs).map(Math::exp).toArray();
      assertThat(LogProduct.of(x, 1, 1003))
          .isCloseTo(Arrays.stream(logs, 1, 1003).sum(), within(1e-8));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void sumsOfProducts(Kernel kernel, int size) {
    random = new SplittableRandom(size);
    int count = size - 1;
    int width = Padding.PAD * size;
    double[] a = values(count * (width + 3) + 1);
    double[] b = values(count * width + 2);
    double[] out = values(width + 5);
    double[] expected = out.clone();
    for (int i = 0; i < count * width; i++) {
      expected[4 + i % width] -= 0.7 * a[1 + i / width * (width + 3) + i % width] * b[2 + i];
    }
    kernel.addProducts(count, -0.7, a, 1, width + 3, b, 2, out, 4, width);
    assertThat(out).containsExactly(expected, within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void exponentials(Kernel kernel, int size) {
    random = new SplittableRandom(size);
    double[] x = values(Padding.PAD * 50);
    x[0] = -1e100;
    x[1] = Double.POSITIVE_INFINITY;
    x[2] = Double.NaN;
    double[] out = new double[x.length];
    kernel.exp(x, size * size, 0.3, out, x.length);
    assertThat(out[2]).isNaN();
    for (int i = 0; i < x.length; i++) {
      double exponent =
          Math.max(
              -Kernel.LARGEST_EXPONENT,
              Math.min(Kernel.LARGEST_EXPONENT, size * size * x[i] + 0.3));
      assertThat(i == 2 ? 1 : out[i] / Math.exp(exponent)).isCloseTo(1, within(1e-15));
    }
  }
}
