package org.dynglg.temporal;

import java.util.Arrays;
import org.dynglg.data.Sites;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.kernel.Square;
import org.dynglg.neighbour.Regions;
import org.dynglg.problem.Gradient;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * How residuals persist, at the fitted sites or at any others:
 *
 * <pre>
 * r_t(s) = ρ r_{t-1}(s) + ρ_R Σ_j S_sj r_{t-1}(j) + e_t(s)
 * S_sj ∝ exp(-d/h + b'Δ/√(d² + h²))
 * </pre>
 *
 * S averages over the fitted sites j. Δ is the step east and north from s to j, d its length, and h
 * half the median distance between fitted sites. So a local departure fades at ρ and a regional one
 * at ρ + ρ_R, and the vector b tilts the average upwind, to where tomorrow's weather is today.
 *
 * <p>With neighbours the columns of S are {@link Regions}, and it multiplies their mean residuals.
 *
 * <p>Before the first time every site has the same residual, which is standard normal on the scaled
 * problem. A series thus need not begin at its mean. An instance is a workspace for one thread.
 */
public final class Memory {
  private final int n;

  // For each place and fitted site: -d/h up to a constant for the row, and b's two multipliers.
  private final Rows nearness;
  private final Rows east;
  private final Rows north;
  private final Rows average;
  private double upwindEast = Double.NaN;
  private double upwindNorth = Double.NaN;

  /** The averages for some places, which may be the fitted sites. */
  public Memory(Problem problem, Sites places) {
    Regions regions = problem.isApproximate() ? problem.approximation().regions() : null;
    Sites sources = regions == null ? problem.sites() : regions.centres();
    n = sources.size();
    double reach = problem.medianDistance() / 2;
    nearness = new Rows(places.size(), n);
    east = new Rows(places.size(), n);
    north = new Rows(places.size(), n);
    average = new Rows(places.size(), n);
    double[] distances = new double[n];
    for (int i = 0; i < places.size(); i++) {
      int place = i;
      Arrays.setAll(distances, j -> places.distance(place, sources, j));
      double nearest = Arrays.stream(distances).min().orElseThrow();
      for (int j = 0; j < n; j++) {
        double[] step = places.offset(i, sources, j);
        double length = Math.hypot(distances[j], reach);
        double logCount = regions == null ? 0 : Math.log(regions.counts()[j]);
        nearness.set(i, j, logCount - (distances[j] - nearest) / reach);
        east.set(i, j, step[0] / length);
        north.set(i, j, step[1] / length);
      }
    }
  }

  /** S, with a row for each place. The next call may overwrite it. */
  public Rows average(Parameters x) {
    if (x.upwindEast != upwindEast || x.upwindNorth != upwindNorth) {
      upwindEast = x.upwindEast;
      upwindNorth = x.upwindNorth;
      for (int i = 0; i < average.count; i++) {
        average(x, i, average, i);
      }
    }
    return average;
  }

  /** Writes one place's row of S to a row of {@code out}. Threads may share this method. */
  public void average(Parameters x, int place, Rows out, int row) {
    double[] s = out.values;
    int start = out.at(row);
    double sum = 0;
    for (int j = 0, at = nearness.at(place); j < n; j++, at++) {
      double tilt = x.upwindEast * east.values[at] + x.upwindNorth * north.values[at];
      s[start + j] = Math.exp(nearness.values[at] + tilt);
      sum += s[start + j];
    }
    for (int j = 0; j < n; j++) {
      s[start + j] /= sum;
    }
  }

  /** Writes A = ρ I + ρ_R S. The places must be the fitted sites. */
  public void transition(Parameters x, Square a) {
    double[] s = average(x).values;
    for (int i = 0; i < n; i++) {
      for (int at = average.at(i), end = at + n; at < end; at++) {
        a.values[at] = x.rhoRegional() * s[at];
      }
      a.add(i, i, x.rho);
    }
  }

  /** The chain rule from one row of S to b, east and north. Threads may share this method. */
  public void addByUpwind(int place, Rows s, double[] byRow, double[] byUpwind) {
    double mean = Small.dot(s.values, s.at(place), byRow, 0, n);
    for (int j = 0, at = east.at(place); j < n; j++, at++) {
      double byExponent = s.get(place, j) * (byRow[j] - mean);
      byUpwind[0] += byExponent * east.values[at];
      byUpwind[1] += byExponent * north.values[at];
    }
  }

  /** The chain rule, from ∂ln L/∂A to ρ, ρ + ρ_R and b. */
  void pullBack(Square byTransition, Parameters x, Gradient gradient) {
    double[] s = average(x).values;
    gradient.rho = 0;
    gradient.rhoTotal = 0;
    gradient.upwindEast = 0;
    gradient.upwindNorth = 0;
    for (int i = 0; i < n; i++) {
      double mean = 0;
      for (int at = average.at(i), end = at + n; at < end; at++) {
        mean += s[at] * byTransition.values[at];
      }
      for (int at = average.at(i), end = at + n; at < end; at++) {
        double byTilt = x.rhoRegional() * s[at] * (byTransition.values[at] - mean);
        gradient.upwindEast += byTilt * east.values[at];
        gradient.upwindNorth += byTilt * north.values[at];
      }
      gradient.rho += byTransition.get(i, i) - mean;
      gradient.rhoTotal += mean;
    }
  }
}
