package org.dynglg.parameter;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/**
 * The layout of a draw: the blocks of {@link Unknowns} in the user's units, then the log posterior.
 * Immutable, and cheap to make.
 *
 * <p>Scalars come first. Arrays have their first index fastest, as in Stan. The order is part of
 * the run folder's format.
 */
public final class Variables {
  private final List<Block> blocks;

  /** The first column of each block, and last the number of variables. */
  private final int[] starts;

  /** The layout for a problem. */
  public Variables(Problem problem) {
    blocks = new Unknowns(problem).blocks();
    starts = new int[blocks.size() + 1];
    for (int b = 0; b < blocks.size(); b++) {
      starts[b + 1] = starts[b] + blocks.get(b).size();
    }
  }

  /** The number of variables. The log posterior is in the column of this index. */
  public int count() {
    return starts[blocks.size()];
  }

  /** The length of a row: the variables and the log posterior. */
  public int width() {
    return count() + 1;
  }

  /** A variable's name, such as {@code theta[3,1]}. */
  public String name(int column) {
    int b = blockOf(column);
    return blocks.get(b).name() + blocks.get(b).index().apply(column - starts[b]);
  }

  /** The site, time or covariate that a variable belongs to, or a scalar's meaning. */
  public String label(int column) {
    int b = blockOf(column);
    return blocks.get(b).label().apply(column - starts[b]);
  }

  private int blockOf(int column) {
    int found = Arrays.binarySearch(starts, Objects.checkIndex(column, count()));
    return found >= 0 ? found : -found - 2;
  }

  /** The first column of a scalar or array, such as {@code theta}; -1 if the model lacks it. */
  public int start(String family) {
    for (int b = 0; b < blocks.size(); b++) {
      if (blocks.get(b).name().equals(family)) {
        return starts[b];
      }
    }
    return -1;
  }

  /** The number of columns of a scalar or array; 0 if the model lacks it. */
  public int size(String family) {
    int start = start(family);
    return start < 0 ? 0 : blocks.get(blockOf(start)).size();
  }

  /** Writes a draw in the user's units. */
  public void write(Parameters x, double logPosterior, double[] row) {
    for (int b = 0; b < blocks.size(); b++) {
      blocks.get(b).write().apply(x, row, starts[b]);
    }
    row[count()] = logPosterior;
  }

  /**
   * Takes a row back to the scaled problem: the inverse of {@link #write}, up to rounding. What the
   * model lacks is left as it is.
   */
  public void read(double[] row, Parameters x) {
    for (int b = 0; b < blocks.size(); b++) {
      blocks.get(b).read().apply(x, row, starts[b]);
    }
  }
}
