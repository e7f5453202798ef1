package org.dynglg.score;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.model.Score;

/** Scores kept time by time, so that folds can be pooled and models paired. Immutable. */
public final class ScoreSheet {
  /** Each time's sum of each score, by ordinal. For the RMSE it is of squared errors. */
  private final double[][] sums;

  private final int[] counts;
  private final List<ScoredCell> cells;
  private final List<String> notices;

  ScoreSheet(double[][] sums, List<ScoredCell> cells, List<String> notices) {
    this.sums = sums;
    this.cells =
        cells.stream()
            .sorted(Comparator.comparing(ScoredCell::site).thenComparingInt(ScoredCell::time))
            .toList();
    this.notices = List.copyOf(notices);
    counts = new int[sums.length];
    cells.forEach(cell -> counts[cell.time()]++);
  }

  /** The sheets of several folds of one panel, as one. Pairs of sites stay within their fold. */
  public static ScoreSheet pool(List<ScoreSheet> folds) {
    double[][] sums = new double[folds.get(0).sums.length][Score.values().length];
    for (ScoreSheet fold : folds) {
      for (int t = 0; t < sums.length; t++) {
        for (int k = 0; k < sums[t].length; k++) {
          sums[t][k] += fold.sums[t][k];
        }
      }
    }
    return new ScoreSheet(
        sums,
        folds.stream().flatMap(fold -> fold.cells.stream()).toList(),
        folds.stream().flatMap(fold -> fold.notices.stream()).distinct().toList());
  }

  /**
   * The sheet of one time alone, with some more notices.
   *
   * @param joint whether it keeps the LPS and the variogram score
   */
  public ScoreSheet at(int time, boolean joint, List<String> more) {
    double[][] own = new double[sums.length][];
    for (int t = 0; t < own.length; t++) {
      own[t] = t == time ? sums[t].clone() : new double[sums[t].length];
      if (!joint) {
        own[t][Score.LPS.ordinal()] = Double.NaN;
        own[t][Score.VS.ordinal()] = Double.NaN;
      }
    }
    return new ScoreSheet(
        own,
        cells.stream().filter(cell -> cell.time() == time).toList(),
        Stream.concat(more.stream(), notices.stream()).distinct().toList());
  }

  /** The scored cells, by site and then time. */
  public List<ScoredCell> cells() {
    return cells;
  }

  public List<String> notices() {
    return notices;
  }

  /** A score over all times; NaN if it is not available. */
  public double value(Score score) {
    return value(score, 0, sums.length);
  }

  /** A score over the times from {@code from} up to {@code to}. */
  public double value(Score score, int from, int to) {
    double sum = Arrays.stream(sums, from, to).mapToDouble(row -> row[score.ordinal()]).sum();
    double mean = sum / Arrays.stream(counts, from, to).sum();
    return switch (score) {
      case LPS -> sum;
      case VS -> Arrays.stream(counts, from, to).anyMatch(count -> count > 1) ? sum : Double.NaN;
      case RMSE -> Math.sqrt(mean);
      default -> mean;
    };
  }

  /**
   * The standard error of the difference from a sheet of the same cells. Times are the units, so it
   * allows for any dependence between sites, and {@link NeweyWest} for that between times.
   */
  public double standardError(Score score, ScoreSheet other) {
    double[] own = influences(score);
    double[] theirs = other.influences(score);
    Arrays.setAll(own, i -> own[i] - theirs[i]);
    return NeweyWest.standardError(own);
  }

  /** What each time with a cell adds to the score's error, to first order. */
  private double[] influences(Score score) {
    double value = value(score);
    double size = cells.size();
    return IntStream.range(0, sums.length)
        .filter(t -> counts[t] > 0)
        .mapToDouble(
            t -> {
              double sum = sums[t][score.ordinal()];
              return switch (score) {
                case LPS, VS -> sum - value * counts[t] / size;
                case RMSE -> (sum - value * value * counts[t]) / (2 * value * size);
                default -> (sum - value * counts[t]) / size;
              };
            })
        .toArray();
  }
}
