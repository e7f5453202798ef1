package org.dynglg.io.dataset;

import com.google.gson.JsonParseException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.io.table.AtomicFile;

/** A {@link Dataset} in a folder, bit for bit. docs/data.md gives the format. */
public final class DatasetStore {
  private static final String DESCRIPTION = "data.json";
  private static final String VALUES = "data.bin";

  /** The files that are written. */
  public static final List<String> FILES = List.of(VALUES, DESCRIPTION);

  private DatasetStore() {}

  /** Writes the data into a folder. */
  public static void save(Dataset data, Path folder) throws IOException {
    List<String> perSite = data.panel().covariateNames().stream().filter(data::isPerSite).toList();
    byte[] description = (DatasetJson.write(data, perSite) + "\n").getBytes(StandardCharsets.UTF_8);
    Panel panel = data.panel();
    Sites sites = panel.sites();
    CRC32 checksum = new CRC32();
    checksum.update(description);
    try (AtomicFile file = AtomicFile.create(folder.resolve(VALUES))) {
      OutputStream buffer = new BufferedOutputStream(file.stream(), 1 << 16);
      OutputStream out = new CheckedOutputStream(buffer, checksum);
      write(out, sites.size(), sites::x);
      write(out, sites.size(), sites::y);
      for (int t = 0; t < panel.times(); t++) {
        int time = t;
        write(out, sites.size(), site -> panel.response(time, site));
      }
      for (String name : panel.covariateNames()) {
        for (int t = 0; t < (perSite.contains(name) ? 1 : panel.times()); t++) {
          int time = t;
          write(out, sites.size(), site -> panel.covariate(name, time, site));
        }
      }
      write(buffer, 1, site -> checksum.getValue());
      buffer.flush();
      file.commit();
    }
    AtomicFile.write(folder.resolve(DESCRIPTION), description);
  }

  private static void write(OutputStream out, int sites, IntToDoubleFunction value)
      throws IOException {
    double[] row = new double[sites];
    Arrays.setAll(row, value);
    ByteBuffer bytes = ByteBuffer.allocate(8 * sites).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(row);
    out.write(bytes.array());
  }

  /** Reads the data back. A damaged or newer folder is an {@link InputException}. */
  public static Dataset load(Path folder) {
    try (InputStream buffer =
        new BufferedInputStream(Files.newInputStream(folder.resolve(VALUES)))) {
      byte[] description = Files.readAllBytes(folder.resolve(DESCRIPTION));
      DatasetJson json = new DatasetJson(folder, new String(description, StandardCharsets.UTF_8));
      int n = json.sites().size();
      List<String> perSite = json.perSite();
      long rows = 2 + (1L + json.columns().size() - perSite.size()) * json.times() + perSite.size();
      if (Files.size(folder.resolve(VALUES)) != 8 * (rows * n + 1)) {
        throw new IOException(VALUES + " has the wrong length");
      }
      CRC32 checksum = new CRC32();
      checksum.update(description);
      double[][] all = read(new CheckedInputStream(buffer, checksum), (int) rows, n);
      if (read(buffer, 1, 1)[0][0] != checksum.getValue()) {
        throw new IOException("the checksum does not match");
      }
      Sites sites = Coordinates.sites(json.sites(), all, json.isGeographic());
      int next = 2 + json.times();
      Panel panel = Panel.of(sites, Arrays.copyOfRange(all, 2, next));
      for (String name : json.columns()) {
        boolean once = perSite.contains(name);
        panel =
            once
                ? panel.withSiteCovariate(name, all[next])
                : panel.withCovariate(name, Arrays.copyOfRange(all, next, next + json.times()));
        next += once ? 1 : json.times();
      }
      return json.dataset(panel);
    } catch (IOException
        | JsonParseException
        | IllegalStateException
        | NumberFormatException
        | UnsupportedOperationException e) {
      String cause =
          e instanceof NoSuchFileException
              ? "one is missing"
              : e instanceof IOException ? e.getMessage() : DESCRIPTION + " cannot be parsed";
      throw new InputException(
          "The data in %s (%s and %s) are damaged: %s. Restore them from a copy, or fit again."
              .formatted(folder, DESCRIPTION, VALUES, cause));
    }
  }

  private static double[][] read(InputStream in, int rows, int sites) throws IOException {
    double[][] values = new double[rows][sites];
    for (double[] row : values) {
      ByteBuffer.wrap(in.readNBytes(8 * sites))
          .order(ByteOrder.LITTLE_ENDIAN)
          .asDoubleBuffer()
          .get(row);
    }
    return values;
  }
}
