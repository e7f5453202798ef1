package org.dynglg.io.prediction;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.gis.CoordinateSystem;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Decimals;
import org.dynglg.model.Model;

/** Covariates read from GeoTIFFs, at the sites and times to predict. */
public final class RasterCovariates {
  /** A layer's values at the sites, by band. */
  private record Sampled(RasterLayer layer, Map<Integer, double[]> values) {}

  private final Dataset data;
  private final Consumer<String> notes;
  private final Map<String, Sampled> covariates = new HashMap<>();

  /** Starts with no covariate. */
  public RasterCovariates(Dataset data, Consumer<String> notes) {
    this.data = data;
    this.notes = notes;
  }

  /** The file in a value of --raster. */
  public static Path file(String source) {
    return RasterLayer.Source.parse(source).file();
  }

  /** Reads the covariates of one value of --raster, {@code [NAME=]FILE[:BAND]}. */
  public void read(String source, Model model, CoordinateSystem system, Sites sites, BitSet times)
      throws IOException {
    List<String> names =
        Stream.of(model.mean(), model.spaceVariance(), model.timeVariance())
            .flatMap(List::stream)
            .distinct()
            .toList();
    for (RasterLayer layer :
        RasterLayer.of(RasterLayer.Source.parse(source), names, data.timeline(), system, notes)) {
      if (covariates.put(layer.covariate(), sample(layer, sites, times)) != null) {
        throw new InputException(
            "--raster gives "
                + Cells.quote(layer.covariate())
                + " twice. Give each covariate once.");
      }
    }
  }

  private Sampled sample(RasterLayer layer, Sites sites, BitSet times) throws IOException {
    int[] bands =
        times.stream().map(layer::band).filter(band -> band >= 0).sorted().distinct().toArray();
    String what = Cells.quote(layer.covariate()) + " in " + layer.raster().path();
    if (bands.length == 0) {
      throw new InputException(
          "No band of %s is named for a time to predict, such as %s. Choose one, as in --raster NAME=FILE:1."
              .formatted(what, data.timeline().label(times.nextSetBit(0))));
    }
    double[][] values = layer.raster().at(sites, bands);
    DoubleSummaryStatistics range =
        Arrays.stream(values)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (range.getCount() == 0) {
      throw new InputException(
          "%s has no value at any point to predict. It runs %s; check its area, and --crs if x and y are planar."
              .formatted(layer.raster().path(), layer.raster().extent()));
    }
    compareWithData(layer, what, range, times.cardinality() > 1);
    Map<Integer, double[]> byBand = new HashMap<>();
    IntStream.range(0, bands.length).forEach(b -> byBand.put(bands[b], values[b]));
    return new Sampled(layer, byBand);
  }

  /** Another unit, or a code for missing that the file does not declare, shows in the range. */
  private void compareWithData(
      RasterLayer layer, String what, DoubleSummaryStatistics range, boolean severalTimes) {
    Panel panel = data.panel();
    DoubleSummaryStatistics fitted = new DoubleSummaryStatistics();
    boolean changes = false;
    for (int s = 0; s < panel.sites().size(); s++) {
      int site = s;
      DoubleSummaryStatistics own =
          IntStream.range(0, panel.times())
              .mapToDouble(t -> panel.covariate(layer.covariate(), t, site))
              .filter(Double::isFinite)
              .summaryStatistics();
      changes |= own.getMax() > own.getMin();
      fitted.combine(own);
    }
    double width = fitted.getMax() - fitted.getMin();
    if (range.getMin() < fitted.getMin() - width || range.getMax() > fitted.getMax() + width) {
      notes.accept(
          "%s runs %s, but in the data %s. Check its unit and its nodata value; predictions that far out extrapolate."
              .formatted(what, show(range), show(fitted)));
    }
    if (changes && severalTimes && layer.bands().containsKey(RasterLayer.EVERY_TIME)) {
      notes.accept(what + " serves every time predicted, though in the data it changes over time.");
    }
  }

  private static String show(DoubleSummaryStatistics range) {
    return "from "
        + Decimals.rounded(range.getMin(), 4)
        + " to "
        + Decimals.rounded(range.getMax(), 4);
  }

  /** NaN if no raster gives it there and then. */
  public double value(String name, int time, int site) {
    Sampled sampled = covariates.get(name);
    double[] values = sampled == null ? null : sampled.values.get(sampled.layer.band(time));
    return values == null ? Double.NaN : values[site];
  }

  /** Whether each raster has a value at a site, at some time. */
  public boolean cover(int site) {
    return covariates.values().stream()
        .allMatch(own -> own.values.values().stream().anyMatch(band -> !Double.isNaN(band[site])));
  }
}
