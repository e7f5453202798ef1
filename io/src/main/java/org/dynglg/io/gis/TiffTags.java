package org.dynglg.io.gis;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.dynglg.data.InputException;

/** The tags of a TIFF or BigTIFF file's first image. The later images are overviews or masks. */
final class TiffTags {
  // GeoTIFF's tags, and GDAL's.
  static final int PIXEL_SCALE = 33550;
  static final int TIE_POINTS = 33922;
  static final int TRANSFORMATION = 34264;
  static final int GEO_KEYS = 34735;
  static final int METADATA = 42112;
  static final int NODATA = 42113;

  /** The bit of an image's type that marks it as another's mask. */
  private static final int MASK = 4;

  final Path path;
  final ByteOrder order;
  private final CompoundDirectory images;

  TiffTags(Path path) {
    this.path = path;
    try (ImageInputStream in = new FileImageInputStream(path.toFile())) {
      images = (CompoundDirectory) new TIFFReader().read(in);
      order = in.getByteOrder();
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
    if (images.directoryCount() == 0) {
      throw damaged();
    }
  }

  /** Empty if the tag is absent. */
  double[] numbers(int tag) {
    return numbers(images.getDirectory(0), tag);
  }

  private double[] numbers(Directory image, int tag) {
    Entry entry = image.getEntryById(tag);
    if (entry == null) {
      return new double[0];
    }
    Object value = entry.getValue();
    if (value instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    // The library gives a value that it could not read as an exception.
    if (value == null || !value.getClass().isArray() || value instanceof Object[]) {
      throw damaged();
    }
    return IntStream.range(0, Array.getLength(value))
        .mapToDouble(i -> Array.getDouble(value, i))
        .toArray();
  }

  int integer(int tag, int ifAbsent) {
    double[] values = numbers(tag);
    return values.length == 0 ? ifAbsent : (int) values[0];
  }

  /** Empty if the tag is absent. */
  String text(int tag) {
    Entry entry = images.getDirectory(0).getEntryById(tag);
    Object value = entry == null ? "" : entry.getValue();
    if (value instanceof String text) {
      return text;
    }
    throw damaged();
  }

  boolean hasMask() {
    return IntStream.range(1, images.directoryCount())
        .mapToObj(i -> numbers(images.getDirectory(i), TIFF.TAG_SUBFILE_TYPE))
        .anyMatch(type -> type.length > 0 && ((int) type[0] & MASK) != 0);
  }

  InputException damaged() {
    return new InputException(
        path
            + " is not a GeoTIFF, or is damaged or cut short. Fetch it again, or convert it with"
            + " GDAL's gdal_translate.");
  }

  /** The error for a file that a GDAL command would make readable. */
  InputException unsupported(String fault, String command) {
    return new InputException(
        "%s %s. Convert it with GDAL, as in: %s IN.tif OUT.tif".formatted(path, fault, command));
  }
}
