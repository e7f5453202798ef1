package org.dynglg.kernel;

import java.util.Arrays;
import org.dynglg.work.Blocks;

/**
 * The products of {@link Square}, cut into blocks for other threads when they are large. Each entry
 * is summed by one block in the usual order, so the result does not depend on the cut.
 */
public final class Products {
  /** Multiply-adds below which a product stays on the calling thread. */
  private static final double WORTH_SHARING = 1e6;

  private static final int PARTS = 8;

  private final Blocks blocks;
  private final Kernel[] kernels = new Kernel[PARTS];

  /** A workspace for one caller at a time. */
  public Products(Blocks blocks) {
    this.blocks = blocks;
    Arrays.setAll(kernels, i -> Kernels.create());
  }

  /** The lower triangle of {@code out} becomes Σ_r x_r y_r'. */
  public void lower(int rows, double[] x, double[] y, Square out) {
    out.clear();
    int panels = out.panels(kernels[0]);
    int parts = parts((double) rows * out.size * out.size / 2, panels);
    blocks.run(
        parts,
        part -> {
          for (int panel = part; panel < panels; panel += parts) {
            out.addLowerPanel(kernels[part], panel, rows, x, 0, y, 0);
          }
        });
  }

  /** out = a b. */
  public void multiply(Square a, Square b, Square out) {
    int groups = Kernel.roundUp(a.size, Kernel.ROWS) / Kernel.ROWS;
    int parts = parts(Math.pow(a.size, 3), groups);
    blocks.run(
        parts,
        part -> {
          int from = part * groups / parts * Kernel.ROWS;
          int rows = (part + 1) * groups / parts * Kernel.ROWS - from;
          b.leftMultiply(
              kernels[part], rows, a.values, from * a.width, out.values, from * a.width, false);
        });
  }

  private static int parts(double work, int most) {
    return work < WORTH_SHARING ? 1 : Math.min(PARTS, most);
  }
}
