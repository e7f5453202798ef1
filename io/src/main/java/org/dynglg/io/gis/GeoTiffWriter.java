package org.dynglg.io.gis;

import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFEntry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFWriter;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import mil.nga.tiff.util.TiffConstants;

/**
 * Streams a GeoTIFF of doubles, with NaN for no data. It is not compressed, so that every row's
 * place is known beforehand: rows can then be written from the south, as they are computed.
 */
public final class GeoTiffWriter {
  /** The most bands, and the most bytes, that a TIFF's counts and offsets can express. */
  public static final int MOST_BANDS = 65_535;

  public static final long MOST_BYTES = 4_000_000_000L;

  private final GridShape grid;
  private final CoordinateSystem system;
  private final int bands;
  private final String metadata;
  private final DataOutputStream out;
  private long written;

  /** Writes the tags. {@code facts} become the file's metadata; their keys must be plain words. */
  public GeoTiffWriter(
      OutputStream stream,
      GridShape grid,
      CoordinateSystem system,
      List<String> bandNames,
      Map<String, String> facts)
      throws IOException {
    this.grid = grid;
    this.system = system;
    bands = bandNames.size();
    metadata = BandMetadata.write(bandNames, facts);
    out = new DataOutputStream(new BufferedOutputStream(stream, 1 << 16));
    out.write(header(header(0).length));
  }

  /** The size of the pixels of such a file. */
  public static double bytes(GridShape grid, double bands) {
    return grid.cells() * bands * Double.BYTES;
  }

  private byte[] header(long pixelsStart) throws IOException {
    int rows = grid.y().count();
    long rowBytes = (long) grid.x().count() * bands * Double.BYTES;
    double unit = system.unit();
    List<Entry> tags = new ArrayList<>();
    tags.add(longs(TIFF.TAG_IMAGE_WIDTH, grid.x().count()));
    tags.add(longs(TIFF.TAG_IMAGE_HEIGHT, rows));
    tags.add(repeated(TIFF.TAG_BITS_PER_SAMPLE, Double.SIZE, bands));
    tags.add(shorts(TIFF.TAG_COMPRESSION, TiffConstants.COMPRESSION_NO));
    tags.add(
        shorts(
            TIFF.TAG_PHOTOMETRIC_INTERPRETATION,
            TiffConstants.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO));
    tags.add(
        longs(
            TIFF.TAG_STRIP_OFFSETS,
            IntStream.range(0, rows)
                .mapToLong(row -> pixelsStart + (rows - 1 - row) * rowBytes)
                .toArray()));
    tags.add(shorts(TIFF.TAG_SAMPLES_PER_PIXEL, bands));
    tags.add(longs(TIFF.TAG_ROWS_PER_STRIP, 1));
    tags.add(
        longs(
            TIFF.TAG_STRIP_BYTE_COUNTS,
            IntStream.range(0, rows).mapToLong(row -> rowBytes).toArray()));
    tags.add(shorts(TIFF.TAG_PLANAR_CONFIGURATION, TiffConstants.PLANAR_CONFIGURATION_CHUNKY));
    if (bands > 1) {
      tags.add(
          repeated(TIFF.TAG_EXTRA_SAMPLES, TiffConstants.EXTRA_SAMPLES_UNSPECIFIED, bands - 1));
    }
    tags.add(repeated(TIFF.TAG_SAMPLE_FORMAT, TiffConstants.SAMPLE_FORMAT_FLOAT, bands));
    tags.add(doubles(TiffTags.PIXEL_SCALE, grid.x().step() * unit, grid.y().step() * unit, 0));
    tags.add(
        doubles(TiffTags.TIE_POINTS, 0, 0, 0, grid.x().start() * unit, grid.y().end() * unit, 0));
    if (system.isNamed()) {
      tags.add(shorts(TiffTags.GEO_KEYS, geoKeys()));
    }
    tags.add(new TIFFEntry(TiffTags.METADATA, TIFF.TYPE_ASCII, metadata));
    tags.add(new TIFFEntry(TiffTags.NODATA, TIFF.TYPE_ASCII, "nan"));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream image = new MemoryCacheImageOutputStream(bytes)) {
      new TIFFWriter().write(tags, image);
    }
    return bytes.toByteArray();
  }

  /** Version 1.1.0 and three keys; then each key's id, 0 for "here", its count and its value. */
  private int[] geoKeys() {
    boolean degrees = system.geographic();
    int[][] rows = {
      {1, 1, 0, 3},
      {Georeference.MODEL_KEY, 0, 1, degrees ? Georeference.GEOGRAPHIC : Georeference.PROJECTED},
      {Georeference.RASTER_KEY, 0, 1, Georeference.PIXEL_IS_AREA},
      {degrees ? Georeference.GEOGRAPHIC_KEY : Georeference.PROJECTED_KEY, 0, 1, system.code()}
    };
    return Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray();
  }

  private static Entry shorts(int tag, int... values) {
    return new TIFFEntry(tag, TIFF.TYPE_SHORT, values);
  }

  private static Entry repeated(int tag, int value, int count) {
    return shorts(tag, IntStream.range(0, count).map(i -> value).toArray());
  }

  private static Entry longs(int tag, long... values) {
    return new TIFFEntry(tag, TIFF.TYPE_LONG, values);
  }

  private static Entry doubles(int tag, double... values) {
    return new TIFFEntry(tag, TIFF.TYPE_DOUBLE, values);
  }

  /**
   * Writes all bands of a cell that comes after those written so far. Cells between get no data.
   */
  public void write(long cell, double[] values) throws IOException {
    skipTo(cell);
    for (double value : values) {
      out.writeDouble(value);
    }
    written++;
  }

  /** Fills the rest of the grid with no data. */
  public void finish() throws IOException {
    skipTo(grid.cells());
    out.flush();
  }

  private void skipTo(long cell) throws IOException {
    for (; written < cell; written++) {
      for (int band = 0; band < bands; band++) {
        out.writeDouble(Double.NaN);
      }
    }
  }
}
