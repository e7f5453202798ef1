package org.dynglg.io.diagnose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Summary;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.io.draws.DrawSet;
import org.dynglg.io.summary.SummaryCsv;
import org.dynglg.io.summary.SummaryTable;
import org.dynglg.io.summary.VerdictText;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.parallel.Pool;
import org.dynglg.parallel.Summaries;

/** Some draws with their summaries and the verdict on them. */
public record Diagnosis(DrawSet set, List<Summary> summaries, Verdict verdict) {
  /** The first line of {@link #writeCsv}. */
  public static final String CSV_HEADER = String.join(",", SummaryCsv.HEADER) + ",ess_spectral";

  public static Diagnosis of(DrawSet set, int targetEss, Pool pool) {
    List<Summary> summaries = Summaries.of(set.draws(), set.count(), pool);
    return new Diagnosis(set, summaries, Verdict.ofSummaries(summaries, targetEss));
  }

  /** The table, a blank line and the verdict. */
  public List<String> lines() {
    List<String> lines =
        new ArrayList<>(SummaryTable.lines(summaries, set.names()::get, set.labels()::get));
    lines.add("");
    lines.addAll(
        VerdictText.lines(
            verdict, summaries, set.names()::get, set.labels()::get, set.chainNames()::get));
    return lines;
  }

  /** The columns of a run's summary, and coda's effective size. */
  public void writeCsv(Path file) throws IOException {
    Diagnostics diagnostics = new Diagnostics();
    List<double[][]> columns = set.columns();
    try (CsvWriter out = CsvWriter.create(file)) {
      out.header(CSV_HEADER.split(","));
      for (int v = 0; v < set.count(); v++) {
        SummaryCsv.cells(out, set.names().get(v), summaries.get(v), set.labels().get(v))
            .number(diagnostics.spectralEss(columns.get(v)))
            .endRow();
      }
      out.commit();
    }
  }
}
