package org.dynglg.parallel;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.SplittableRandom;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.work.Streams;

/** Independent normal draws, but for one column that is autoregressive. */
class FakeChain implements Chain {
  static final int WARM_UP = 20;

  private final long seed;
  private final int id;
  private final int slowColumn;
  private final double correlation;
  private int warmedUp;
  private double slow;
  int draws;

  FakeChain(long seed, int id, int slowColumn, double correlation) {
    this.seed = seed;
    this.id = id;
    this.slowColumn = slowColumn;
    this.correlation = correlation;
  }

  @Override
  public int warmUpLength() {
    return WARM_UP;
  }

  @Override
  public void warmUp() {
    slow =
        correlation * slow + Streams.of(seed, Streams.Use.WARM_UP, id, warmedUp++).nextGaussian();
  }

  @Override
  public void draw(double[] row) {
    if (warmedUp != WARM_UP) {
      throw new AssertionError("A draw after " + warmedUp + " warm-up iterations");
    }
    SplittableRandom random = Streams.of(seed, Streams.Use.SAMPLING, id, draws++);
    for (int column = 0; column < row.length; column++) {
      row[column] = random.nextGaussian();
    }
    slow = correlation * slow + row[slowColumn];
    row[slowColumn] = slow;
  }

  @Override
  public ChainReport report() {
    return new ChainReport(draws, 1, draws, 0, 0, 0, Map.of());
  }

  @Override
  public void save(DataOutput out) throws IOException {
    out.writeInt(draws);
    out.writeDouble(slow);
  }

  @Override
  public void restore(DataInput in) throws IOException {
    warmedUp = WARM_UP;
    draws = in.readInt();
    slow = in.readDouble();
  }
}
