package org.dynglg.io.draws;

import java.io.IOException;
import java.nio.file.Path;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.io.table.Disk;

/** Draws as rows of a table, with every value written so that it reads back exactly. */
public final class PlainCsv {
  private PlainCsv() {}

  /** Writes all chains to one file, in the form that R's {@code posterior::as_draws_df} takes. */
  public static void write(DrawSet set, Path file) throws IOException {
    try (CsvWriter out = CsvWriter.create(file)) {
      out.text(".chain").text(".iteration").header(set.names());
      for (int chain = 0; chain < set.draws().chains(); chain++) {
        for (int draw = 0; draw < set.draws().length(); draw++) {
          endWithDraw(out.integer(chain + 1).integer(draw + 1), set, chain, draw);
        }
      }
      out.commit();
    }
  }

  /** Refuses draws whose text the disk of a file or folder has no room for. */
  public static void requireRoom(DrawSet set, Path path, String remedy) {
    double values = (double) set.draws().chains() * set.draws().length() * set.count();
    Disk.requireRoom(path, values * Disk.BYTES_PER_EXACT_NUMBER, "The draws", remedy);
  }

  /** Adds one draw's values to a row, and ends it. */
  public static void endWithDraw(CsvWriter out, DrawSet set, int chain, int draw)
      throws IOException {
    double[] row = new double[set.count()];
    set.draws().row(chain, draw, row);
    for (double value : row) {
      out.numberForR(value);
    }
    out.endRow();
  }
}
