package org.dynglg.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.jspecify.annotations.Nullable;

/** Rows of text, split at the delimiter that gives the most lines the same number of cells. */
final class DelimitedText implements Rows.Source {
  private static final int SAMPLE_CHARS = 1 << 16;
  private static final int SAMPLE_LINES = 200;

  /** The cells of one row. A sampler's file has one for each variable. */
  private static final int MOST_CELLS = 10_000_000;

  /** In order of preference: a comma may be a decimal mark, and the others cannot. */
  private static final String DELIMITERS = "\t;|,";

  private static final Pattern OPENING_QUOTE = Pattern.compile("(?m)^(?!#)(.* )?\"");

  private final Path path;
  private final Decoding decoding;
  private final char delimiter;
  private final Iterator<CsvRecord> records;
  private final boolean keepsSpaces;
  private List<String> fields = List.of();
  private int line;

  DelimitedText(Path path, Decoding decoding) throws IOException {
    this.path = path;
    this.decoding = decoding;
    BufferedReader reader = new BufferedReader(decoding);
    String sample = peek(reader);
    if (sample.indexOf('\0') >= 0 || sample.startsWith("PAR1") || sample.startsWith("BZh9")) {
      throw new InputException(
          path
              + " holds binary data, such as zero bytes, and not plain text. Save it as CSV, TSV or xlsx.");
    }
    delimiter = sniff(sample);
    // Quotes already say which spaces belong to a cell.
    keepsSpaces = delimiter == ' ' && !OPENING_QUOTE.matcher(sample).find();
    // Spaces around quotes take a slower parser, so only files that have them get it.
    boolean padded = delimiter != ' ' && hasPaddedQuotes(sample);
    records =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(!padded)
            .trimWhitespacesAroundQuotes(padded)
            .build(CsvRecordHandler.builder().maxFields(MOST_CELLS).build(), reader)
            .iterator();
  }

  private boolean hasPaddedQuotes(String sample) {
    return sample.contains(delimiter + " \"") || sample.contains("  \"");
  }

  private static String peek(BufferedReader reader) throws IOException {
    char[] sample = new char[SAMPLE_CHARS];
    reader.mark(SAMPLE_CHARS + 1);
    int length = 0;
    for (int count = 0; count >= 0 && length < sample.length; ) {
      count = reader.read(sample, length, sample.length - length);
      length += Math.max(0, count);
    }
    reader.reset();
    return new String(sample, 0, length);
  }

  private static char sniff(String sample) {
    if (sample.regionMatches(true, 0, "sep=", 0, 4)
        && sample.length() > 4
        && DELIMITERS.indexOf(sample.charAt(4)) >= 0) {
      return sample.charAt(4);
    }
    List<String> lines =
        sample.lines().filter(l -> !l.isBlank() && !l.startsWith("#")).limit(SAMPLE_LINES).toList();
    char best = ',';
    int most = 0;
    for (char candidate : DELIMITERS.toCharArray()) {
      int agreeing = agreeingLines(lines, candidate);
      if (agreeing > most) {
        most = agreeing;
        best = candidate;
      }
    }
    if (isPadded(lines.subList(lines.size() / 2, lines.size()), best)) {
      return ' ';
    }
    return 4 * most < lines.size() && agreeingLines(lines, ' ') > 2 * most ? ' ' : best;
  }

  /** Whether nearly all lines are padded into columns, and have no delimiter between those. */
  private static boolean isPadded(List<String> lines, char delimiter) {
    long padded = lines.stream().filter(line -> line.strip().contains("  ")).count();
    long delimited = lines.stream().filter(line -> line.indexOf(delimiter) >= 0).count();
    return lines.size() >= 2 && 4 * padded >= 3 * lines.size() && 2 * delimited < lines.size();
  }

  private static int agreeingLines(List<String> lines, char delimiter) {
    Map<Integer, Integer> linesByCount = new HashMap<>();
    int most = 0;
    for (String line : lines) {
      int count = 0;
      boolean quoted = false;
      char previous = ' ';
      for (char c : line.toCharArray()) {
        quoted ^= c == '"';
        count += c == delimiter && !quoted && (c != ' ' || previous != ' ') ? 1 : 0;
        previous = c;
      }
      if (count > 0 && !(delimiter == ',' && hasOnlyDecimalCommas(line))) {
        most = Math.max(most, linesByCount.merge(count, 1, Integer::sum));
      }
    }
    return most;
  }

  /** Whether another delimiter cuts a line into cells whose commas are all inside numbers. */
  private static boolean hasOnlyDecimalCommas(String line) {
    List<String> cells = List.of(line.split("[\t;|]"));
    return cells.size() > 1
        && cells.stream().allMatch(cell -> !cell.contains(",") || Numbers.isNumber(cell.strip()));
  }

  @Override
  public @Nullable List<String> next() throws IOException {
    CsvRecord record;
    try {
      if (!records.hasNext()) {
        return null;
      }
      record = records.next();
    } catch (CsvParseException e) {
      throw new InputException(
          "%s: the row after row %s is too long to read, or has more than the limit of 16384 cells. Look there for an unclosed quote, or write the table with a row for each site and time."
              .formatted(path, line));
    }
    line = (int) record.getStartingLineNumber();
    List<String> cells = record.getFields();
    fields = cells;
    for (int i = 0; i < cells.size(); i++) {
      if (cells.get(i).indexOf('\n') >= 0) {
        refuseSwallowedRows(cells.get(i), cells.size());
      }
    }
    return delimiter == ' ' ? cells.stream().filter(cell -> !cell.isEmpty()).toList() : cells;
  }

  /** A cell may span lines, but one that holds whole rows comes from a stray quote. */
  private void refuseSwallowedRows(String cell, int width) {
    long delimiters = cell.chars().skip(cell.indexOf('\n')).filter(c -> c == delimiter).count();
    if (delimiter != ' ' && delimiters >= Math.max(2, width - 1)) {
      throw new InputException(
          "%s, row %s: a quote is not closed, so the next rows fall into one cell. Close or remove it."
              .formatted(path, line));
    }
  }

  @Override
  public List<String> spaced() {
    return keepsSpaces ? fields : List.of();
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public List<String> notices() {
    return decoding.fellBack()
        ? List.of(
            path.getFileName()
                + " is not UTF-8, and was read as Windows-1252. If names look wrong, give"
                + " --encoding.")
        : List.of();
  }
}
