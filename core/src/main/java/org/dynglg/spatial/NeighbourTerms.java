package org.dynglg.spatial;

import java.util.Arrays;
import org.dynglg.filter.Grams;
import org.dynglg.kernel.Small;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.neighbour.Patch;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/**
 * The {@link SpatialTerms} of the paper's model with neighbours. Each observed site adds ln d_i to
 * ln|V_t|, and c_i c_i'/d_i to B_t, where c_i is its row of X_t less the kriging weights times its
 * observed neighbours'. The nugget does not follow the time factor, so each time has conditionals
 * of its own. They are too many to keep, and the gradient finds them again.
 */
public final class NeighbourTerms implements SpatialTerms {
  private final Problem problem;
  private final Blocks runner;
  private final NeighbourCovariance space;
  private final Conditionals conditionals;
  private final Patch[] patches;
  private final int size;

  /** X_t by time, with a site's columns together, and zeros at the gaps. */
  private final double[][] rows;

  // By patch: its share of B_t; and of ln|V_t|, or of the derivative by v_t.
  private final Grams[] gramShares;
  private final double[][] shares;

  private final Grams grams;
  private final double[] logDeterminants;
  private final double[] timeFactors;

  /** A workspace that shares the patches out over {@code runner}. */
  public NeighbourTerms(Problem problem, Blocks runner) {
    this.problem = problem;
    this.runner = runner;
    space = new NeighbourCovariance(problem);
    conditionals = space.conditionals;
    patches = conditionals.neighbourhood.patches;
    size = 1 + problem.meanSize();
    int times = problem.timeCount();
    rows = new double[times][problem.siteCount() * size];
    for (int t = 0; t < times; t++) {
      for (int s = 0; s < problem.siteCount(); s++) {
        for (int c = 0; c < size && problem.isObserved(t, s); c++) {
          rows[t][s * size + c] = c == 0 ? problem.response(t, s) : problem.meanDesign(t, s, c - 1);
        }
      }
    }
    gramShares = new Grams[patches.length];
    Arrays.setAll(gramShares, p -> new Grams(size, times));
    shares = new double[patches.length][times];
    grams = new Grams(size, times);
    logDeterminants = new double[times];
    timeFactors = new double[times];
  }

  @Override
  public boolean compute(Parameters x) {
    space.set(x);
    Arrays.setAll(timeFactors, t -> ProcessCovariance.sdFactor(x.v[t]));
    runner.run(
        patches.length,
        p -> {
          for (int t = 0; t < rows.length; t++) {
            addTerms(p, t);
          }
        });
    sumShares(logDeterminants);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        Arrays.fill(grams.entry(i, j), 0);
        for (Grams share : gramShares) {
          Small.addMultiple(1, share.entry(i, j), grams.entry(i, j));
        }
      }
    }
    return Double.isFinite(Arrays.stream(logDeterminants).sum());
  }

  private void sumShares(double[] out) {
    Arrays.fill(out, 0);
    Arrays.stream(shares).forEach(share -> Small.addMultiple(1, share, out));
  }

  private void addTerms(int p, int t) {
    space.decompose(p, timeFactors[t], site -> problem.isObserved(t, site));
    double[] contrast = new double[size];
    double[][] gram = new double[size][size];
    shares[p][t] = 0;
    for (int member = 0; member < patches[p].size; member++) {
      int site = patches[p].sites[member];
      // At a gap d is 1, and the contrast is zero.
      findContrast(t, site, contrast);
      shares[p][t] += Math.log(conditionals.variances[site]);
      for (int i = 0; i < size; i++) {
        Small.addMultiple(contrast[i] / conditionals.variances[site], contrast, gram[i]);
      }
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        gramShares[p].entry(i, j)[t] = gram[i][j];
      }
    }
  }

  private void findContrast(int t, int site, double[] out) {
    int[] neighbours = conditionals.neighbourhood.neighbours[site];
    double[] weights = conditionals.weights[site];
    double[] x = rows[t];
    for (int c = 0; c < size; c++) {
      double value = x[site * size + c];
      for (int j = 0; j < neighbours.length; j++) {
        value -= weights[j] * x[neighbours[j] * size + c];
      }
      out[c] = value;
    }
  }

  @Override
  public Grams grams() {
    return grams;
  }

  @Override
  public double logDeterminant(int t) {
    return logDeterminants[t];
  }

  /** It has no rough form. */
  @Override
  public void gradient(Grams moments, boolean rough, Gradient gradient) {
    runner.run(
        patches.length,
        p -> {
          for (int t = 0; t < rows.length; t++) {
            pullBack(p, t, moments);
          }
        });
    sumShares(gradient.v);
    space.collect(gradient);
  }

  private void pullBack(int p, int t, Grams moments) {
    space.decompose(p, timeFactors[t], site -> problem.isObserved(t, site));
    double[][] m = new double[size][size];
    for (int i = 0; i < size * size; i++) {
      m[i / size][i % size] = moments.entry(i / size, i % size)[t];
    }
    double[] contrast = new double[size];
    double[] mixed = new double[size];
    for (int member = 0; member < patches[p].size; member++) {
      int site = patches[p].sites[member];
      findContrast(t, site, contrast);
      Small.apply(m, contrast, mixed);
      double precision = problem.isObserved(t, site) ? 1 / conditionals.variances[site] : 0;
      conditionals.byVariance[site] = precision * (precision * Small.dot(mixed, contrast) - 1) / 2;
      int[] neighbours = conditionals.neighbourhood.neighbours[site];
      for (int j = 0; j < neighbours.length; j++) {
        conditionals.byWeight[site][j] =
            precision * Small.dot(mixed, 0, rows[t], neighbours[j] * size, size);
      }
    }
    shares[p][t] = -space.pullBack(p) / 2;
  }
}
