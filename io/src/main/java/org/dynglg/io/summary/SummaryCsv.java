package org.dynglg.io.summary;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.Fit;
import org.dynglg.diagnostics.Summary;
import org.dynglg.io.table.CsvWriter;

/** The columns of summary.csv. */
public final class SummaryCsv {
  /** Their names. */
  public static final List<String> HEADER =
      List.of(
          "variable,mean,sd,q2.5,q50,q97.5,mcse_mean,ess_bulk,ess_tail,rhat,geweke_z,label"
              .split(","));

  private SummaryCsv() {}

  /** Writes the file for a fit. */
  public static void write(Path path, Fit fit) throws IOException {
    try (CsvWriter out = CsvWriter.create(path)) {
      out.header(HEADER);
      List<Summary> summaries = fit.summaries();
      for (int v = 0; v < summaries.size(); v++) {
        cells(out, fit.layout().name(v), summaries.get(v), fit.layout().label(v)).endRow();
      }
      out.commit();
    }
  }

  /** Adds one variable's cells, and leaves the row open. */
  public static CsvWriter cells(CsvWriter out, String name, Summary summary, String label) {
    return out.text(name)
        .numberForR(summary.mean())
        .numberForR(summary.sd())
        .numberForR(summary.q025())
        .numberForR(summary.median())
        .numberForR(summary.q975())
        .numberForR(summary.mcseMean())
        .numberForR(summary.essBulk())
        .numberForR(summary.essTail())
        .numberForR(summary.rhat())
        .numberForR(summary.gewekeZ())
        .text(label);
  }
}
