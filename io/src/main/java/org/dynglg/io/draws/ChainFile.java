package org.dynglg.io.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dynglg.data.InputException;
import org.dynglg.io.draws.DrawTable.Row;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Rows;

/**
 * Reads a file's rows into chains. A file may join several parts end to end, each with its own
 * header or Stan's comments, and each with its own warm-up.
 */
final class ChainFile {
  private static final int LEADING_ROWS = 20;
  private static final int FOOTER_ROWS = 5;

  private record Draw(String chain, Row row) {}

  private final Path path;
  private final DrawTable table;
  private RowParser parser;
  private List<String> headerCells = List.of();

  private int part = 1;
  private final List<Draw> draws = new ArrayList<>();
  private StanComments comments;

  /** The comments since the last draw. If a new part begins, they are its own. */
  private final List<String> lateComments = new ArrayList<>();

  /** What is wrong with the rows since the last good one; they may yet prove to be a footer. */
  private final List<String> faults = new ArrayList<>();

  private ChainFile(Path path) {
    this.path = path;
    table = new DrawTable(path);
    parser = new RowParser(path, new Header(List.of(), 0, false));
    comments = new StanComments(path);
  }

  static DrawTable read(Path path) {
    ChainFile file = new ChainFile(path);
    try (Rows rows = Rows.open(path)) {
      file.read(rows);
      for (String notice : rows.notices()) {
        file.table.notices.add(notice.replaceAll(" If names look.*", ""));
      }
    }
    return file.finish();
  }

  private DrawTable finish() {
    endPart();
    if (table.chains.isEmpty()) {
      throw new InputException(
          faults.isEmpty()
              ? path + " holds no draws. It needs a row of names, then a row for each draw."
              : faults.get(0));
    }
    if (!faults.isEmpty()) {
      table.notices.add(
          "The last %s row(s) are left out. %s".formatted(faults.size(), faults.get(0)));
    }
    parser.checkCommas();
    table.columns.addAll(parser.columns());
    return table;
  }

  private void read(Rows rows) {
    List<List<String>> leading = new ArrayList<>();
    List<Integer> lines = new ArrayList<>();
    Map<Integer, List<String>> remarks = new LinkedHashMap<>();
    while (leading.size() < LEADING_ROWS && rows.next()) {
      if (isComment(rows)) {
        remarks.computeIfAbsent(leading.size(), at -> new ArrayList<>()).add(comment(rows));
      } else {
        leading.add(cells(rows));
        lines.add(rows.line());
      }
    }
    if (!leading.isEmpty()) {
      begin(leading);
    }
    for (int i = 0; i <= leading.size(); i++) {
      remarks.getOrDefault(i, List.of()).forEach(this::remark);
      if (i >= parser.header.start() && i < leading.size()) {
        add(leading.get(i), lines.get(i));
      }
    }
    while (rows.next()) {
      if (isComment(rows)) {
        remark(comment(rows));
      } else {
        add(cells(rows), rows.line());
      }
    }
  }

  /** A spreadsheet's error value also starts with #. */
  private static boolean isComment(Rows rows) {
    return rows.isComment() && !rows.cell(0).matches("#(N/A|[A-Z/0]+[!?])");
  }

  private static String comment(Rows rows) {
    return String.join(" ", cells(rows));
  }

  private static List<String> cells(Rows rows) {
    List<String> cells = new ArrayList<>(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      cells.add(rows.cell(i));
    }
    return cells;
  }

  private void begin(List<List<String>> leading) {
    Header header = Header.find(leading);
    table.namesInvented = header.invented();
    if (!header.invented()) {
      headerCells = leading.get(header.start() - 1);
      NotChains.refuseByColumns(path, header.names());
      if (Header.holdsUnits(leading, header.start())) {
        table.notices.add("The row below the names holds no number, and is left out.");
        header = new Header(header.names(), header.start() + 1, false);
      }
    }
    parser = new RowParser(path, header);
  }

  private void remark(String comment) {
    comments.add(comment, draws.size());
    lateComments.add(comment);
  }

  private void add(List<String> cells, int line) {
    boolean header = cells.equals(headerCells);
    if (!draws.isEmpty() && (header || comments.hasEnded())) {
      nextPart();
    }
    if (header) {
      return;
    }
    double[] values = new double[parser.header.width()];
    String fault = parser.parse(cells, line, values);
    if (fault != null) {
      faults.add(fault);
    }
    if (!faults.isEmpty() && (fault == null || faults.size() > FOOTER_ROWS)) {
      throw new InputException(faults.get(0));
    }
    if (fault == null) {
      String named = parser.chain(cells);
      String chain =
          named == null ? table.part(part) : "chain " + Cells.quote(named) + " of " + path;
      draws.add(new Draw(chain, new Row(line, values)));
      lateComments.clear();
    }
  }

  private void nextPart() {
    endPart();
    part++;
    comments = new StanComments(path);
    lateComments.forEach(comment -> comments.add(comment, 0));
  }

  private void endPart() {
    table.fromStan |= comments.areStans();
    int warmup = draws.isEmpty() ? 0 : comments.warmupRows(parser.header.names());
    if (warmup > 0) {
      if (draws.stream().map(Draw::chain).distinct().count() > 1) {
        throw new InputException(
            path
                + " joins several chains with saved warm-up. Give Stan's files, one for each chain.");
      }
      if (warmup >= draws.size()) {
        throw new InputException(
            table.part(part) + " holds only warm-up. Let the sampler run for longer.");
      }
      table.notices.add("Saved warm-up is left out: " + warmup + " draws a chain.");
    }
    draws.subList(warmup, draws.size()).forEach(draw -> table.add(draw.chain(), draw.row()));
    draws.clear();
  }
}
