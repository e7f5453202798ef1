package org.dynglg.io.draws;

import org.dynglg.problem.Draws;

/** A view of some columns of other draws, after a burn-in and thinning. */
final class Subset implements Draws {
  private final Draws source;
  private final int sourceWidth;
  private final int[] columns;
  private final int burnIn;
  private final int interval;

  Subset(Draws source, int sourceWidth, int[] columns, int burnIn, int interval) {
    this.source = source;
    this.sourceWidth = sourceWidth;
    this.columns = columns.clone();
    this.burnIn = burnIn;
    this.interval = interval;
  }

  @Override
  public int chains() {
    return source.chains();
  }

  @Override
  public int length() {
    return burnIn >= source.length() ? 0 : (source.length() - burnIn - 1) / interval + 1;
  }

  @Override
  public void row(int chain, int draw, double[] row) {
    double[] whole = new double[sourceWidth];
    source.row(chain, burnIn + draw * interval, whole);
    for (int i = 0; i < columns.length; i++) {
      row[i] = whole[columns[i]];
    }
  }

  @Override
  public double[][][] columns(int from, int to) {
    double[][][] block = new double[to - from][][];
    int start = from;
    while (start < to) {
      int end = start + 1;
      while (end < to && columns[end] == columns[end - 1] + 1) {
        end++;
      }
      for (double[][] chains : source.columns(columns[start], columns[end - 1] + 1)) {
        block[start++ - from] = burnIn == 0 && interval == 1 ? chains : thin(chains);
      }
    }
    return block;
  }

  private double[][] thin(double[][] chains) {
    double[][] kept = new double[chains.length][length()];
    for (int c = 0; c < chains.length; c++) {
      for (int i = 0; i < kept[c].length; i++) {
        kept[c][i] = chains[c][burnIn + i * interval];
      }
    }
    return kept;
  }
}
