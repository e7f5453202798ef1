package org.dynglg.problem;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The gaps of a problem that has neighbours and also site levels or memory. Integrating them out
 * would cost the cube of their number, so there they are unknowns like any other, as in Stan.
 * Immutable.
 *
 * <p>A gap needs covariates too, and they are interpolated. Its flat prior absorbs any error in
 * them, so they bear on the model only through the discount's W_t.
 */
public final class Imputation {
  /** The time and the site of each gap, by time and then site. */
  public final int[] times;

  public final int[] sites;

  private final Problem problem;

  /** For each cell, as {@code t * n + site}, the number of its gap; -1 if it has a response. */
  private final int[] gapAt;

  /** F at each gap, by column. */
  private final double[][] design;

  Imputation(Problem problem) {
    this.problem = problem;
    int n = problem.siteCount();
    boolean imputes = problem.isApproximate() && problem.model().hasAdditions();
    gapAt = new int[imputes ? n * problem.timeCount() : 0];
    int[] cells =
        IntStream.range(0, gapAt.length).filter(c -> !problem.isObserved(c / n, c % n)).toArray();
    times = Arrays.stream(cells).map(cell -> cell / n).toArray();
    sites = Arrays.stream(cells).map(cell -> cell % n).toArray();
    Arrays.fill(gapAt, -1);
    IntStream.range(0, cells.length).forEach(gap -> gapAt[cells[gap]] = gap);
    design = new double[cells.length == 0 ? 0 : problem.meanSize()][];
    Arrays.setAll(design, this::interpolate);
  }

  /** The site's mean, plus its neighbours' mean departure from theirs, or else the network's. */
  private double[] interpolate(int k) {
    double[] means =
        IntStream.range(0, problem.siteCount()).mapToDouble(s -> siteMean(s, k)).toArray();
    int[] all = problem.approximation().likelihood().order;
    double[] network = new double[problem.timeCount()];
    Arrays.setAll(network, t -> departure(t, all, k, means, 0));
    double[] values = new double[count()];
    for (int gap = 0; gap < values.length; gap++) {
      int t = times[gap];
      int[] near = problem.approximation().priors().neighbours[sites[gap]];
      double known = problem.meanDesign(t, sites[gap], k);
      values[gap] =
          Double.isNaN(known)
              ? means[sites[gap]] + departure(t, near, k, means, network[t])
              : known;
    }
    return values;
  }

  /** A running mean, which leaves a value that never changes exactly as it is. */
  private double siteMean(int site, int k) {
    double mean = 0;
    for (int t = 0, count = 0; t < problem.timeCount(); t++) {
      if (problem.isObserved(t, site)) {
        mean += (problem.meanDesign(t, site, k) - mean) / ++count;
      }
    }
    return mean;
  }

  private double departure(int t, int[] among, int k, double[] means, double otherwise) {
    return Arrays.stream(among)
        .filter(s -> problem.isObserved(t, s))
        .mapToDouble(s -> problem.meanDesign(t, s, k) - means[s])
        .average()
        .orElse(otherwise);
  }

  /** The number of gaps; 0 in a problem that integrates them out. */
  public int count() {
    return times.length;
  }

  /** The number of a cell's gap, or -1 if the cell has a response. */
  public int gap(int t, int site) {
    return gapAt[t * problem.siteCount() + site];
  }

  /** The scaled z at any cell, observed or imputed. */
  public double response(Parameters x, int t, int site) {
    int gap = gap(t, site);
    return gap < 0 ? problem.response(t, site) : x.imputed[gap];
  }

  /** Whether a column of F has one value at each site, at all times. */
  public boolean isFixedInTime(int k) {
    int n = problem.siteCount();
    return IntStream.range(n, gapAt.length)
        .allMatch(cell -> meanDesign(cell / n, cell % n, k) == meanDesign(0, cell % n, k));
  }

  /** Element k of F at any cell. */
  public double meanDesign(int t, int site, int k) {
    int gap = gap(t, site);
    return gap < 0 ? problem.meanDesign(t, site, k) : design[k][gap];
  }
}
