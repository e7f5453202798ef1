package org.dynglg.sampler.collapsed.transport;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * A distribution on the line that follows a given log density: straight between nodes, with
 * exponential tails that fall more slowly than the density did at the ends. It is the kind of
 * proposal that Gilks, Best and Tan (1995) use, but its nodes are placed once.
 */
public final class PiecewiseExponential {
  /** How far below its top the log density must fall before the nodes end. */
  private static final double DROP = 6;

  /** Each node costs a factorisation, so there are at most this many. */
  private static final int MOST_NODES = 40;

  /** Each step outwards is this much longer than the last, so a poor first guess costs little. */
  private static final double GROWTH = 1.5;

  /**
   * The log density, below its top, that stands for zero or NaN and keeps the arithmetic finite.
   */
  private static final double FLOOR = -200;

  /** A tail falls this many times more slowly than the last interval, to be the heavier one. */
  private static final double TAIL_SLOWING = 3;

  /** The least rate of a tail, which keeps its mass finite where the last interval is flat. */
  private static final double LEAST_TAIL_RATE = 0.1;

  /**
   * Caps a chord's error in log density, so that an interval of no mass does not draw the nodes.
   */
  private static final double MOST_SAG = 3;

  /** The error, as a share of the mass, that one interval may leave. */
  private static final double TOLERANCE = 0.01;

  final double[] nodes;

  /** The log density at each node, less {@link #top}. */
  final double[] logDensities;

  /** The mass up to each node, then the whole, in units of exp(top). */
  private final double[] cumulative;

  final double top;
  private final double leftRate;
  private final double rightRate;

  /** Follows f, which is NaN where it cannot be computed, from a guess at its centre and spread. */
  public static PiecewiseExponential of(DoubleUnaryOperator f, double centre, double spread) {
    return of(f, centre, spread, DROP);
  }

  /** The same, with nodes that end this far below the top. */
  static PiecewiseExponential of(DoubleUnaryOperator f, double centre, double spread, double drop) {
    TreeMap<Double, Double> values = new TreeMap<>();
    double highest = -Double.MAX_VALUE;
    double leftStep = spread;
    double rightStep = spread;
    double next = centre;
    for (int count = 1; ; count++) {
      double value = f.applyAsDouble(next);
      values.put(next, value);
      highest = value > highest ? value : highest;
      double left = values.firstEntry().getValue();
      double right = values.lastEntry().getValue();
      if (count == MOST_NODES) {
        return new PiecewiseExponential(values);
      } else if (values.size() == 1
          || (values.size() > 2 && left > highest - drop && !(right > left))) {
        next = values.firstKey() - leftStep;
        leftStep *= GROWTH;
      } else if (values.size() == 2 || right > highest - drop) {
        next = values.lastKey() + rightStep;
        rightStep *= GROWTH;
      } else {
        PiecewiseExponential law = new PiecewiseExponential(values);
        next = law.worstMidpoint();
        if (Double.isNaN(next) || values.containsKey(next)) {
          return law;
        }
      }
    }
  }

  private PiecewiseExponential(Map<Double, Double> values) {
    int count = values.size();
    nodes = new double[count];
    logDensities = new double[count];
    double highest = -Double.MAX_VALUE;
    int i = 0;
    for (Map.Entry<Double, Double> entry : values.entrySet()) {
      nodes[i] = entry.getKey();
      logDensities[i++] = entry.getValue();
      highest = entry.getValue() > highest ? entry.getValue() : highest;
    }
    top = highest;
    for (i = 0; i < count; i++) {
      logDensities[i] = logDensities[i] - top > FLOOR ? logDensities[i] - top : FLOOR;
    }
    leftRate = tailRate(gradient(0));
    rightRate = tailRate(-gradient(count - 2));
    cumulative = new double[count + 1];
    cumulative[0] = Math.exp(logDensities[0]) / leftRate;
    for (i = 1; i < count; i++) {
      double fall = -Math.abs(logDensities[i] - logDensities[i - 1]);
      double peak = Math.exp(Math.max(logDensities[i], logDensities[i - 1]));
      double average = fall == 0 ? peak : peak * Math.expm1(fall) / fall;
      cumulative[i] = cumulative[i - 1] + average * (nodes[i] - nodes[i - 1]);
    }
    cumulative[count] = cumulative[count - 1] + Math.exp(logDensities[count - 1]) / rightRate;
  }

  private static double tailRate(double gradient) {
    return Math.max(LEAST_TAIL_RATE, gradient / TAIL_SLOWING);
  }

  private double gradient(int interval) {
    return (logDensities[interval + 1] - logDensities[interval])
        / (nodes[interval + 1] - nodes[interval]);
  }

  /** Minus the second derivative at a node; 0 at the ends. */
  private double curvature(int node) {
    return node == 0 || node == nodes.length - 1
        ? 0
        : 2 * (gradient(node - 1) - gradient(node)) / (nodes[node + 1] - nodes[node - 1]);
  }

  /** The middle of the interval whose chord most misplaces mass, or NaN if all are good enough. */
  private double worstMidpoint() {
    double worst = TOLERANCE * cumulative[nodes.length];
    double midpoint = Double.NaN;
    for (int i = 0; i + 1 < nodes.length; i++) {
      double width = nodes[i + 1] - nodes[i];
      double sag =
          Math.max(Math.abs(curvature(i)), Math.abs(curvature(i + 1))) * width * width / 12;
      double error = (cumulative[i + 1] - cumulative[i]) * Math.expm1(Math.min(sag, MOST_SAG));
      if (error > worst) {
        worst = error;
        midpoint = nodes[i] + width / 2;
      }
    }
    return midpoint;
  }

  /**
   * The mass up to each node and then the whole, in units of exp(top), of a density that bends
   * between the nodes as they suggest, and whose tails are not slowed.
   */
  double[] smoothMasses() {
    int last = nodes.length - 1;
    double[] masses = new double[last + 2];
    masses[0] = cumulative[0] / TAIL_SLOWING;
    for (int i = 0; i < last; i++) {
      double left = curvature(Math.max(1, i));
      double right = curvature(Math.min(last - 1, i + 1));
      // The harmonic mean is not led astray by a cliff in the next interval.
      double bend = left * right > 0 ? 2 * left * right / (left + right) : 0;
      double width = nodes[i + 1] - nodes[i];
      double rise = logDensities[i + 1] - logDensities[i];
      // The mean of t (1 - t) under the chord is close to 1/√(36 + rise²).
      double sag = bend * width * width / 2 / Math.sqrt(36 + rise * rise);
      masses[i + 1] =
          masses[i] + (cumulative[i + 1] - cumulative[i]) * Math.exp(Math.min(sag, MOST_SAG));
    }
    masses[last + 1] = masses[last] + (cumulative[last + 1] - cumulative[last]) / TAIL_SLOWING;
    return masses;
  }

  /** The logarithm of the integral of exp(f). */
  public double logMass() {
    return top + Math.log(cumulative[nodes.length]);
  }

  public double logDensity(double y) {
    int last = nodes.length - 1;
    double height;
    if (y <= nodes[0]) {
      height = logDensities[0] - leftRate * (nodes[0] - y);
    } else if (y >= nodes[last]) {
      height = logDensities[last] - rightRate * (y - nodes[last]);
    } else {
      int i = interval(y);
      height = logDensities[i] + gradient(i) * (y - nodes[i]);
    }
    return height - Math.log(cumulative[nodes.length]);
  }

  /** The interval that holds y, or the nearest one. */
  int interval(double y) {
    int found = Arrays.binarySearch(nodes, y);
    return Math.max(0, Math.min(nodes.length - 2, found >= 0 ? found : -found - 2));
  }

  public double quantile(double probability) {
    int last = nodes.length - 1;
    double whole = cumulative[last + 1];
    double mass = probability * whole;
    if (mass <= cumulative[0]) {
      return nodes[0] + Math.log(mass / cumulative[0]) / leftRate;
    }
    if (mass >= cumulative[last]) {
      return nodes[last] - Math.log((whole - mass) / (whole - cumulative[last])) / rightRate;
    }
    int i = 0;
    while (cumulative[i + 1] < mass) {
      i++;
    }
    double share = (mass - cumulative[i]) / (cumulative[i + 1] - cumulative[i]);
    double rise = logDensities[i + 1] - logDensities[i];
    double along = rise == 0 ? share : Math.log1p(share * Math.expm1(rise)) / rise;
    return nodes[i] + along * (nodes[i + 1] - nodes[i]);
  }

  /** The mass below y: the inverse of {@link #quantile}. */
  public double probability(double y) {
    int last = nodes.length - 1;
    double whole = cumulative[last + 1];
    if (y <= nodes[0] || y >= nodes[last]) {
      double density = Math.exp(logDensity(y));
      return y <= nodes[0] ? density / leftRate : 1 - density / rightRate;
    }
    int i = interval(y);
    double along = (y - nodes[i]) / (nodes[i + 1] - nodes[i]);
    double rise = logDensities[i + 1] - logDensities[i];
    double share = rise == 0 ? along : Math.expm1(along * rise) / Math.expm1(rise);
    return (cumulative[i] + share * (cumulative[i + 1] - cumulative[i])) / whole;
  }

  public double sample(RandomGenerator random) {
    return quantile(random.nextDouble(Double.MIN_NORMAL, 1));
  }

  /** Half the width of the central 68%. */
  public double spread() {
    return (quantile(0.84) - quantile(0.16)) / 2;
  }
}
