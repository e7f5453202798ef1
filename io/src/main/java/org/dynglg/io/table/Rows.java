package org.dynglg.io.table;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ListIterator;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dynglg.data.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of a table, whatever its packing, encoding and delimiter, which are told from
 * its content. Cells are trimmed, and blank rows skipped. Every failure is an {@link
 * InputException} that names the file.
 */
public final class Rows implements AutoCloseable {
  /** One kind of file. */
  interface Source {
    /** The next row's raw cells, or null at the end. */
    @Nullable List<String> next() throws IOException;

    /** The number, from 1, of the row last returned. */
    int line();

    /** What had to be assumed so far. */
    List<String> notices();
  }

  private final Path path;
  private final List<Closeable> resources;
  private final Source source;
  private List<String> cells = List.of();

  private Rows(Path path, List<Closeable> resources, Source source) {
    this.path = path;
    this.resources = resources;
    this.source = source;
  }

  /** Opens a file. */
  public static Rows open(Path path) {
    return open(path, null, null);
  }

  /** Opens a file, with the encoding for text that is not Unicode and the sheet of a workbook. */
  public static Rows open(Path path, @Nullable Charset encoding, @Nullable String sheet) {
    if (!Files.exists(path)) {
      throw new InputException("There is no file " + path + ". Check the name and the folder.");
    }
    if (Files.isDirectory(path)) {
      throw new InputException(path + " is a folder. Give the name of a table in it.");
    }
    List<Closeable> resources = new ArrayList<>();
    try {
      return new Rows(path, resources, source(path, encoding, sheet, resources));
    } catch (IOException | InputException e) {
      close(resources);
      throw e instanceof InputException known ? known : unreadable(path, e);
    }
  }

  /** Rows that are already in memory, and came from the file at {@code path}. */
  static Rows of(Path path, List<List<String>> table) {
    ListIterator<List<String>> rest = table.listIterator();
    return new Rows(
        path,
        List.of(),
        new Source() {
          @Override
          public @Nullable List<String> next() {
            return rest.hasNext() ? rest.next() : null;
          }

          @Override
          public int line() {
            return rest.nextIndex();
          }

          @Override
          public List<String> notices() {
            return List.of();
          }
        });
  }

  private static Source source(
      Path path, @Nullable Charset encoding, @Nullable String sheet, List<Closeable> resources)
      throws IOException {
    InputStream in = new BufferedInputStream(new FileInputStream(path.toFile()));
    resources.add(in);
    if (startsWith(in, "\037\213")) {
      in = new BufferedInputStream(new GZIPInputStream(in, 1 << 16));
      resources.add(in);
      if (startsWith(in, "PK\3\4")) {
        return Worksheet.open(path, in, sheet, resources);
      }
    } else if (startsWith(in, "PK\3\4")) {
      // Entry names matter little, and every byte is valid in this charset.
      ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
      resources.add(zip);
      if (zip.getEntry("[Content_Types].xml") != null) {
        return Worksheet.open(path, null, sheet, resources);
      }
      in = new BufferedInputStream(zip.getInputStream(onlyEntry(path, zip)));
    }
    if (startsWith(in, "\320\317\021\340")) {
      throw new InputException(
          path + " is an old (.xls) or encrypted workbook. Save it as .xlsx or CSV.");
    }
    return new DelimitedText(path, Decoding.of(in, encoding));
  }

  private static ZipEntry onlyEntry(Path path, ZipFile zip) {
    List<? extends ZipEntry> files =
        zip.stream().filter(e -> !e.isDirectory() && !e.getName().startsWith("__MACOSX")).toList();
    if (files.size() != 1) {
      throw new InputException(
          "%s is an archive of %s files. Unpack the table, or save it as .xlsx or CSV."
              .formatted(path, files.size()));
    }
    return files.get(0);
  }

  private static boolean startsWith(InputStream in, String magic) throws IOException {
    in.mark(magic.length());
    String start = new String(in.readNBytes(magic.length()), StandardCharsets.ISO_8859_1);
    in.reset();
    return start.equals(magic);
  }

  static InputException unreadable(Path path, Exception failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return new InputException(
        "%s cannot be read (%s). Check that it is whole and readable, or save it again."
            .formatted(path, cause.getMessage() == null ? "it ends early" : cause.getMessage()));
  }

  /** Moves to the next row that is not blank; false at the end. */
  public boolean next() {
    try {
      for (List<String> row = source.next(); row != null; row = source.next()) {
        cells = row;
        for (int i = 0; i < row.size(); i++) {
          if (!cell(i).isEmpty()) {
            return true;
          }
        }
      }
      return false;
    } catch (IOException | UncheckedIOException e) {
      throw unreadable(path, e);
    }
  }

  /** The number of cells in this row. */
  public int size() {
    return cells.size();
  }

  /** A cell, from 0; empty past the end of the row. */
  public String cell(int column) {
    return column < cells.size() ? Cells.clean(cells.get(column)) : "";
  }

  /** This row's number, from 1, as an editor or a spreadsheet shows it. */
  public int line() {
    return source.line();
  }

  /** Whether this row starts with #. */
  public boolean isComment() {
    return cell(0).startsWith("#");
  }

  /** Whether empty cells at the end of a row are not stored, so that its length means nothing. */
  boolean isWorksheet() {
    return !(source instanceof DelimitedText);
  }

  /** What had to be assumed about the file so far. */
  public List<String> notices() {
    return source.notices();
  }

  @Override
  public void close() {
    close(resources);
  }

  private static void close(List<Closeable> resources) {
    try {
      for (Closeable resource : resources) {
        resource.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
