package org.dynglg.io.run;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Sixteen consecutive draws of some columns, column after column: the unit of a draws file. So one
 * read gives sixteen whole rows, or sixteen draws of any run of columns.
 */
final class Stripe {
  static final int DRAWS = 16;

  private final ByteBuffer bytes;
  private final DoubleBuffer values;

  Stripe(int columns) {
    bytes = ByteBuffer.allocate(columns * DRAWS * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    values = bytes.asDoubleBuffer();
  }

  /** The stripes that hold so many draws. */
  static int countFor(int draws) {
    return (draws + DRAWS - 1) / DRAWS;
  }

  /** Where in a file of this width a stripe's column starts. */
  static long offset(int width, int stripe, int column) {
    return ((long) stripe * width + column) * DRAWS * Double.BYTES;
  }

  void read(FileChannel file, long offset) throws IOException {
    bytes.clear();
    while (bytes.hasRemaining()) {
      if (file.read(bytes, offset + bytes.position()) < 0) {
        throw new EOFException("The file ends early");
      }
    }
  }

  void write(FileChannel file, long offset) throws IOException {
    bytes.clear();
    while (bytes.hasRemaining()) {
      file.write(bytes, offset + bytes.position());
    }
  }

  void putRow(int draw, double[] row) {
    for (int column = 0; column < row.length; column++) {
      values.put(column * DRAWS + draw, row[column]);
    }
  }

  void getRow(int draw, double[] row) {
    for (int column = 0, width = values.capacity() / DRAWS; column < width; column++) {
      row[column] = values.get(column * DRAWS + draw);
    }
  }

  void getColumn(int column, double[] into, int at, int count) {
    values.get(column * DRAWS, into, at, count);
  }

  /** Sets every draw from this one on to zero. */
  void clearFrom(int draw) {
    int step = DRAWS * Double.BYTES;
    for (int start = 0; start < bytes.capacity(); start += step) {
      Arrays.fill(bytes.array(), start + draw * Double.BYTES, start + step, (byte) 0);
    }
  }

  /** The checksum of the stripes up to this one, given that of those before it. */
  long checksum(long before) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.array());
    return 31 * before + crc.getValue();
  }
}
