package org.dynglg.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dynglg.problem.Draws;

/** Keeps a run's draws on the heap, and no checkpoints. */
public final class MemoryStore implements Store {
  private final List<List<double[]>> rows;

  /** An empty store. */
  public MemoryStore(int chains) {
    rows = Stream.<List<double[]>>generate(ArrayList::new).limit(chains).toList();
  }

  @Override
  public Optional<Checkpoint> checkpoint(int chain) {
    return Optional.empty();
  }

  @Override
  public void append(int chain, double[] row) {
    rows.get(chain).add(row.clone());
  }

  @Override
  public double checkpointSeconds() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public void save(int chain, Checkpoint checkpoint) {
    throw new UnsupportedOperationException("A store in memory keeps no checkpoints.");
  }

  @Override
  public Draws draws(int length) {
    return new Rows(rows, length);
  }

  private record Rows(List<List<double[]>> rows, int length) implements Draws {
    @Override
    public int chains() {
      return rows.size();
    }

    @Override
    public void row(int chain, int draw, double[] row) {
      double[] held = rows.get(chain).get(draw);
      System.arraycopy(held, 0, row, 0, held.length);
    }

    @Override
    public double[][][] columns(int from, int to) {
      double[][][] columns = new double[to - from][chains()][length];
      for (int chain = 0; chain < chains(); chain++) {
        for (int draw = 0; draw < length; draw++) {
          double[] row = rows.get(chain).get(draw);
          for (int column = from; column < to; column++) {
            columns[column - from][chain][draw] = row[column];
          }
        }
      }
      return columns;
    }
  }
}
