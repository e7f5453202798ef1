package org.dynglg.temporal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dynglg.filter.LaggedFilter;
import org.dynglg.filter.LaggedGram;
import org.dynglg.kernel.Kernel;
import org.dynglg.kernel.Kernels;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.neighbour.Conditionals;
import org.dynglg.neighbour.Neighbourhood;
import org.dynglg.neighbour.Patch;
import org.dynglg.neighbour.Regions;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.spatial.NeighbourCovariance;
import org.dynglg.work.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The model of {@link PersistentResiduals} with neighbours. Every V_t is a multiple of one matrix,
 * so one set of {@link Conditionals} serves all times. θ is integrated out by the same filter. The
 * gaps are not: this is the density of the responses and of the imputed values together.
 */
public final class NeighbourResiduals implements TemporalModel {
  private final Kernel kernel = Kernels.create();
  private final Blocks runner;
  private final NeighbourCovariance space;
  private final Patch[] patches;
  private final Regions regions;
  private final Memory memory;
  private final SiteRows data;
  private final LaggedGram[] grams;
  private final LaggedFilter filter;
  private final PatchInnovations[] innovations;

  /** Each region's mean row, and the derivatives by those. */
  private final Rows means;

  private final Rows byMeans;

  // By patch: its share of the means, and of the derivatives by b; and a kernel.
  private final Rows[] meanShares;
  private final double[][] byUpwind;
  private final Kernel[] kernels;

  private final double[][] moments;

  /** The derivatives that pass through V. */
  private final Gradient ofSpace;

  private Parameters point;

  /** A workspace that shares the patches out over {@code runner}. */
  public NeighbourResiduals(Problem problem, Blocks runner) {
    this.runner = runner;
    space = new NeighbourCovariance(problem);
    patches = problem.approximation().likelihood().patches;
    regions = problem.approximation().regions();
    memory = new Memory(problem, problem.sites());
    data = new SiteRows(problem);
    grams = new LaggedGram[problem.timeCount()];
    Arrays.setAll(grams, t -> new LaggedGram(t == 0 ? 1 : 0, 0, problem.meanSize()));
    filter = new LaggedFilter(problem.meanDynamics(), grams);
    innovations = new PatchInnovations[patches.length];
    Arrays.setAll(
        innovations, p -> new PatchInnovations(patches[p], data, space.conditionals, grams));
    means = new Rows(data.regions, data.rows.length);
    byMeans = new Rows(data.regions, data.regions + data.times);
    meanShares = new Rows[patches.length];
    Arrays.setAll(meanShares, p -> new Rows(means.count, means.length));
    byUpwind = new double[patches.length][2];
    kernels = new Kernel[patches.length];
    Arrays.setAll(kernels, p -> Kernels.create());
    moments = new double[grams.length][];
    Arrays.setAll(moments, t -> new double[grams[t].moments.length]);
    ofSpace = new Gradient(problem);
    point = new Parameters(problem);
  }

  @Override
  public double logDensity(Parameters x, double constant) {
    return logDensity(x, constant, () -> {});
  }

  /** The same, with a task that sets the levels and the gaps of x while V is decomposed. */
  public double logDensity(Parameters x, double constant, Runnable alongside) {
    point = x;
    runner.both(
        alongside,
        () -> {
          space.set(x);
          runner.run(patches.length, space::decompose);
        });
    runner.run(patches.length, this::setRows);
    means.clear();
    for (Rows share : meanShares) {
      kernel.add(1, share.values, 0, 1, means.values, 0, means.at(means.count));
    }
    runner.run(patches.length, p -> innovations[p].compute(x, means));
    double logDeterminant = Arrays.stream(innovations).mapToDouble(own -> own.logDeterminant).sum();
    double value = constant;
    for (int t = 0; t < grams.length; t++) {
      double precision = Math.exp(x.v[t]);
      Arrays.fill(grams[t].gram, 0);
      for (PatchInnovations share : innovations) {
        Small.addMultiple(precision, share.grams[t], grams[t].gram);
      }
      value -= (logDeterminant - x.u.length * x.v[t]) / 2;
    }
    return Double.isFinite(value) ? value + filter.filter(x.delta1) : Double.NaN;
  }

  private void setRows(int p) {
    Rows rows = data.rows;
    meanShares[p].clear();
    for (int i = 0; i < patches[p].size; i++) {
      int site = patches[p].sites[i];
      data.setResponses(site, point);
      if (data.regions > 0) {
        memory.average(point, site, rows, site);
        int region = regions.of()[site];
        double share = 1.0 / regions.counts()[region];
        kernels[p].add(
            share,
            rows.values,
            rows.at(site),
            1,
            meanShares[p].values,
            means.at(region),
            rows.width);
      }
    }
  }

  /** There is no rough form: the exact gradient costs little more than the value. */
  @Override
  public void gradient(boolean rough, Gradient gradient) {
    gradient(gradient, () -> {});
  }

  /**
   * The same, with a task that runs while the chain rule goes through V. It may read the
   * derivatives by the levels and the gaps, and add to those and to the derivatives by u, v, the
   * noise, σ² and τ².
   */
  public void gradient(Gradient gradient, Runnable alongside) {
    gradient.delta1 = filter.gradient();
    for (int t = 0; t < grams.length; t++) {
      gradient.v[t] = (point.u.length - scaleMoments(t)) / 2;
    }
    runner.run(patches.length, p -> innovations[p].pullBack(point, means, moments));
    byMeans.clear();
    for (PatchInnovations share : innovations) {
      kernel.add(1, share.byMeans.values, 0, 1, byMeans.values, 0, byMeans.at(byMeans.count));
    }
    runner.run(patches.length, p -> pullBackRows(p, gradient));
    gradient.logSigma2 = 0;
    gradient.logTau2 = 0;
    Arrays.fill(gradient.u, 0);
    Arrays.fill(gradient.noise, 0);
    runner.both(
        alongside,
        () -> {
          runner.run(patches.length, space::pullBack);
          Arrays.fill(ofSpace.v, 0);
          space.collect(ofSpace);
        });
    addSpace(gradient);
    gradient.rhoTotal = Arrays.stream(innovations).mapToDouble(own -> own.byRhoRegional).sum();
    gradient.rho =
        Arrays.stream(innovations).mapToDouble(own -> own.byRho).sum() - gradient.rhoTotal;
    gradient.upwindEast = Arrays.stream(byUpwind).mapToDouble(own -> own[0]).sum();
    gradient.upwindNorth = Arrays.stream(byUpwind).mapToDouble(own -> own[1]).sum();
  }

  private void addSpace(Gradient gradient) {
    gradient.logSigma2 += ofSpace.logSigma2;
    gradient.logTau2 += ofSpace.logTau2;
    gradient.logPhi = ofSpace.logPhi;
    gradient.alpha = ofSpace.alpha;
    Small.addMultiple(1, ofSpace.u, gradient.u);
    Small.addMultiple(1, ofSpace.noise, gradient.noise);
    Small.addMultiple(1, ofSpace.v, gradient.v);
  }

  /** Writes -exp(v_t) M_t, and returns ⟨M_t, B_t⟩. */
  private double scaleMoments(int t) {
    LaggedGram now = grams[t];
    double precision = Math.exp(point.v[t]);
    double square = 0;
    for (int i = 0; i < now.size; i++) {
      for (int j = 0, at = i * now.stride; j < now.size; j++, at++) {
        moments[t][at] = -precision * now.moments[at];
        square += j > i ? 0 : (j == i ? 1 : 2) * now.moments[at] * now.gram[at];
      }
    }
    return square;
  }

  /**
   * A site's row enters each patch that has it as a member or a neighbour, and its region's mean.
   */
  private void pullBackRows(int p, Gradient gradient) {
    double[] byRow = new double[byMeans.width];
    Arrays.fill(byUpwind[p], 0);
    for (int i = 0; i < patches[p].size; i++) {
      int site = patches[p].sites[i];
      Arrays.fill(byRow, 0);
      for (Neighbourhood.Copy copy : space.conditionals.neighbourhood.copies[site]) {
        Rows byRows = innovations[copy.patch()].byRows;
        kernels[p].add(1, byRows.values, byRows.at(copy.local()), 1, byRow, 0, byRow.length);
      }
      if (data.regions > 0) {
        int region = regions.of()[site];
        double share = 1.0 / regions.counts()[region];
        kernels[p].add(share, byMeans.values, byMeans.at(region), 1, byRow, 0, byRow.length);
        memory.addByUpwind(site, data.rows, byRow, byUpwind[p]);
      }
      data.pullBack(site, byRow, gradient);
    }
  }

  /**
   * Draws θ and the residual before the first time, given the last point. Without a stream they are
   * their means.
   */
  public void drawStates(@Nullable RandomGenerator random, Parameters out) {
    filter.smooth(random);
    for (int t = 0; t < grams.length; t++) {
      System.arraycopy(grams[t].state, grams[t].theta, out.theta[t], 0, out.theta[t].length);
    }
    // Its column is that of the intercept, -1.
    out.startResidual = -grams[0].state[0];
  }

  @Override
  public int failedAt() {
    return filter.failedAt();
  }

  /** The filter as the last point left it. */
  public LaggedFilter filter() {
    return filter;
  }
}
