package org.dynglg.io.prediction;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.data.Sites;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.prediction.Query;

/** The tables of summaries and of joint draws. */
public final class PredictionCsv implements PredictionFile {
  private static final List<String> DRAWS_HEADER = List.of("draw", "site", "date", "value");

  /** A draw's number, and the separators of a row. */
  private static final int OTHER_CHARACTERS = 6;

  private final PredictionTable table;
  private final Query query;
  private final CsvWriter csv;

  PredictionCsv(PredictionTable table, Path file) throws IOException {
    this.table = table;
    query = table.query();
    csv = CsvWriter.create(file);
    csv.text("site");
    table.rows().keyNames().forEach(csv::text);
    table.columns().forEach(csv::text);
    csv.header(table.coordinates());
  }

  static boolean isStart(String text) {
    return text.startsWith("site,date,mean,sd,q")
        || text.startsWith("site,period,from,to,times,observed,length,mean,sd,q")
        || text.startsWith(String.join(",", DRAWS_HEADER) + "\n");
  }

  static double bytes(PredictionTable table) {
    return (double) table.size()
        * (table.charactersOfKeys(table.rows().keyNames().size())
            + table.charactersOfValues()
            + table.charactersOfPlace()
            + OTHER_CHARACTERS);
  }

  /** About the size of so many joint draws. */
  public static double bytesOfDraws(PredictionTable table, int draws) {
    return (double) draws
        * table.query().cells()
        * (table.charactersOfKeys(1) + table.digits() + OTHER_CHARACTERS);
  }

  @Override
  public void write(int site, double[][] rows) throws IOException {
    Sites sites = query.sites();
    int[] times = table.rows().times(site);
    for (int i = 0; i < rows.length; i++) {
      boolean known = table.rows().isKnown(times[i], site);
      csv.text(sites.names().get(site));
      table.rows().keys(times[i], site).forEach(csv::text);
      for (int column = 0; column < table.columns().size(); column++) {
        value(csv, table.value(rows[i], column), known, table.digits(column));
      }
      csv.number(sites.x(site)).number(sites.y(site)).endRow();
    }
  }

  @Override
  public void commit() throws IOException {
    csv.commit();
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }

  /** Writes joint draws, which are {@code [draw][cell]} with cells by site and then time. */
  public static void writeDraws(PredictionTable table, Path file, double[][] draws)
      throws IOException {
    Query query = table.query();
    try (CsvWriter csv = CsvWriter.create(file)) {
      csv.header(DRAWS_HEADER);
      for (int draw = 0; draw < draws.length; draw++) {
        for (int site = 0, cell = 0; site < query.sites().size(); site++) {
          for (int time : query.times(site)) {
            csv.integer(draw + 1).text(query.sites().names().get(site)).text(table.date(time));
            value(csv, draws[draw][cell++], query.isKnown(time, site), table.digits()).endRow();
          }
        }
      }
      csv.commit();
    }
  }

  private static CsvWriter value(CsvWriter csv, double value, boolean exact, int digits) {
    return exact ? csv.number(value) : csv.number(value, digits);
  }
}
