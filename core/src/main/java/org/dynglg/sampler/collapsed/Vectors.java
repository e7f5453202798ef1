package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Saves and restores vectors of known length, bit for bit. */
final class Vectors {
  private Vectors() {}

  static void write(DataOutput out, double[]... vectors) throws IOException {
    for (double[] vector : vectors) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * vector.length);
      bytes.asDoubleBuffer().put(vector);
      out.write(bytes.array());
    }
  }

  static void read(DataInput in, double[]... vectors) throws IOException {
    for (double[] vector : vectors) {
      byte[] bytes = new byte[Double.BYTES * vector.length];
      in.readFully(bytes);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(vector);
    }
  }
}
