package org.dynglg.io.table;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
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

    /** For {@link Line#spaced}, of the row last returned. */
    default List<String> spaced() {
      return List.of();
    }

    /** What had to be assumed so far. */
    default List<String> notices() {
      return List.of();
    }
  }

  private static final Source NOTHING =
      new Source() {
        @Override
        public @Nullable List<String> next() {
          return null;
        }

        @Override
        public int line() {
          return 0;
        }
      };

  private final Path path;
  private final @Nullable Charset encoding;
  private final List<Closeable> resources = new ArrayList<>();
  private final Notes notes = new Notes();
  private List<String> sheets = List.of();
  private @Nullable String sheet;
  private boolean hasSheets;
  private Predicate<List<String>> isSought = cells -> false;
  private Source source = NOTHING;
  private Line current = new Line(0, List.of(), List.of());

  private Rows(Path path, @Nullable Charset encoding) {
    this.path = path;
    this.encoding = encoding;
  }

  /** Opens a file. */
  public static Rows open(Path path) {
    return open(path, null, null, cells -> false);
  }

  /**
   * Opens a file.
   *
   * @param encoding that of text that is not Unicode
   * @param sheet that of a workbook, or null for the best
   * @param isSought whether a row is the header that is sought, which marks a sheet as fitting
   */
  public static Rows open(
      Path path,
      @Nullable Charset encoding,
      @Nullable String sheet,
      Predicate<List<String>> isSought) {
    if (!Files.exists(path)) {
      throw new InputException("There is no file " + path + ". Check the name and the folder.");
    }
    if (Files.isDirectory(path)) {
      throw new InputException(path + " is a folder. Give the names of the tables in it.");
    }
    Rows rows = new Rows(path, encoding);
    rows.isSought = isSought;
    try {
      rows.source = rows.unpack(sheet);
      return rows;
    } catch (InputException e) {
      rows.close();
      throw e;
    } catch (IOException | XMLStreamException | IllegalArgumentException e) {
      rows.close();
      throw unreadable(path, e);
    }
  }

  /** Rows from a source that is open already. */
  static Rows of(Path path, Source source) {
    Rows rows = new Rows(path, null);
    rows.source = source;
    return rows;
  }

  private Source unpack(@Nullable String wanted) throws IOException, XMLStreamException {
    InputStream in = new BufferedInputStream(new FileInputStream(path.toFile()));
    resources.add(in);
    boolean compressed = startsWith(in, "\037\213");
    if (compressed) {
      in = new BufferedInputStream(new GZIPInputStream(in, 1 << 16));
      resources.add(in);
    }
    if (startsWith(in, "PK\3\4")) {
      Path archive = path;
      if (compressed || !Files.isRegularFile(path)) {
        // An archive is read from its end, which a stream does not allow.
        Path copy = Files.createTempFile("dynglg", ".zip");
        resources.add(() -> Files.deleteIfExists(copy));
        try (OutputStream out = Files.newOutputStream(copy)) {
          in.transferTo(out);
        }
        archive = copy;
      }
      // Entry names matter little, and every byte is valid in this charset.
      ZipFile zip = new ZipFile(archive.toFile(), StandardCharsets.ISO_8859_1);
      resources.add(0, zip);
      if (zip.getEntry("[Content_Types].xml") != null) {
        return sheet(new Workbook(path, zip), wanted);
      }
      in = new BufferedInputStream(zip.getInputStream(onlyEntry(path, zip)));
    }
    if (startsWith(in, "\320\317\021\340")) {
      throw new InputException(
          path + " is an old (.xls) or encrypted workbook. Save it as .xlsx or CSV.");
    }
    return new DelimitedText(path, Decoding.of(in, encoding));
  }

  private Source sheet(Workbook book, @Nullable String wanted)
      throws IOException, XMLStreamException {
    SheetChoice choice = new SheetChoice(path, book);
    Workbook.Sheet chosen = wanted == null ? choice.best(isSought, notes) : choice.named(wanted);
    sheets = choice.fitting();
    hasSheets = book.sheets().size() > 1;
    sheet = chosen.name();
    return new Worksheet(book, chosen);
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

  private static InputException unreadable(Path path, Exception failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return new InputException(
        "%s cannot be read (%s). Check that it is whole and readable, or save it again."
            .formatted(path, cause.getMessage() == null ? "it ends early" : cause.getMessage()));
  }

  /** Moves to the next row that is not blank; false at the end. */
  public boolean next() {
    try {
      for (List<String> row = source.next(); row != null; row = source.next()) {
        current = new Line(source.line(), row, source.spaced());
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
    return current.size();
  }

  /** A cell, from 0; empty past the end of the row. */
  public String cell(int column) {
    return current.cell(column);
  }

  /** This row's number, from 1, as an editor or a spreadsheet shows it. */
  public int line() {
    return source.line();
  }

  /** Whether this row starts with #. */
  public boolean isComment() {
    return current.isComment();
  }

  /** Whether empty cells at the end of a row are not stored, so that its length means nothing. */
  boolean isWorksheet() {
    return !(source instanceof DelimitedText);
  }

  /** A workbook's visible sheets with the header that is sought, or all if none has it. */
  public static List<String> sheets(Path path, Predicate<List<String>> isSought) {
    try (Rows rows = open(path, null, null, isSought)) {
      return rows.sheets;
    }
  }

  Predicate<List<String>> isSought() {
    return isSought;
  }

  Line current() {
    return current;
  }

  Path path() {
    return path;
  }

  /** The file and, if it has several, the sheet, to start a message. */
  String place() {
    return path + (sheet != null && hasSheets ? ", sheet " + Cells.quote(sheet) : "");
  }

  Origin origin(Header header) {
    return new Origin(header, place(), encoding, sheet);
  }

  /** What had to be assumed about the file so far. */
  public List<String> notices() {
    return Stream.concat(source.notices().stream(), notes.notices().stream()).toList();
  }

  /** The same, with any warnings. */
  Notes notes() {
    return new Notes(notices(), notes.warnings());
  }

  @Override
  public void close() {
    try {
      for (Closeable resource : resources) {
        resource.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
