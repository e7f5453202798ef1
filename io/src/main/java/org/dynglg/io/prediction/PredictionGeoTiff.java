package org.dynglg.io.prediction;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dynglg.data.InputException;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.GeoTiffWriter;
import org.dynglg.io.gis.GridShape;
import org.dynglg.io.gis.Longitudes;
import org.dynglg.io.table.AtomicFile;
import org.dynglg.io.table.Decimals;

/** A grid with each point at the centre of a pixel, and a band for each summary at each time. */
final class PredictionGeoTiff implements PredictionFile {
  private final PredictionTable table;
  private final int[] times;
  private final GridShape grid;
  private final Longitudes span;
  private final AtomicFile file;
  private final GeoTiffWriter tiff;

  /** The cells that have values, in the file's order, and how many of them are written. */
  private final long[] cells;

  private int written;

  /** Pixels that came before their turn. Those of --grid never do; those of --at may. */
  private final Map<Long, double[]> early = new HashMap<>();

  PredictionGeoTiff(PredictionTable table, Path path) throws IOException {
    this.table = table;
    times = table.times();
    grid = grid(table, path);
    span = table.span();
    cells = Arrays.stream(table.sites()).mapToLong(this::cell).sorted().toArray();
    List<String> names = new ArrayList<>();
    for (int time : times) {
      table
          .columns()
          .forEach(
              name -> names.add(times.length == 1 ? name : name + " " + table.rows().label(time)));
    }
    Map<String, String> facts = new TreeMap<>(Map.of("response", table.response()));
    if (times.length == 1) {
      facts.put("time", table.rows().label(times[0]));
    }
    table
        .rows()
        .limits()
        .forEach(
            (name, value) -> {
              if (!Double.isNaN(value)) {
                facts.put(name, Decimals.exact(value));
              }
            });
    file = AtomicFile.create(path);
    try {
      tiff = new GeoTiffWriter(file.stream(), grid, table.system(), names, facts);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private static GridShape grid(PredictionTable table, Path path) {
    return table
        .grid(table.sites())
        .orElseThrow(
            () ->
                new InputException(
                    path
                        + " is a GeoTIFF, but the points lie on no regular grid. Use --grid, or write them as .geojson."));
  }

  static double bytes(PredictionTable table, Path path) {
    long bands = (long) table.times().length * table.columns().size();
    double bytes = GeoTiffWriter.bytes(grid(table, path), bands);
    if (bands > GeoTiffWriter.MOST_BANDS || bytes > GeoTiffWriter.MOST_BYTES) {
      throw new InputException(
          "%s would have %s bands and %s bytes, and a GeoTIFF's limits are %s and %s. Predict fewer times or points."
              .formatted(
                  path, bands, (long) bytes, GeoTiffWriter.MOST_BANDS, GeoTiffWriter.MOST_BYTES));
    }
    return bytes;
  }

  private long cell(int site) {
    Sites sites = table.query().sites();
    return grid.cell(span.unwrap(sites.x(site)), sites.y(site));
  }

  @Override
  public void write(int site, double[][] rows) throws IOException {
    if (rows.length == 0) {
      return;
    }
    int columns = table.columns().size();
    double[] pixel = new double[times.length * columns];
    Arrays.fill(pixel, Double.NaN);
    int[] own = table.rows().times(site);
    for (int i = 0; i < rows.length; i++) {
      int first = columns * Arrays.binarySearch(times, own[i]);
      for (int column = 0; column < columns; column++) {
        pixel[first + column] = table.value(rows[i], column);
      }
    }
    early.put(cell(site), pixel);
    for (double[] next;
        written < cells.length && (next = early.remove(cells[written])) != null;
        written++) {
      tiff.write(cells[written], next);
    }
  }

  @Override
  public void commit() throws IOException {
    tiff.finish();
    file.commit();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
