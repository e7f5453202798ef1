package org.dynglg.io.table;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Writes a UTF-8 CSV file, which appears only on {@link #commit}. Not thread-safe. */
public final class CsvWriter implements Closeable {
  private static final int FLUSH_CHARS = 1 << 16;

  private final AtomicFile file;
  private final StringBuilder buffer = new StringBuilder();
  private boolean rowStarted;

  private CsvWriter(AtomicFile file) {
    this.file = file;
  }

  /** Starts a file. */
  public static CsvWriter create(Path path) throws IOException {
    return new CsvWriter(AtomicFile.create(path));
  }

  /** Writes a whole row of text. */
  public void header(String... names) throws IOException {
    header(List.of(names));
  }

  /** Writes a whole row of text. */
  public void header(List<String> names) throws IOException {
    names.forEach(this::text);
    endRow();
  }

  /** Adds text, behind an apostrophe if a spreadsheet would run it as a formula. */
  public CsvWriter text(String text) {
    String safe = Cells.protect(text);
    boolean quote = safe.startsWith("#");
    for (int i = 0; i < safe.length() && !quote; i++) {
      quote = ",;\t|\"\r\n".indexOf(safe.charAt(i)) >= 0;
    }
    cell().append(quote ? '"' + safe.replace("\"", "\"\"") + '"' : safe);
    return this;
  }

  /** Adds a number that reads back exactly. NaN is written NA. */
  public CsvWriter number(double value) {
    Decimals.appendExact(cell(), value);
    return this;
  }

  /** Adds a number rounded to some significant digits, which is several times faster. */
  public CsvWriter number(double value, int digits) {
    Decimals.appendRounded(cell(), value, digits);
    return this;
  }

  /** Adds a number that reads back exactly in R too. */
  public CsvWriter numberForR(double value) {
    Decimals.appendForR(cell(), value);
    return this;
  }

  /** Writes a line that starts with #. The text must be one line of our own, not a user's. */
  public void comment(String text) throws IOException {
    buffer.append("# ").append(text);
    endRow();
  }

  /** Adds a whole number. */
  public CsvWriter integer(long value) {
    cell().append(value);
    return this;
  }

  /** Ends the row. */
  public void endRow() throws IOException {
    buffer.append('\n');
    rowStarted = false;
    if (buffer.length() >= FLUSH_CHARS) {
      flush();
    }
  }

  /** Finishes the file, replacing any other of its name. */
  public void commit() throws IOException {
    flush();
    file.commit();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private StringBuilder cell() {
    if (rowStarted) {
      buffer.append(',');
    }
    rowStarted = true;
    return buffer;
  }

  private void flush() throws IOException {
    file.stream().write(buffer.toString().getBytes(StandardCharsets.UTF_8));
    buffer.setLength(0);
  }
}
