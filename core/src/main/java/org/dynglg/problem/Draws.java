package org.dynglg.problem;

/** Posterior draws, wherever they are kept. Safe to read from several threads at once. */
public interface Draws {
  /** The number of chains. */
  int chains();

  /** The number of draws in each chain. */
  int length();

  /** Copies one draw into {@code row}, which has {@code Variables.width()} places. */
  void row(int chain, int draw, double[] row);

  /** The columns from {@code from} up to {@code to}, as {@code [column][chain][draw]}. */
  double[][][] columns(int from, int to);
}
