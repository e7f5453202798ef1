package org.dynglg.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;

/** A request joined to a problem: checked, and with its covariates scaled. It needs no draws. */
public final class Query {
  /** The most steps ahead that a forecast may be. A later time is likely a mistyped date. */
  public static final int HORIZON = 10_000;

  private final Problem problem;
  private final Request request;
  private final CovariateLookup lookup;
  private final MissingCovariates missing = new MissingCovariates();
  private final Set<String> notices = new LinkedHashSet<>();
  private final int[] training;
  private final int[][] times;
  private final double[][] spaceDesign;
  private final Map<Integer, double[]> timeDesign = new HashMap<>();
  private long cells;
  private long skipped;

  /** Joins the two, and leaves out the cells that lack a covariate. */
  public Query(Problem problem, Request request) {
    this.problem = problem;
    this.request = request;
    Limits.requirePredictions(request.sites().size(), request::times);
    lookup = new CovariateLookup(problem, request);
    training = request.sites().names().stream().mapToInt(problem.sites()::indexOf).toArray();
    times = new int[training.length][];
    spaceDesign = new double[training.length][];
    for (int s = 0; s < training.length; s++) {
      int site = s;
      int[] wanted = request.times(s);
      requireWithinHorizon(wanted);
      spaceDesign[s] =
          training[s] >= 0 || wanted.length == 0 ? new double[0] : findSpaceDesign(s, wanted);
      int[] kept = Arrays.stream(wanted).filter(t -> isComplete(t, site)).toArray();
      times[s] = s > 0 && Arrays.equals(kept, times[s - 1]) ? times[s - 1] : kept;
      cells += kept.length;
      skipped += wanted.length - kept.length;
    }
    if (skipped > 0) {
      notices.add("Left out %s cells that lack:\n%s".formatted(skipped, missing.describe(request)));
    }
    if (problem.model().hasAdditions()) {
      findEarlierTimeDesigns();
    }
  }

  /** A residual holds the innovations of all the times before it, so they need their F2 too. */
  private void findEarlierTimeDesigns() {
    int last =
        Arrays.stream(times)
            .mapToInt(own -> own.length == 0 ? 0 : own[own.length - 1])
            .max()
            .orElse(0);
    for (int time = problem.timeCount(); time <= last; time++) {
      double[] design = timeDesign.computeIfAbsent(time, this::findTimeDesign);
      for (int k = 1; k < design.length; k++) {
        if (Double.isNaN(design[k])) {
          design[k] = 0;
          if (problem.model().hasMemory()) {
            notices.add(
                ("The variance follows '%s', which has no value at some future times before those"
                        + " to predict. Its mean over the fitted times stands in.")
                    .formatted(problem.model().timeVariance().get(k - 1)));
          }
        }
      }
    }
  }

  /** Names, in one error that ends with the remedy, all the covariates that the request missing. */
  public Query requireComplete(String remedy) {
    if (skipped > 0) {
      throw new InputException(
          "%s of the %s cells to predict lack a covariate:\n%s\n%s"
              .formatted(skipped, skipped + cells, missing.describe(request), remedy));
    }
    return this;
  }

  private void requireWithinHorizon(int[] wanted) {
    long ahead = wanted.length == 0 ? 0 : wanted[wanted.length - 1] + 1L - problem.timeCount();
    if (ahead > HORIZON) {
      throw new InputException(
          "Time %s is %s steps past the fit, and the limit is %s. Check it, or forecast less far."
              .formatted(request.label(wanted[wanted.length - 1]), ahead, HORIZON));
    }
  }

  private double[] findSpaceDesign(int site, int[] wanted) {
    double[] design = new double[problem.spaceSize()];
    for (int k = 0; k < design.length; k++) {
      String name = problem.model().spaceVariance().get(k);
      design[k] = problem.spaceScale(k).apply(lookup.atSite(name, site, wanted));
      if (Double.isNaN(design[k])) {
        missing.add(name, "variance over space", -1, site);
      }
    }
    return design;
  }

  private double[] findTimeDesign(int time) {
    double[] design = new double[problem.timeSize()];
    Arrays.fill(design, 1);
    for (int k = 1; k < design.length; k++) {
      String name = problem.model().timeVariance().get(k - 1);
      double[] values = lookup.atTrainingSites(name, time);
      double mean =
          values.length > 0 ? CovariateLookup.mean(values) : lookup.overRequest(name, time);
      design[k] = problem.timeScale(k - 1).apply(mean);
      if (!Double.isNaN(mean) && 2 * values.length < problem.siteCount()) {
        notices.add(
            ("The variance follows the mean of '%s' over the training sites, but at some future"
                    + " times %s.")
                .formatted(
                    name,
                    values.length > 0
                        ? "most of them have no value; the mean over the rest stands in"
                        : "none has a value; the mean over the sites to predict stands in"));
      }
    }
    return design;
  }

  /** Whether a cell has all the covariates that it needs. Records those that it lacks. */
  private boolean isComplete(int time, int site) {
    if (isKnown(time, site)) {
      return true;
    }
    boolean complete = hasNoGap(spaceDesign[site]);
    for (String name : problem.model().mean()) {
      if (Double.isNaN(lookup.atCell(name, time, site))) {
        missing.add(name, "mean", time, site);
        complete = false;
      }
    }
    if (time >= problem.timeCount()) {
      double[] design = timeDesign.computeIfAbsent(time, this::findTimeDesign);
      for (int k = 1; k < design.length; k++) {
        if (Double.isNaN(design[k])) {
          missing.add(problem.model().timeVariance().get(k - 1), "variance over time", time, -1);
          complete = false;
        }
      }
    }
    return complete;
  }

  private static boolean hasNoGap(double[] values) {
    for (double value : values) {
      if (Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  public Problem problem() {
    return problem;
  }

  public Sites sites() {
    return request.sites();
  }

  /** The times to predict at a site, in order. Callers must not write to the array. */
  public int[] times(int site) {
    return times[site];
  }

  /** The number of cells to predict. */
  public long cells() {
    return cells;
  }

  /** What the user should be told about the covariates. */
  public List<String> notices() {
    return new ArrayList<>(notices);
  }

  /** Whether the fit saw this cell's response. */
  public boolean isKnown(int time, int site) {
    return training[site] >= 0
        && time < problem.timeCount()
        && problem.isObserved(time, training[site]);
  }

  /** The response at a cell that {@link #isKnown}, on the original scale. */
  double known(int time, int site) {
    return problem.panel().response(time, problem.panelSite(training[site]));
  }

  /** A site's index among the training sites, or -1. */
  int training(int site) {
    return training[site];
  }

  /** Element k of F. */
  public double meanDesign(int time, int site, int k) {
    return problem.meanDesign(time, k, name -> lookup.atCell(name, time, site));
  }

  /** F1 at a new site. */
  double[] spaceDesign(int site) {
    return spaceDesign[site];
  }

  /** F2 at a wanted future time; with site levels or memory, at any earlier future time too. */
  public double[] timeDesign(int time) {
    return Objects.requireNonNull(timeDesign.get(time));
  }
}
