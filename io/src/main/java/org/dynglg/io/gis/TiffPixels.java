package org.dynglg.io.gis;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.InflaterInputStream;
import mil.nga.tiff.compression.CompressionDecoder;
import mil.nga.tiff.compression.LZWCompression;
import mil.nga.tiff.compression.PackbitsCompression;
import mil.nga.tiff.compression.RawCompression;
import mil.nga.tiff.util.TiffConstants;

/**
 * Reads single pixels of a TIFF file as they are stored. Only the blocks (strips or tiles) that
 * hold them are read, one at a time, so the file may be far larger than memory.
 */
final class TiffPixels {
  /** The code that deflate had before it entered the standard. */
  private static final int OLD_DEFLATE = 32946;

  private static final int PREDICT_NONE = 1;
  private static final int PREDICT_DIFFERENCES = 2;
  private static final int PREDICT_FLOATING_POINT = 3;

  final int width;
  final int height;
  final int bands;
  private final TiffTags tags;
  private final int blockWidth;
  private final int blockHeight;
  private final int blocksAcross;
  private final int blocksPerPlane;

  /** The bands that one block holds: all of them, or one if each has its own plane. */
  private final int interleaved;

  private final int sampleBytes;
  private final int format;
  private final int predictor;
  private final CompressionDecoder decoder;
  private final double[] offsets;
  private final double[] lengths;

  TiffPixels(TiffTags tags) {
    this.tags = tags;
    width = tags.integer(TIFF.TAG_IMAGE_WIDTH, 0);
    height = tags.integer(TIFF.TAG_IMAGE_HEIGHT, 0);
    bands = tags.integer(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    boolean tiled = tags.integer(TIFF.TAG_TILE_WIDTH, 0) > 0;
    blockWidth = tiled ? tags.integer(TIFF.TAG_TILE_WIDTH, 0) : width;
    blockHeight =
        tiled
            ? tags.integer(TIFF.TAG_TILE_HEIGTH, 0)
            : Math.min(height, tags.integer(TIFF.TAG_ROWS_PER_STRIP, height));
    offsets = tags.numbers(tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS);
    lengths = tags.numbers(tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS);
    if (width < 1 || height < 1 || bands < 1 || bands > Character.MAX_VALUE || blockHeight < 1) {
      throw tags.damaged();
    }
    interleaved = tags.integer(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 1 ? bands : 1;
    blocksAcross = (width - 1) / blockWidth + 1;
    long perPlane = (long) blocksAcross * ((height - 1) / blockHeight + 1);
    if (offsets.length != perPlane * (bands / interleaved) || lengths.length != offsets.length) {
      throw tags.damaged();
    }
    blocksPerPlane = (int) perPlane;
    int bits = tags.integer(TIFF.TAG_BITS_PER_SAMPLE, 1);
    sampleBytes = bits / Byte.SIZE;
    format = tags.integer(TIFF.TAG_SAMPLE_FORMAT, TiffConstants.SAMPLE_FORMAT_UNSIGNED_INT);
    predictor = tags.integer(TIFF.TAG_PREDICTOR, PREDICT_NONE);
    if (!List.of(8, 16, 32, 64).contains(bits)
        || Arrays.stream(tags.numbers(TIFF.TAG_BITS_PER_SAMPLE)).anyMatch(own -> own != bits)
        || format > TiffConstants.SAMPLE_FORMAT_FLOAT
        || (isFloat() && bits < Float.SIZE)
        || predictor > PREDICT_FLOATING_POINT) {
      throw tags.unsupported(
          "holds a kind of number that dynglg does not read", "gdalwarp -ot Float64");
    }
    decoder = decoder(tags);
  }

  private static CompressionDecoder decoder(TiffTags tags) {
    return switch (tags.integer(TIFF.TAG_COMPRESSION, TiffConstants.COMPRESSION_NO)) {
      case TiffConstants.COMPRESSION_NO -> new RawCompression();
      case TiffConstants.COMPRESSION_LZW -> new LZWCompression();
      case TiffConstants.COMPRESSION_PACKBITS -> new PackbitsCompression();
      case TiffConstants.COMPRESSION_DEFLATE, OLD_DEFLATE -> TiffPixels::inflate;
      default ->
          throw tags.unsupported(
              "has a compression that dynglg does not read, such as ZSTD, LERC or JPEG",
              "gdal_translate -co COMPRESS=DEFLATE");
    };
  }

  /** NGA's own inflater never returns from a block that is cut short. */
  private static byte[] inflate(byte[] bytes, ByteOrder order) {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean isFloat() {
    return format == TiffConstants.SAMPLE_FORMAT_FLOAT;
  }

  /** A value as this file would store it, so that it can be compared with a pixel. */
  double stored(double value) {
    return isFloat() && sampleBytes == Float.BYTES ? (float) value : value;
  }

  /**
   * Some bands at some pixels, as {@code [band][pixel]}.
   *
   * @param columns -1 for a pixel off the image, which gives NaN
   * @param blank the value in blocks that a sparse file leaves out
   */
  double[][] read(int[] wanted, int[] columns, int[] rows, double blank) throws IOException {
    double[][] values = new double[wanted.length][columns.length];
    Arrays.stream(values).forEach(band -> Arrays.fill(band, Double.NaN));
    Map<Integer, List<Integer>> byBlock = new TreeMap<>();
    for (int p = 0; p < columns.length; p++) {
      if (columns[p] >= 0) {
        int block = rows[p] / blockHeight * blocksAcross + columns[p] / blockWidth;
        byBlock.computeIfAbsent(block, key -> new ArrayList<>()).add(p);
      }
    }
    try (RandomAccessFile file = new RandomAccessFile(tags.path.toFile(), "r")) {
      for (Map.Entry<Integer, List<Integer>> entry : byBlock.entrySet()) {
        ByteBuffer bytes = ByteBuffer.allocate(0);
        for (int b = 0, loaded = -1; b < wanted.length; b++) {
          int block = wanted[b] / interleaved * blocksPerPlane + entry.getKey();
          if (block != loaded && lengths[block] > 0) {
            bytes = load(file, block);
            loaded = block;
          }
          for (int p : entry.getValue()) {
            long pixel = (long) (rows[p] % blockHeight) * blockWidth + columns[p] % blockWidth;
            long sample = pixel * interleaved + wanted[b] % interleaved;
            values[b][p] = lengths[block] > 0 ? value(bytes, sample * sampleBytes) : blank;
          }
        }
      }
    }
    return values;
  }

  private ByteBuffer load(RandomAccessFile file, int block) throws IOException {
    if (offsets[block] + lengths[block] > file.length() || lengths[block] > Integer.MAX_VALUE) {
      throw tags.damaged();
    }
    byte[] bytes = new byte[(int) lengths[block]];
    file.seek((long) offsets[block]);
    file.readFully(bytes);
    try {
      ByteBuffer plain = ByteBuffer.wrap(decoder.decode(bytes, tags.order)).order(tags.order);
      int rowBytes = Math.multiplyExact(blockWidth, interleaved * sampleBytes);
      for (int row = 0; row <= plain.limit() - rowBytes; row += rowBytes) {
        if (predictor == PREDICT_DIFFERENCES) {
          addUp(plain, row, rowBytes, sampleBytes);
        } else if (predictor == PREDICT_FLOATING_POINT) {
          addUp(plain, row, rowBytes, 1);
          gatherBytes(plain.array(), row, rowBytes);
        }
      }
      return predictor == PREDICT_FLOATING_POINT ? plain.order(ByteOrder.BIG_ENDIAN) : plain;
    } catch (RuntimeException e) {
      throw tags.damaged();
    }
  }

  /**
   * Undoes a predictor, which stores each integer of a row less that of the pixel before. NGA's own
   * code for this ignores the file's byte order, and refuses 64 bits.
   */
  private void addUp(ByteBuffer bytes, int row, int rowBytes, int size) {
    int pixel = interleaved * size;
    for (int at = row + pixel; at < row + rowBytes; at += size) {
      long sum = integer(bytes, at, size) + integer(bytes, at - pixel, size);
      switch (size) {
        case Byte.BYTES -> bytes.put(at, (byte) sum);
        case Short.BYTES -> bytes.putShort(at, (short) sum);
        case Integer.BYTES -> bytes.putInt(at, (int) sum);
        default -> bytes.putLong(at, sum);
      }
    }
  }

  /** The predictor for floats stores a row's most significant bytes first, then the next. */
  private void gatherBytes(byte[] bytes, int row, int rowBytes) {
    byte[] planes = Arrays.copyOfRange(bytes, row, row + rowBytes);
    for (int i = 0; i < rowBytes; i++) {
      bytes[row + i] = planes[i % sampleBytes * (rowBytes / sampleBytes) + i / sampleBytes];
    }
  }

  private double value(ByteBuffer bytes, long at) {
    if (at + sampleBytes > bytes.limit()) {
      throw tags.damaged();
    }
    if (isFloat()) {
      return sampleBytes == Float.BYTES ? bytes.getFloat((int) at) : bytes.getDouble((int) at);
    }
    long signed = integer(bytes, (int) at, sampleBytes);
    boolean wraps = signed < 0 && format == TiffConstants.SAMPLE_FORMAT_UNSIGNED_INT;
    return wraps ? signed + Math.scalb(1.0, sampleBytes * Byte.SIZE) : signed;
  }

  private static long integer(ByteBuffer bytes, int at, int size) {
    return switch (size) {
      case Byte.BYTES -> bytes.get(at);
      case Short.BYTES -> bytes.getShort(at);
      case Integer.BYTES -> bytes.getInt(at);
      default -> bytes.getLong(at);
    };
  }
}
