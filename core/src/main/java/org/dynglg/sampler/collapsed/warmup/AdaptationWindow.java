package org.dynglg.sampler.collapsed.warmup;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Point;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.dynglg.sampler.collapsed.transport.Transport;

/** The recent warm-up draws and their gradients, to which the next surrogate is fitted. */
final class AdaptationWindow {
  /** Older positions are dropped, so that a long warm-up needs no more memory than a short one. */
  private static final int MOST = 400;

  private record Draw(
      double[] x,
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
            state.posterior.surrogateGradient(point),
            state.nonGaussianGradient(),
            state.hyper()));
  }

  void dropOlderHalf() {
    draws.subList(0, draws.size() / 2).clear();
  }

  void clear() {
    draws.clear();
  }

  /** Up to so many of the positions, evenly spaced, the latest among them. */
  List<double[]> spaced(int most) {
    int count = Math.min(most, draws.size());
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> draws.get(i * draws.size() / count - 1).x())
        .toList();
  }

  double[] meanPosition() {
    double[] mean = new double[coordinates.size];
    draws.forEach(draw -> addMultiple(1.0 / draws.size(), draw.x(), mean));
    return mean;
  }

  /** Gives the surrogate the true gradient on average, which centres w on zero. */
  void centre(Surrogate surrogate) {
    double[] gradient = new double[coordinates.size];
    draws.forEach(draw -> addMultiple(1.0 / draws.size(), draw.nonGaussianGradient(), gradient));
    double nu2 =
        draws.stream().mapToDouble(draw -> Math.exp(draw.hyper().logNu2())).average().orElseThrow();
    surrogate.matchGradient(meanPosition(), nu2, gradient);
  }

  /** Fits the surrogate's warp, which must still be neutral; returns the width ratio. */
  double fitWarp(Surrogate surrogate, Transport scratch) {
    List<double[]> positions = new ArrayList<>();
    List<double[]> gradients = new ArrayList<>();
    for (Draw draw : draws) {
      if (scratch.set(surrogate, draw.hyper())) {
        double[] w = new double[coordinates.size];
        double[] gradient = new double[coordinates.size];
        scratch.inverse(draw.x(), w);
        scratch.prior().logDensity(draw.x(), gradient);
        addMultiple(1, draw.surrogateGradient(), gradient);
        scratch.pullBack(w, gradient);
        positions.add(w);
        gradients.add(gradient);
      }
    }
    return new WarpFit(coordinates, positions, gradients, surrogate.warp).fit();
  }
}
