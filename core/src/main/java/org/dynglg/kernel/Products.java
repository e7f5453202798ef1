package org.dynglg.kernel;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.dynglg.work.Blocks;

/**
 * The products of {@link Square}, cut into blocks for other threads when they are large. Each entry
 * is summed by one block in the usual order, so the result does not depend on the cut.
 */
public final class Products {
  /** Multiply-adds below which a product stays on the calling thread. */
  private static final double WORTH_SHARING = 1e6;

  private static final int PARTS = 8;

  /** Half a megabyte of values. A pass over fewer stays on the calling thread. */
  public static final int CACHED = 1 << 16;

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

  /** Adds Σ_r x_r y_r' to the whole of {@code out}. */
  public void addOuter(int rows, double[] x, int xAt, double[] y, int yAt, Square out) {
    int groups = Rows.height(out.size) / Padding.ROWS;
    int parts = parts((double) rows * out.size * out.size, groups);
    int width = out.width;
    blocks.run(
        parts,
        part -> {
          int from = part * groups / parts * Padding.ROWS;
          int count = (part + 1) * groups / parts * Padding.ROWS - from;
          kernels[part].multiply(
              count,
              rows,
              out.size,
              1,
              x,
              xAt + from,
              1,
              width,
              y,
              yAt,
              out.values,
              from * width,
              width);
        });
  }

  /** out = a b. */
  public void multiply(Square a, Square b, Square out) {
    int groups = Padding.roundUp(a.size, Padding.ROWS) / Padding.ROWS;
    int parts = parts(Math.pow(a.size, 3), groups);
    blocks.run(
        parts,
        part -> {
          int from = part * groups / parts * Padding.ROWS;
          int rows = (part + 1) * groups / parts * Padding.ROWS - from;
          b.leftMultiply(
              kernels[part], rows, a.values, from * a.width, out.values, from * a.width, false);
        });
  }

  /** out = Σ_k a[aAt + k] · (row k of B), for rows that are {@code width} long. */
  public void combine(int depth, int width, double[] a, int aAt, double[] b, double[] out) {
    byColumns(
        depth,
        width,
        (kernel, from, columns) ->
            kernel.combine(depth, columns, a, aAt, b, from, width, out, from));
  }

  /** Work on some of a matrix's columns, which neither reads nor writes the others. */
  @FunctionalInterface
  public interface Strip {
    void run(Kernel kernel, int from, int columns);
  }

  /** Makes one pass over a matrix: in two halves if it is too large to be in one core's cache. */
  public void byColumns(int rows, int width, Strip strip) {
    int half = Padding.roundUp(width / 2, Padding.PAD);
    if ((long) rows * width < CACHED || half == width) {
      strip.run(kernels[0], 0, width);
    } else {
      blocks.run(2, part -> strip.run(kernels[part], part * half, part == 0 ? half : width - half));
    }
  }

  /**
   * Visits the rows of a triangle, each of which one block takes alone.
   *
   * @param work about how many multiply-adds the whole takes
   */
  public void byRows(int rows, double work, ObjIntConsumer<Kernel> row) {
    int parts = parts(work, rows);
    blocks.run(
        parts,
        part -> {
          // The first r rows hold a share (r / rows)² of the triangle.
          int end = (int) (rows * Math.sqrt((part + 1.0) / parts));
          for (int i = (int) (rows * Math.sqrt((double) part / parts)); i < end; i++) {
            row.accept(kernels[part], i);
          }
        });
  }

  private static int parts(double work, int most) {
    return work < WORTH_SHARING ? 1 : Math.min(PARTS, most);
  }
}
