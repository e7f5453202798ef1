package org.dynglg.sampler.sparse.map;

import java.util.Arrays;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.neighbour.Neighbourhood;

/**
 * A symmetric matrix with entries only between a site and its neighbours. What is added anywhere
 * else goes to the two diagonal entries, which keeps the row sums and so the matrix's effect on
 * smooth fields. That is the rule of the modified incomplete Cholesky factor (Gustafsson, 1978).
 */
final class SiteMatrix {
  final double[] diagonal;

  /** By site, and then neighbour. */
  final double[][] entries;

  final int[][] neighbours;

  private final int[] ranks;

  /** A factor for each pair of sites. */
  interface Weight {
    double between(int site, int other);
  }

  /** Zeros. */
  SiteMatrix(Neighbourhood near) {
    neighbours = near.neighbours;
    diagonal = new double[neighbours.length];
    entries = new double[neighbours.length][];
    Arrays.setAll(entries, s -> new double[neighbours[s].length]);
    ranks = new int[neighbours.length];
    for (int rank = 0; rank < ranks.length; rank++) {
      ranks[near.order[rank]] = rank;
    }
  }

  /** The precision that some conditionals imply, times a weight in each entry. */
  static SiteMatrix precision(Conditionals conditionals, Weight weight) {
    SiteMatrix matrix = new SiteMatrix(conditionals.neighbourhood);
    for (int s = 0; s < matrix.diagonal.length; s++) {
      int[] near = matrix.neighbours[s];
      double[] b = conditionals.weights[s];
      double precision = 1 / conditionals.variances[s];
      matrix.diagonal[s] += precision * weight.between(s, s);
      for (int j = 0; j < near.length; j++) {
        matrix.entries[s][j] -= precision * b[j] * weight.between(s, near[j]);
        for (int k = 0; k <= j; k++) {
          matrix.add(near[j], near[k], precision * b[j] * b[k] * weight.between(near[j], near[k]));
        }
      }
    }
    return matrix;
  }

  /** Adds to an entry and to its mirror image. */
  void add(int site, int other, double value) {
    int later = ranks[site] > ranks[other] ? site : other;
    int earlier = site + other - later;
    int[] near = neighbours[later];
    for (int j = 0; j < near.length; j++) {
      if (near[j] == earlier) {
        entries[later][j] += value;
        return;
      }
    }
    diagonal[site] += value;
    diagonal[other] += site == other ? 0 : value;
  }

  /** The product with a field. */
  double[] times(double[] field) {
    double[] product = new double[field.length];
    for (int s = 0; s < field.length; s++) {
      product[s] += diagonal[s] * field[s];
      for (int j = 0; j < neighbours[s].length; j++) {
        product[s] += entries[s][j] * field[neighbours[s][j]];
        product[neighbours[s][j]] += entries[s][j] * field[s];
      }
    }
    return product;
  }
}
