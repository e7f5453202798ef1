package org.dynglg.io.run;

import java.util.List;
import java.util.Objects;
import org.dynglg.problem.Draws;

/** The first draws of some files. Each thread keeps the stripe from which it last took a row. */
final class StoredDraws implements Draws {
  private final List<DrawsFile> files;
  private final int length;
  private final ThreadLocal<Recent> recent;

  private static final class Recent {
    final Stripe stripe;
    int chain = -1;
    int index;

    Recent(int width) {
      stripe = new Stripe(width);
    }
  }

  StoredDraws(List<DrawsFile> files, int width, int length) {
    this.files = files;
    this.length = length;
    recent = ThreadLocal.withInitial(() -> new Recent(width));
  }

  @Override
  public int chains() {
    return files.size();
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public void row(int chain, int draw, double[] row) {
    int index = Objects.checkIndex(draw, length) / Stripe.DRAWS;
    Recent held = recent.get();
    if (held.chain != chain || held.index != index) {
      held.chain = -1;
      files.get(chain).read(held.stripe, index, 0);
      held.chain = chain;
      held.index = index;
    }
    held.stripe.getRow(draw % Stripe.DRAWS, row);
  }

  @Override
  public double[][][] columns(int from, int to) {
    double[][][] columns = new double[to - from][files.size()][length];
    Stripe stripe = new Stripe(to - from);
    for (int chain = 0; chain < files.size(); chain++) {
      for (int start = 0; start < length; start += Stripe.DRAWS) {
        files.get(chain).read(stripe, start / Stripe.DRAWS, from);
        int count = Math.min(Stripe.DRAWS, length - start);
        for (int column = 0; column < columns.length; column++) {
          stripe.getColumn(column, columns[column][chain], start, count);
        }
      }
    }
    return columns;
  }
}
