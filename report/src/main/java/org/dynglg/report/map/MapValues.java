package org.dynglg.report.map;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.io.prediction.PredictionTable;
import org.dynglg.prediction.Marginals;

/** Keeps the predictions at a table's last time, for a map. */
public final class MapValues implements Marginals.Sink {
  private final PredictionTable table;
  private final int time;
  private final List<Integer> sites = new ArrayList<>();
  private final List<double[]> rows = new ArrayList<>();

  public MapValues(PredictionTable table) {
    this.table = table;
    int[] times = table.times();
    time = times[times.length - 1];
  }

  @Override
  public void accept(int site, double[][] own) {
    int last = own.length - 1;
    if (last >= 0 && table.rows().times(site)[last] == time) {
      sites.add(site);
      rows.add(own[last]);
    }
  }

  /** The label of the time that is kept. */
  public String time() {
    return table.rows().label(time);
  }

  /** That time in words, once the sites have come. */
  String caption() {
    return table.rows().caption(time, sites.get(0));
  }

  PredictionTable table() {
    return table;
  }

  int[] sites() {
    return sites.stream().mapToInt(Integer::intValue).toArray();
  }

  /** One column of {@link Marginals} at those sites. */
  double[] column(int column) {
    return rows.stream().mapToDouble(row -> row[column]).toArray();
  }
}
