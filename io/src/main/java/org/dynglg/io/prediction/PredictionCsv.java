package org.dynglg.io.prediction;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dynglg.data.Sites;
import org.dynglg.io.table.CsvWriter;
import org.dynglg.io.time.Timeline;
import org.dynglg.model.Transform;
import org.dynglg.prediction.Marginals;
import org.dynglg.prediction.Query;
import org.dynglg.problem.Scale;

/** The tables of summaries and of joint draws. */
public final class PredictionCsv {
  private static final List<String> SUMMARY_START = List.of("site", "date", "mean", "sd");
  private static final List<String> DRAWS_HEADER = List.of("draw", "site", "date", "value");
  private static final int DIGITS = 6;

  private final Query query;
  private final Timeline timeline;
  private final Map<Integer, String> labels = new HashMap<>();
  private final int digits;

  public PredictionCsv(Query query, Timeline timeline) {
    this.query = query;
    this.timeline = timeline;
    // A response far from zero needs more digits to show the same detail.
    Scale scale = query.problem().responseScale();
    boolean logged = query.problem().model().transform() == Transform.LOG;
    double offset = (logged ? 1 : Math.abs(scale.centre())) / scale.spread();
    digits = (int) Math.min(15, DIGITS + Math.log10(Math.max(1, offset)));
  }

  /** Whether a file starts as these tables do. */
  public static boolean isOne(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(64), StandardCharsets.UTF_8);
      return start.startsWith(String.join(",", SUMMARY_START) + ",q")
          || start.startsWith(String.join(",", DRAWS_HEADER) + "\n");
    }
  }

  public void header(CsvWriter csv, double[] probabilities, boolean exceedance) throws IOException {
    List<String> names = new ArrayList<>(SUMMARY_START);
    for (double probability : probabilities) {
      BigDecimal percent = BigDecimal.valueOf(probability).movePointRight(2);
      names.add("q" + percent.stripTrailingZeros().toPlainString());
    }
    names.addAll(exceedance ? List.of("p_exceed") : List.of());
    names.addAll(query.sites().isGeographic() ? List.of("lon", "lat") : List.of("x", "y"));
    csv.header(names);
  }

  /** Writes one site's rows of {@link Marginals}. */
  public void rows(CsvWriter csv, int site, double[][] rows, boolean exceedance)
      throws IOException {
    Sites sites = query.sites();
    for (int i = 0; i < rows.length; i++) {
      int time = query.times(site)[i];
      boolean known = query.isKnown(time, site);
      keys(csv, time, site);
      for (int column = 0; column < rows[i].length; column++) {
        if (column != Marginals.EXCEEDANCE) {
          value(csv, rows[i][column], known);
        }
      }
      if (exceedance) {
        // Rounded, since a far tail's digits mean nothing.
        csv.number(Math.rint(rows[i][Marginals.EXCEEDANCE] * 1e6) / 1e6, DIGITS);
      }
      csv.number(sites.x(site)).number(sites.y(site)).endRow();
    }
  }

  /** Writes joint draws, which are {@code [draw][cell]} with cells by site and then time. */
  public void draws(Path file, double[][] draws) throws IOException {
    try (CsvWriter csv = CsvWriter.create(file)) {
      csv.header(DRAWS_HEADER);
      for (int draw = 0; draw < draws.length; draw++) {
        for (int site = 0, cell = 0; site < query.sites().size(); site++) {
          for (int time : query.times(site)) {
            keys(csv.integer(draw + 1), time, site);
            value(csv, draws[draw][cell++], query.isKnown(time, site)).endRow();
          }
        }
      }
      csv.commit();
    }
  }

  private void keys(CsvWriter csv, int time, int site) {
    csv.text(query.sites().names().get(site)).text(labels.computeIfAbsent(time, timeline::label));
  }

  private CsvWriter value(CsvWriter csv, double value, boolean exact) {
    return exact ? csv.number(value) : csv.number(value, digits);
  }
}
