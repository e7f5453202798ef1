package org.dynglg.sampler.collapsed;

import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/**
 * Proposes hyperparameters, whatever their current value, from tables of the posterior that the
 * surrogate implies: one for ν2, one for γ, and one for ν1 at each of γ's nodes.
 */
final class HyperProposal {
  /** The value about which the tables were built; with the surrogate, it is all they depend on. */
  final Hyper anchor;

  private final boolean space;
  private final boolean time;
  private final Table nu2;
  private final Table gamma;
  private final Table[] nu1;
  private final double[] nu1Medians;

  /** Builds the tables, with {@code transport} as scratch. */
  HyperProposal(Coordinates coordinates, Surrogate surrogate, Hyper anchor, Transport transport) {
    this.anchor = anchor;
    space = coordinates.sites > 0;
    time = coordinates.times > 0;
    Evidence evidence =
        (a, b, c) ->
            transport.set(surrogate, new Hyper(a, b, c)) ? transport.evidence() : Double.NaN;
    Table unused = Table.of(y -> -y * y, 0, 1);
    nu2 =
        time
            ? Table.of(y -> evidence.at(anchor.nu1(), anchor.gamma(), y), anchor.nu2(), 0.2)
            : unused;
    double typical = time ? nu2.quantile(0.5) : anchor.nu2();
    TreeMap<Double, Table> rows = new TreeMap<>();
    gamma = space ? Table.of(y -> addRow(rows, y, typical, evidence), anchor.gamma(), 0.5) : unused;
    nu1 = rows.values().toArray(Table[]::new);
    nu1Medians = rows.values().stream().mapToDouble(row -> row.quantile(0.5)).toArray();
  }

  private interface Evidence {
    double at(double nu1, double gamma, double nu2);
  }

  private double addRow(
      TreeMap<Double, Table> rows, double range, double typical, Evidence evidence) {
    Map.Entry<Double, Table> near = rows.floorEntry(range);
    near = near == null ? rows.ceilingEntry(range) : near;
    double centre = near == null ? anchor.nu1() : near.getValue().quantile(0.5);
    double spread = near == null ? 0.3 : Math.max(0.02, Math.min(1, near.getValue().spread()));
    Table row = Table.of(y -> evidence.at(y, range, typical), centre, spread);
    rows.put(range, row);
    return row.logMass();
  }

  /** A typical value. */
  Hyper median() {
    double range = space ? gamma.quantile(0.5) : anchor.gamma();
    int left = gamma.interval(range);
    double spread = space ? median(left, weight(left, range)) : anchor.nu1();
    return new Hyper(spread, range, time ? nu2.quantile(0.5) : anchor.nu2());
  }

  Hyper sample(RandomGenerator random) {
    double spread = anchor.nu1();
    double range = anchor.gamma();
    if (space) {
      range = gamma.sample(random);
      int left = gamma.interval(range);
      double weight = weight(left, range);
      int row = random.nextDouble() < weight ? left + 1 : left;
      spread = nu1[row].sample(random) - nu1Medians[row] + median(left, weight);
    }
    return new Hyper(spread, range, time ? nu2.sample(random) : anchor.nu2());
  }

  double logDensity(Hyper value) {
    double sum = time ? nu2.logDensity(value.nu2()) : 0;
    if (space) {
      int left = gamma.interval(value.gamma());
      double weight = weight(left, value.gamma());
      double offset = value.nu1() - median(left, weight);
      double below = Math.log(1 - weight) + nu1[left].logDensity(offset + nu1Medians[left]);
      double above = Math.log(weight) + nu1[left + 1].logDensity(offset + nu1Medians[left + 1]);
      sum += gamma.logDensity(value.gamma()) + Math.max(below, above);
      sum += Math.log1p(Math.exp(-Math.abs(below - above)));
    }
    return sum;
  }

  /** A symmetric step, which frees the chain wherever the tables are too thin. */
  Hyper wander(Hyper from, RandomGenerator random) {
    double spread = from.nu1();
    double range = from.gamma();
    if (space) {
      spread += nu1[gamma.interval(gamma.quantile(0.5))].spread() * random.nextGaussian();
      range += gamma.spread() * random.nextGaussian();
    }
    return new Hyper(spread, range, from.nu2() + (time ? nu2.spread() * random.nextGaussian() : 0));
  }

  /** How far γ lies from a node towards the next, from 0 to 1. */
  private double weight(int left, double range) {
    double[] nodes = gamma.nodes;
    return Math.max(0, Math.min(1, (range - nodes[left]) / (nodes[left + 1] - nodes[left])));
  }

  private double median(int left, double weight) {
    return (1 - weight) * nu1Medians[left] + weight * nu1Medians[left + 1];
  }
}
