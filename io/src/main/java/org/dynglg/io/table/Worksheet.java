package org.dynglg.io.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.dynglg.data.InputException;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook, as text: numbers in full, and dates in ISO form. */
final class Worksheet implements Rows.Source {
  private static final int SECONDS_A_DAY = 86_400;

  private final Path path;
  private final LocalDateTime epoch;
  private final Iterator<Row> rows;
  private final List<String> notices = new ArrayList<>();
  private final Map<String, Boolean> dateFormats = new HashMap<>();
  private int line;

  private Worksheet(Path path, ReadableWorkbook book, @Nullable String name) throws IOException {
    this.path = path;
    epoch =
        (book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
    List<Sheet> sheets = book.getSheets().toList();
    Sheet sheet = name == null ? fullest(sheets) : named(sheets, name);
    if (name == null && sheets.size() > 1) {
      notices.add(
          "%s has %s sheets, of which %s was read. --sheet chooses another."
              .formatted(path.getFileName(), sheets.size(), Cells.quote(sheet.getName())));
    }
    rows = sheet.openStream().iterator();
  }

  /** Opens the workbook in a stream or, with none, in the file. */
  static Rows.Source open(
      Path path, @Nullable InputStream in, @Nullable String sheet, List<Closeable> resources)
      throws IOException {
    ReadingOptions options = new ReadingOptions(true, true);
    try {
      ReadableWorkbook book =
          in == null
              ? new ReadableWorkbook(path.toFile(), options)
              : new ReadableWorkbook(in, options);
      resources.add(book);
      return new Worksheet(path, book, sheet);
    } catch (RuntimeException e) {
      // The library reports a damaged workbook with unchecked exceptions of many kinds.
      throw e instanceof InputException ? e : Rows.unreadable(path, e);
    }
  }

  private Sheet named(List<Sheet> sheets, String name) {
    for (Sheet sheet : sheets) {
      if (Cells.fold(sheet.getName()).equals(Cells.fold(name))) {
        return sheet;
      }
    }
    throw new InputException(
        "%s has no sheet %s. Give --sheet one of %s."
            .formatted(path, Cells.quote(name), sheets.stream().map(Sheet::getName).toList()));
  }

  /** The visible sheet with the most rows, so that a cover or a list of stations is passed over. */
  private static Sheet fullest(List<Sheet> sheets) throws IOException {
    Sheet best = sheets.get(0);
    long most = -1;
    for (Sheet sheet : sheets) {
      if (sheets.size() > 1 && sheet.getVisibility() == SheetVisibility.VISIBLE) {
        long count = sheet.openStream().limit(5_000).count();
        if (count > most) {
          most = count;
          best = sheet;
        }
      }
    }
    return best;
  }

  @Override
  public @Nullable List<String> next() {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      Row row = rows.next();
      line = row.getRowNum();
      List<String> cells = new ArrayList<>(row.getCellCount());
      for (Cell cell : row) {
        cells.add(cell == null ? "" : text(cell));
      }
      return cells;
    } catch (RuntimeException e) {
      throw Rows.unreadable(path, e);
    }
  }

  private String text(Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      String raw = Objects.toString(cell.getRawValue(), "");
      return cell.getFormula() != null && cell.getRawValue() == null
          ? "formula never calculated: " + cell.getFormula()
          : Objects.toString(cell.getValue(), raw);
    }
    double value = Double.parseDouble(number.toString());
    String format = Objects.toString(cell.getDataFormatString(), "");
    if (isDate(cell.getDataFormatId(), format) && value >= 0 && value < 3e6) {
      LocalDateTime time = epoch.plusSeconds(Math.round(value * SECONDS_A_DAY));
      if (value <= 1) {
        return value == 1 ? "24:00" : time.toLocalTime().toString();
      }
      return value == Math.rint(value) ? time.toLocalDate().toString() : time.toString();
    }
    String text = Decimals.exact(value);
    // A format such as 00000 is how a spreadsheet keeps the leading zeros of an id.
    boolean padded = format.length() > text.length() && format.replace("0", "").isEmpty();
    return padded && value >= 0 && value == Math.rint(value)
        ? format.substring(text.length()) + text
        : text;
  }

  private boolean isDate(@Nullable Integer id, String format) {
    // ECMA-376 gives these numbers to its built-in date and time formats.
    if (id != null
        && ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47))) {
      return true;
    }
    return dateFormats.computeIfAbsent(
        format,
        f ->
            f.toLowerCase(Locale.ROOT)
                .replaceAll("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].", "")
                .matches(".*[ymdh].*"));
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public List<String> notices() {
    return Collections.unmodifiableList(notices);
  }
}
