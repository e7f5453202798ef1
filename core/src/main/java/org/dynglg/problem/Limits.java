package org.dynglg.problem;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.model.Model;

/** The largest problem that is taken on, so that one too large is refused at once. */
public final class Limits {
  /** The most sites with a response. Finding their neighbours takes a pass over all pairs. */
  public static final int SITES = 20_000;

  /** The most sites of an exact fit, whose time grows with the cube of their number. */
  public static final int EXACT_SITES = 3_000;

  /** The most times, gaps included. */
  public static final int TIMES = 200_000;

  /** The most sites times times. */
  public static final long CELLS = 50_000_000;

  /** The most covariates in each of F, F1 and F2. */
  public static final int COVARIATES = 50;

  /** The most cells of one prediction. As a CSV they take about 10 GB. */
  public static final long PREDICTIONS = 100_000_000;

  /** The most draws of one fit, over all its chains. */
  public static final long DRAWS = 100_000_000;

  /** The most fits of one comparison. */
  public static final int FITS = 10_000;

  /** A variable's summary sorts and ranks all of its draws, in some eight arrays. */
  private static final int SUMMARY_BYTES_PER_DRAW = 64;

  /** What all chains share for each of a site's {@link #entries}, as measured. */
  private static final int NEIGHBOURHOOD_BYTES = 12;

  private static final long MEGABYTE = 1 << 20;

  /** What the program takes whatever the data. */
  private static final long OVERHEAD = 16 * MEGABYTE;

  private Limits() {}

  /** Refuses more sites than any fit can take. */
  public static void requireSites(long sites) {
    require(sites, SITES, "sites with a response", "Fit a region at a time.");
  }

  /** Refuses too many sites to fit exactly, or too many neighbours for the heap. */
  static void requireCovariance(int sites, int neighbours) {
    long n = sites;
    if (neighbours != Model.EXACT) {
      requireBytes(
          "A fit of " + n + " sites with " + neighbours + " neighbours",
          NEIGHBOURHOOD_BYTES * n * entries(n, neighbours));
      return;
    }
    if (n > EXACT_SITES) {
      throw new InputException(
          ("The data have %s sites with a response, and the limit for an exact fit is %s. Give"
                  + " --neighbours %s with the default sampler, or fit a region at a time.")
              .formatted(n, EXACT_SITES, Model.DEFAULT_NEIGHBOURS));
    }
    if (12 * n * n + OVERHEAD > Runtime.getRuntime().maxMemory()) {
      // Not even the distances fit. The size to report is that of a chain.
      throw heapTooSmall("An exact fit of " + n + " sites with 1 chain", 8 * 60 * n * n);
    }
  }

  /** The entries in the triangle of a site's matrix over itself and its neighbours. */
  private static long entries(long sites, int neighbours) {
    long size = Math.min(sites, neighbours + 1);
    return size * (size + 1) / 2;
  }

  /** Refuses too many times or cells, and data whose columns would not fit in the heap. */
  public static void requirePanel(long sites, long times, int columns) {
    require(times, TIMES, "times, gaps included", "Fit a shorter period, or longer steps.");
    require(
        sites * times,
        CELLS,
        "cells (" + sites + " sites by " + times + " times)",
        "Fit fewer sites or times.");
    requireBytes(describe(sites, times), dataBytes(sites, times, columns));
  }

  /** Refuses too many covariates in one part of the model. */
  public static void requireCovariates(String part, int count) {
    require(count, COVARIATES, "covariates for the " + part, "Leave some out.");
  }

  /** Refuses a fit whose chains, held in memory at once, would not fit in the heap. */
  public static void requireHeap(Problem problem, int chains) {
    long n = problem.siteCount();
    long times = problem.timeCount();
    long shared = dataBytes(n, times, 1 + problem.panel().covariateNames().size());
    long chain;
    String work = describe(n, times) + " with ";
    if (problem.isApproximate()) {
      int neighbours = problem.approximation().neighbours();
      shared += NEIGHBOURHOOD_BYTES * n * entries(n, neighbours);
      chain = approximateChainBytes(problem);
      work += neighbours + " neighbours and ";
    } else {
      chain = 8 * ((1 + problem.meanSize()) * n * times + 60 * n * n + additionValues(problem));
    }
    requireBytes(work + chains + (chains == 1 ? " chain" : " chains"), shared + chains * chain);
  }

  /**
   * A chain with neighbours holds so many bytes for each site, each of its entries, each cell of z
   * and of F's columns, and each imputed gap. The figures are from the live heap at 5 to 40
   * neighbours and 12 to 100 times, rounded up.
   */
  private static long approximateChainBytes(Problem problem) {
    long n = problem.siteCount();
    long entries = entries(n, problem.approximation().neighbours());
    long cells = (1L + problem.meanSize()) * problem.timeCount();
    return problem.model().hasAdditions()
        ? n * (6_000 + 30 * entries + 70 * cells) + 700L * problem.imputation().count()
        : n * (2_000 + 20 * entries + 10 * cells);
  }

  /**
   * The values that site levels or memory add to a chain: more columns for each time, some matrices
   * over each time's gaps and those before, and a dozen over the sites at each knot.
   */
  private static long additionValues(Problem problem) {
    if (!problem.model().hasAdditions()) {
      return 0;
    }
    long n = problem.siteCount();
    long values = 4L * (1 + problem.meanSize()) * n * problem.timeCount();
    for (int t = 0, before = 0; t < problem.timeCount(); t++) {
      int time = t;
      int gaps =
          (int) IntStream.range(0, (int) n).filter(s -> !problem.isObserved(time, s)).count();
      long size = before + gaps + 2L * problem.meanSize() + 1;
      values += 4 * size * size;
      before = gaps;
    }
    return values + (12L * problem.knots().count() + 60) * n * n;
  }

  /**
   * Refuses more draws than the limit, or than the heap can summarise.
   *
   * @param heldValues the values of each draw that stay on the heap; 0 if the draws go to disk
   */
  public static void requireDraws(int chains, int draws, long heldValues) {
    long all = (long) chains * draws;
    String work = "A fit of %s chain(s) of %s draws".formatted(chains, draws);
    if (all > DRAWS) {
      throw new InputException(
          "%s has %s in all, and the limit is %s. Ask for fewer chains or draws, or a lower target."
              .formatted(work, all, DRAWS));
    }
    requireBytes(work, all * (SUMMARY_BYTES_PER_DRAW + Double.BYTES * heldValues));
  }

  /** Refuses a comparison of too many fits. */
  public static void requireFits(int models, int splits) {
    if ((long) models * splits > FITS) {
      throw new InputException(
          "Fitting %s models %s times each makes %s fits, and the limit is %s. Compare fewer at once."
              .formatted(models, splits, (long) models * splits, FITS));
    }
  }

  /** Refuses too many cells to predict, and stops counting as soon as that is known. */
  public static void requirePredictions(int sites, IntFunction<int[]> times) {
    long cells = 0;
    for (int site = 0; site < sites; site++) {
      cells += times.apply(site).length;
      if (cells > PREDICTIONS) {
        throw new InputException(
            ("There would be about %s cells to predict (%s sites by %s times), and the limit is %s."
                    + " Predict fewer points or times at once.")
                .formatted(cells / (site + 1) * sites, sites, cells / (site + 1), PREDICTIONS));
      }
    }
  }

  /** The error for work that needs about so many bytes, and has not got them. */
  public static InputException heapTooSmall(String work, long bytes) {
    long heap = Runtime.getRuntime().maxMemory() / MEGABYTE;
    long needed = Math.max(bytes / MEGABYTE + 1, heap + heap / 4);
    return new InputException(
        ("%s needs about %s MB of memory, but the Java heap is %s MB. Give Java more (for the"
                + " command, set DYNGLG_OPTS=-Xmx%sm), or ask for less: fewer data, chains or draws.")
            .formatted(work, needed, heap, needed + needed / 2));
  }

  /** Each column is held as given, transformed and scaled. */
  private static long dataBytes(long sites, long times, int columns) {
    return 8 * 3 * sites * times * columns;
  }

  private static String describe(long sites, long times) {
    return "A fit of " + sites + " sites and " + times + " times";
  }

  /** Refuses work that needs more bytes than the heap has. */
  public static void requireBytes(String work, long bytes) {
    if (bytes + OVERHEAD > Runtime.getRuntime().maxMemory()) {
      throw heapTooSmall(work, bytes + OVERHEAD);
    }
  }

  private static void require(long count, long limit, String what, String remedy) {
    if (count > limit) {
      throw new InputException(
          "The data have %s %s, and the limit is %s. %s".formatted(count, what, limit, remedy));
    }
  }
}
