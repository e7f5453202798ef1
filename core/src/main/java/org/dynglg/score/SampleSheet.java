package org.dynglg.score;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.dynglg.kernel.Bins;
import org.dynglg.model.Score;
import org.dynglg.problem.Problem;

/**
 * Fills in a {@link ScoreSheet} from predictions that come as samples on the original scale.
 * Several threads may do so, if each time is left to one of them.
 */
public final class SampleSheet {
  private final double[][] sums;
  private final Queue<ScoredCell> cells = new ConcurrentLinkedQueue<>();

  /**
   * An empty sheet for so many times.
   *
   * @param joint whether the LPS and the variogram score will be added; if not they are NaN
   */
  public SampleSheet(int times, boolean joint) {
    sums = new double[times][Score.values().length];
    for (double[] sum : sums) {
      sum[Score.LPS.ordinal()] = joint ? 0 : Double.NaN;
      sum[Score.VS.ordinal()] = joint ? 0 : Double.NaN;
    }
  }

  /** Scores one cell. */
  public void add(String site, int time, double observed, double[] samples) {
    double[] sorted = Bins.sorted(samples);
    double total = 0;
    double below = 0;
    for (double value : sorted) {
      total += value;
      below += value < observed ? 1 : value == observed ? 0.5 : 0;
    }
    double mean = total / sorted.length;
    double squares = 0;
    for (double value : sorted) {
      squares += (value - mean) * (value - mean);
    }
    double sd = Math.sqrt(squares / sorted.length);
    double[] interval = Rules.addMarginal(sorted, mean, observed, sums[time]);
    double pit = below / sorted.length;
    cells.add(new ScoredCell(site, time, observed, mean, sd, interval[0], interval[1], pit));
  }

  /** Adds a time's LPS, from each draw's log density of its responses on the scaled problem. */
  public void addDensity(Problem problem, int time, double[] observed, double[] logDensities) {
    sums[time][Score.LPS.ordinal()] =
        -Rules.logMean(logDensities) - Responses.of(problem, 0, observed).logJacobian();
  }

  /** Adds a time's variogram score, from joint samples as {@code [site][draw]}. */
  public void addVariogram(int time, double[] observed, double[][] samples, double order) {
    sums[time][Score.VS.ordinal()] = Rules.variogram(samples, observed, order);
  }

  /** The sheet, once every cell is in. */
  public ScoreSheet finish(List<String> notices) {
    return new ScoreSheet(sums, List.copyOf(cells), notices);
  }
}
