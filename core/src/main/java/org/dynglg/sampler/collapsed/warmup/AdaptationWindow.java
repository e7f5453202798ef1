package org.dynglg.sampler.collapsed.warmup;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.move.HyperProposal;
import org.dynglg.sampler.collapsed.transport.Crest;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.dynglg.sampler.collapsed.transport.Warp;

/** The recent warm-up draws and their gradients, to which the next surrogate is fitted. */
final class AdaptationWindow {
  /** Older positions are dropped, so that a long warm-up needs no more memory than a short one. */
  private static final int MOST = 400;

  /** The draws at which ν2's tilt is measured, at an evaluation each. */
  private static final int TILT_TRIALS = 10;

  /** The step in ln ν2 that measures it, in standard deviations. Its error is of second order. */
  private static final double TILT_STEP = 0.25;

  private record Draw(
      double[] x,
      double logLikelihood,
      double[] surrogateGradient,
      double[] nonGaussianGradient,
      Hyperparameters hyper) {}

  private final Coordinates coordinates;
  private final List<Draw> draws = new ArrayList<>();

  AdaptationWindow(Coordinates coordinates) {
    this.coordinates = coordinates;
  }

  void add(ChainState state) {
    if (draws.size() == MOST) {
      draws.remove(0);
    }
    Point point = state.point;
    draws.add(
        new Draw(
            point.x.clone(),
            point.logLikelihood,
            state.posterior.surrogateGradient(point),
            state.nonGaussianGradient(),
            state.hyper()));
  }

  void clear() {
    draws.clear();
  }

  /** Up to so many of the positions, evenly spaced, the latest among them. */
  List<double[]> spaced(int most) {
    return spacedDraws(most).stream().map(Draw::x).toList();
  }

  private List<Draw> spacedDraws(int most) {
    int count = Math.min(most, draws.size());
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> draws.get(i * draws.size() / count - 1))
        .toList();
  }

  /** The mean of the positions, as a crest straightens them. */
  double[] meanPosition(Crest crest) {
    double[] mean = new double[coordinates.size];
    for (Draw draw : draws) {
      double[] x = draw.x().clone();
      crest.bend(-1, x);
      addMultiple(1.0 / draws.size(), x, mean);
    }
    return mean;
  }

  /** The draws' median of ln ω_d. */
  double medianLogDriftSd() {
    double[] sorted =
        draws.stream().mapToDouble(draw -> draw.hyper().levels().logDriftSd()).sorted().toArray();
    return sorted[sorted.length / 2];
  }

  /** Gives the surrogate the true gradient on average, which centres w on zero. */
  void centre(Surrogate surrogate) {
    double[] gradient = new double[coordinates.size];
    for (Draw draw : draws) {
      double[] own = draw.nonGaussianGradient().clone();
      surrogate.crest.pullBack(draw.x()[coordinates.denseSize - 1], own);
      addMultiple(1.0 / draws.size(), own, gradient);
    }
    surrogate.matchGradient(meanPosition(surrogate.crest), gradient);
  }

  /** Fits the surrogate's warp, which must still be neutral; returns the width ratio. */
  double fitWarp(Surrogate surrogate, Transport scratch) {
    List<WarpFit.Sample> samples = new ArrayList<>();
    boolean bounded = coordinates.nugget.isBounded();

    for (Draw draw : draws) {
      if (scratch.set(surrogate, draw.hyper())) {
        double[] z = new double[coordinates.size];
        double[] gradient = new double[coordinates.size];
        scratch.standardise(draw.x(), z);
        scratch.prior().logDensity(draw.x(), gradient);
        addMultiple(1, draw.surrogateGradient(), gradient);
        surrogate.crest.pullBack(draw.x()[coordinates.denseSize - 1], gradient);
        scratch.whiten(gradient);
        samples.add(
            new WarpFit.Sample(
                z,
                gradient,
                bounded ? draw.x()[coordinates.nuggetAt] : 0,
                scratch.nuggetRoot(),
                scratch.timeVariance()));
      }
    }
    return new WarpFit(coordinates, samples, surrogate).fit();
  }

  /**
   * Fits the warp's correction to the marginal of ν2, after the rest of it. Laplace's method errs a
   * little at each time, and over a long series that adds up to several standard deviations. A step
   * in ν2 at a fixed w shows the error, and little else.
   *
   * @param state lends its spare point and transport
   */
  void fitTimeTilt(Surrogate surrogate, ChainState state, HyperProposal proposal) {
    Transport map = state.spareTransport;
    Point point = state.proposed;
    Warp warp = surrogate.warp;
    Regression regression = new Regression(warp.timeTilt.length);
    double step = TILT_STEP * proposal.logNu2Spread();
    for (Draw draw : spacedDraws(TILT_TRIALS)) {
      Hyperparameters hyper = draw.hyper();
      if (!map.set(surrogate, hyper)) {
        continue;
      }
      System.arraycopy(draw.x(), 0, point.x, 0, coordinates.size);
      point.logLikelihood = draw.logLikelihood();
      map.inverse(point.x, point.w);
      state.evaluatePriors(map, point);
      double before = point.logDensity - map.logMarginal();
      double from = map.timeDriver();
      step = -step;
      if (map.set(surrogate, hyper.with(hyper.logNu1(), hyper.logGamma(), hyper.logNu2() + step))
          && state.evaluate(map, point)) {
        double to = map.timeDriver();
        regression.add(
            new double[] {(to - from) / TILT_STEP, (to * to - from * from) / 2 / TILT_STEP},
            (point.logDensity - map.logMarginal() - before) / TILT_STEP);
      }
    }
    System.arraycopy(regression.fit(), 0, warp.timeTilt, 0, warp.timeTilt.length);
  }
}
