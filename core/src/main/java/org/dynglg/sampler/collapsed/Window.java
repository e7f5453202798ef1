package org.dynglg.sampler.collapsed;

import static org.dynglg.kernel.Small.addMultiple;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A stretch of warm-up positions, to which the next surrogate is fitted. */
final class Window {
  /** Older positions are dropped, so that a long warm-up needs no more memory than a short one. */
  private static final int MOST = 400;

  private record Visit(double[] x, double[] slope, double[] nonGaussianSlope, Hyper hyper) {}

  private final Coordinates coordinates;
  private final List<Visit> visits = new ArrayList<>();

  Window(Coordinates coordinates) {
    this.coordinates = coordinates;
  }

  void add(Walker walker) {
    if (visits.size() == MOST) {
      visits.remove(0);
    }
    Point point = walker.point;
    visits.add(
        new Visit(
            point.x.clone(),
            walker.posterior.surrogateSlope(point),
            walker.nonGaussianSlope(),
            walker.transport.hyper()));
  }

  void dropOlderHalf() {
    visits.subList(0, visits.size() / 2).clear();
  }

  void clear() {
    visits.clear();
  }

  /** Up to so many of the positions, evenly spaced, the latest among them. */
  List<double[]> spaced(int most) {
    int count = Math.min(most, visits.size());
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> visits.get(i * visits.size() / count - 1).x())
        .toList();
  }

  double[] meanPosition() {
    double[] mean = new double[coordinates.size];
    visits.forEach(visit -> addMultiple(1.0 / visits.size(), visit.x(), mean));
    return mean;
  }

  /** Gives the surrogate the true gradient on average, which centres w on zero. */
  void centre(Surrogate surrogate) {
    double[] slope = new double[coordinates.size];
    visits.forEach(visit -> addMultiple(1.0 / visits.size(), visit.nonGaussianSlope(), slope));
    double nu2 =
        visits.stream().mapToDouble(visit -> Math.exp(visit.hyper().nu2())).average().orElseThrow();
    surrogate.matchGradient(meanPosition(), nu2, slope);
  }

  /** Fits the surrogate's warp, which must still be neutral; returns {@link WarpFit#globals}. */
  double fitWarp(Surrogate surrogate, Transport scratch) {
    List<double[]> positions = new ArrayList<>();
    List<double[]> slopes = new ArrayList<>();
    for (Visit visit : visits) {
      if (scratch.set(surrogate, visit.hyper())) {
        double[] w = new double[coordinates.size];
        double[] slope = new double[coordinates.size];
        scratch.inverse(visit.x(), w);
        scratch.logPrior(visit.x(), slope);
        addMultiple(1, visit.slope(), slope);
        scratch.pullBack(w, slope);
        positions.add(w);
        slopes.add(slope);
      }
    }
    WarpFit fit = new WarpFit(coordinates, positions, slopes, surrogate.warp);
    double reach = fit.globals();
    fit.skews();
    fit.hasten(reach);
    return reach;
  }
}
