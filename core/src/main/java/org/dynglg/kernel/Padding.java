package org.dynglg.kernel;

/** The sizes that a {@link Kernel} works in. No other package may depend on them. */
final class Padding {
  /** Widths and column ranges are multiples of this: the lanes of the widest vector used. */
  static final int PAD = 8;

  /** {@link Kernel#multiply} takes rows in multiples of this, and keeps their sums in registers. */
  static final int ROWS = 4;

  /** {@link Kernel#gram} and {@link Kernel#mix} take rows in multiples of this. */
  static final int GROUP = 3;

  private Padding() {}

  /** The least multiple of {@code step} that is at least {@code size}. */
  static int roundUp(int size, int step) {
    return (size + step - 1) / step * step;
  }
}
