package org.dynglg.sampler.collapsed;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * A distribution on the line that follows a given log density: straight between nodes, with
 * exponential tails that fall more slowly than the density did at the ends.
 */
final class Table {
  /** How far below its top the log density must fall before the nodes end. */
  private static final double DROP = 6;

  private static final int MOST_NODES = 40;

  /** The error, as a share of the mass, that one interval may leave. */
  private static final double TOLERANCE = 0.01;

  final double[] nodes;
  private final double[] heights;

  /** The mass up to each node, then the whole, in units of exp(top). */
  private final double[] cumulative;

  private final double top;
  private final double leftRate;
  private final double rightRate;

  /** Follows f, which is NaN where it cannot be computed, from a guess at its centre and spread. */
  static Table of(DoubleUnaryOperator f, double centre, double spread) {
    TreeMap<Double, Double> values = new TreeMap<>();
    values.put(centre, f.applyAsDouble(centre));
    double leftStep = spread;
    double rightStep = spread;
    while (true) {
      Table table = values.size() < 3 ? null : new Table(values);
      double next;
      if (table != null && values.size() >= MOST_NODES) {
        return table;
      } else if (table == null ? values.size() == 1 : table.heights[0] > -DROP) {
        next = values.firstKey() - leftStep;
        leftStep *= 1.5;
      } else if (table == null || table.heights[values.size() - 1] > -DROP) {
        next = values.lastKey() + rightStep;
        rightStep *= 1.5;
      } else {
        next = table.worstMidpoint();
        if (Double.isNaN(next) || values.containsKey(next)) {
          return table;
        }
      }
      values.put(next, f.applyAsDouble(next));
    }
  }

  private Table(Map<Double, Double> values) {
    int count = values.size();
    nodes = new double[count];
    heights = new double[count];
    double highest = -Double.MAX_VALUE;
    int i = 0;
    for (Map.Entry<Double, Double> entry : values.entrySet()) {
      nodes[i] = entry.getKey();
      heights[i++] = entry.getValue();
      highest = entry.getValue() > highest ? entry.getValue() : highest;
    }
    top = highest;
    for (i = 0; i < count; i++) {
      heights[i] = heights[i] - top > -200 ? heights[i] - top : -200;
    }
    leftRate = tailRate(slope(0));
    rightRate = tailRate(-slope(count - 2));
    cumulative = new double[count + 1];
    cumulative[0] = Math.exp(heights[0]) / leftRate;
    for (i = 1; i < count; i++) {
      double fall = -Math.abs(heights[i] - heights[i - 1]);
      double peak = Math.exp(Math.max(heights[i], heights[i - 1]));
      double average = fall == 0 ? peak : peak * Math.expm1(fall) / fall;
      cumulative[i] = cumulative[i - 1] + average * (nodes[i] - nodes[i - 1]);
    }
    cumulative[count] = cumulative[count - 1] + Math.exp(heights[count - 1]) / rightRate;
  }

  private static double tailRate(double slope) {
    return Math.max(0.1, slope / 3);
  }

  private double slope(int interval) {
    return (heights[interval + 1] - heights[interval]) / (nodes[interval + 1] - nodes[interval]);
  }

  /** The second derivative at a node; 0 at the ends. */
  private double bend(int node) {
    return node == 0 || node == nodes.length - 1
        ? 0
        : 2 * Math.abs(slope(node) - slope(node - 1)) / (nodes[node + 1] - nodes[node - 1]);
  }

  /** The middle of the interval whose chord most misplaces mass, or NaN if all are good enough. */
  private double worstMidpoint() {
    double worst = TOLERANCE * cumulative[nodes.length];
    double midpoint = Double.NaN;
    for (int i = 0; i + 1 < nodes.length; i++) {
      double width = nodes[i + 1] - nodes[i];
      double sag = Math.max(bend(i), bend(i + 1)) * width * width / 12;
      double error = (cumulative[i + 1] - cumulative[i]) * Math.expm1(Math.min(sag, 3));
      if (error > worst) {
        worst = error;
        midpoint = nodes[i] + width / 2;
      }
    }
    return midpoint;
  }

  /** The logarithm of the integral of exp(f). */
  double logMass() {
    return top + Math.log(cumulative[nodes.length]);
  }

  double logDensity(double y) {
    int last = nodes.length - 1;
    double height;
    if (y <= nodes[0]) {
      height = heights[0] - leftRate * (nodes[0] - y);
    } else if (y >= nodes[last]) {
      height = heights[last] - rightRate * (y - nodes[last]);
    } else {
      int i = interval(y);
      height = heights[i] + slope(i) * (y - nodes[i]);
    }
    return height - Math.log(cumulative[nodes.length]);
  }

  /** The interval that holds y, or the nearest one. */
  int interval(double y) {
    int found = Arrays.binarySearch(nodes, y);
    return Math.max(0, Math.min(nodes.length - 2, found >= 0 ? found : -found - 2));
  }

  double quantile(double probability) {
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
    double rise = heights[i + 1] - heights[i];
    double along = rise == 0 ? share : Math.log1p(share * Math.expm1(rise)) / rise;
    return nodes[i] + along * (nodes[i + 1] - nodes[i]);
  }

  double sample(RandomGenerator random) {
    return quantile(random.nextDouble(Double.MIN_NORMAL, 1));
  }

  /** Half the width of the central 68%. */
  double spread() {
    return (quantile(0.84) - quantile(0.16)) / 2;
  }
}
