package org.dynglg.report.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dynglg.data.Sites;
import org.dynglg.prediction.Marginals;
import org.dynglg.prediction.Query;

/** Keeps the predictions at a query's last time, for a map. */
public final class MapValues implements Marginals.Sink {
  /** A place and its row of {@link Marginals}. */
  record Point(double x, double y, double[] row) {}

  private final Query query;
  private final int time;
  private final List<Point> points = new ArrayList<>();

  public MapValues(Query query) {
    this.query = query;
    time =
        IntStream.range(0, query.sites().size())
            .flatMap(site -> Arrays.stream(query.times(site)))
            .max()
            .orElseThrow();
  }

  @Override
  public void accept(int site, double[][] rows) {
    int last = rows.length - 1;
    if (last >= 0 && query.times(site)[last] == time) {
      points.add(new Point(query.sites().x(site), query.sites().y(site), rows[last]));
    }
  }

  public int time() {
    return time;
  }

  public List<Point> points() {
    return points;
  }

  /** The training sites. */
  Sites stations() {
    return query.problem().sites();
  }
}
