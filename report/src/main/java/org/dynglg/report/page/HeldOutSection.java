package org.dynglg.report.page;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.score.HeldOut;
import org.dynglg.model.Score;
import org.dynglg.score.ScoredCell;

/** Predictions of held-out responses: their scores, their calibration, and some of them. */
final class HeldOutSection {
  private static final int MOST_POINTS = 1500;
  private static final int MOST_SITES = 4;

  /** Each is 2.5% wide, so that the central intervals come in steps of 5%. */
  private static final int PIT_BINS = 40;

  private HeldOutSection() {}

  static Data of(HeldOut heldOut, Dataset dataset) {
    List<Data> scores = new ArrayList<>();
    for (Score score : Score.values()) {
      scores.add(describe(score).number("value", heldOut.scores().getOrDefault(score, Double.NaN)));
    }
    Map<String, List<ScoredCell>> bySite = new LinkedHashMap<>();
    for (ScoredCell cell : heldOut.cells()) {
      bySite.computeIfAbsent(cell.site(), site -> new ArrayList<>()).add(cell);
    }
    int siteCount = bySite.size();
    // A held-out site shows more than the few forecasts of a fitted one.
    Set<String> held = Set.copyOf(dataset.holdout());
    if (!Collections.disjoint(bySite.keySet(), held)) {
      bySite.keySet().retainAll(held);
    }
    List<Data> series = new ArrayList<>();
    for (List<ScoredCell> cells : worstToBest(new ArrayList<>(bySite.values()))) {
      Stride stride = Stride.of(cells.size(), MOST_POINTS);
      Data times = Axes.times(dataset.timeline(), stride, i -> cells.get(i).time());
      series.add(points(cells, stride).text("name", cells.get(0).site()).child("times", times));
    }
    return new Data()
        .text("response", dataset.response())
        .children("scores", scores)
        .number("count", heldOut.cells().size())
        .number("siteCount", siteCount)
        .flag("allSeries", series.size() == bySite.size())
        .child("pit", pit(heldOut.cells()))
        .child("sample", points(heldOut.cells(), Stride.of(heldOut.cells().size(), MOST_POINTS)))
        .children("series", series);
  }

  static Data describe(Score score) {
    return new Data().text("name", score.column()).text("description", score.description());
  }

  static Data pit(List<ScoredCell> cells) {
    Histogram histogram = new Histogram(0, 1.0 / PIT_BINS, PIT_BINS);
    for (ScoredCell cell : cells) {
      histogram.add(cell.pit());
    }
    return histogram.data();
  }

  /** All the sites if they are few; otherwise a few, evenly spread from the worst to the best. */
  private static List<List<ScoredCell>> worstToBest(List<List<ScoredCell>> sites) {
    if (sites.size() <= MOST_SITES) {
      return sites;
    }
    sites.sort(Comparator.comparingDouble(cells -> -meanSquaredError(cells)));
    List<List<ScoredCell>> some = new ArrayList<>();
    for (int i = 0; i < MOST_SITES; i++) {
      some.add(sites.get(i * (sites.size() - 1) / (MOST_SITES - 1)));
    }
    return some;
  }

  private static double meanSquaredError(List<ScoredCell> cells) {
    double sum = 0;
    for (ScoredCell cell : cells) {
      sum += Math.pow(cell.observed() - cell.mean(), 2);
    }
    return sum / cells.size();
  }

  private static Data points(List<ScoredCell> cells, Stride stride) {
    Band band = new Band(stride.count());
    double[] observed = new double[stride.count()];
    for (int i = 0; i < observed.length; i++) {
      ScoredCell cell = cells.get(i * stride.step());
      band.set(i, cell.lower(), cell.mean(), cell.upper());
      observed[i] = cell.observed();
    }
    return band.data().plotted("observed", observed);
  }
}
