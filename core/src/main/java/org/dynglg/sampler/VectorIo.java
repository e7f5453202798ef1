package org.dynglg.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Saves and restores vectors of known length, bit for bit. */
public final class VectorIo {
  private VectorIo() {}

  /** Writes the values alone, without the lengths. */
  public static void write(DataOutput out, double[]... vectors) throws IOException {
    for (double[] vector : vectors) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * vector.length);
      bytes.asDoubleBuffer().put(vector);
      out.write(bytes.array());
    }
  }

  /** Fills vectors of the lengths that were written. */
  public static void read(DataInput in, double[]... vectors) throws IOException {
    for (double[] vector : vectors) {
      byte[] bytes = new byte[Double.BYTES * vector.length];
      in.readFully(bytes);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(vector);
    }
  }
}
