package org.dynglg.kernel;

/**
 * The inner loops. Matrices are row-major in flat arrays, and rows are padded with zeros to a
 * multiple of a vector's length, so that no loop has a ragged end. {@link Rows} and {@link Square}
 * have that layout, and {@code Padding} gives its rules.
 *
 * <p>A kernel has scratch space, so each workspace needs its own. Every sum is taken in a fixed
 * order: the same input gives the same bits, interpreted or compiled.
 */
public interface Kernel {
  /** exp(-80) is nothing beside 1, yet its products are not subnormal, which would be slow. */
  double LARGEST_EXPONENT = 80;

  /** How many columns to give {@link #multiply} at a time, when skipping half of a triangle. */
  int panel(int width);

  /**
   * C += scale · A B, on the first {@code columns} columns and perhaps the padding after them.
   *
   * <p>A(i, k) is {@code a[aAt + i * aRow + k * aStep]}, so A may be read transposed. The rows of B
   * and of C are {@code stride} apart.
   */
  void multiply(
      int rows,
      int depth,
      int columns,
      double scale,
      double[] a,
      int aAt,
      int aRow,
      int aStep,
      double[] b,
      int bAt,
      double[] c,
      int cAt,
      int stride);

  /**
   * Forward substitution among {@code Padding.ROWS} rows of x, in place: row i becomes T_ii (x_i -
   * Σ_{j<i} T_ji x_j), where x_j is already new.
   *
   * @param triangle T, row by row
   */
  void substitute(double[] triangle, double[] x, int at, int stride, int columns);

  /** One row of a product: out = Σ_k a[aAt + k] · (row k of B). */
  void combine(
      int depth,
      int columns,
      double[] a,
      int aAt,
      double[] b,
      int bAt,
      int stride,
      double[] out,
      int outAt);

  /**
   * out[i * count + j] = Σ w · x_i · x_j for j ≤ i, where x_i starts at {@code x[at[i]]}. Entries
   * above the diagonal may be written too.
   */
  default void gram(int count, double[] x, int[] at, double[] w, int wAt, int width, double[] out) {
    gramRows(0, count, x, at, w, wAt, width, out);
  }

  /** The rows of {@link #gram} from {@code first} on. A few before it may be written too. */
  void gramRows(
      int first, int count, double[] x, int[] at, double[] w, int wAt, int width, double[] out);

  /**
   * z_i += Σ_j m[i * count + j] · x_j, where rows start at {@code x[at[j]]} and {@code z[zAt[i]]}.
   */
  void mix(int count, double[] m, double[] x, int[] at, double[] z, int[] zAt, int width);

  /** out = Σ_j a[j] · x_j, where x_j starts at {@code x[at[j]]}. */
  void gather(int count, double[] a, double[] x, int[] at, double[] out, int width);

  /** out = x · w, element by element. */
  void weigh(double[] x, int xAt, double[] w, int wAt, double[] out, int outAt, int width);

  /**
   * out += scale · Σ_k a_k · b_k, element by element. The rows of a are {@code aStep} apart, and
   * those of b follow one another.
   */
  void addProducts(
      int count,
      double scale,
      double[] a,
      int aAt,
      int aStep,
      double[] b,
      int bAt,
      double[] out,
      int outAt,
      int width);

  /**
   * out = exp(scale · x + shift), element by element. The exponent is held within ±{@link
   * #LARGEST_EXPONENT}.
   */
  void exp(double[] x, double scale, double shift, double[] out, int width);

  /** out = 1 / (scale · x + shift), element by element. */
  void reciprocal(double[] x, double scale, double shift, double[] out, int outAt, int width);

  /** y = a · x + b · y. */
  void add(double a, double[] x, int xAt, double b, double[] y, int yAt, int width);

  /** Σ x · y. */
  double dot(double[] x, int xAt, double[] y, int yAt, int width);

  /**
   * A sweep of plane rotations. For i from {@code last - 1} down to {@code first}, rows (i, i + 1)
   * become (c x_i - s x_{i+1}, s x_i + c x_{i+1}), with c and s at {@code at + i}.
   */
  void rotate(
      int first,
      int last,
      double[] cosines,
      double[] sines,
      int at,
      double[] x,
      int xAt,
      int stride,
      int columns);
}
