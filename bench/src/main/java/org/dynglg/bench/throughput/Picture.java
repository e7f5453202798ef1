package org.dynglg.bench.throughput;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.LineAndShapeRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.category.DefaultCategoryDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** The results as a plot: each ratio beside its goal, and below them the curves. */
final class Picture {
  private static final int WIDTH = 1400;
  private static final int CAPTION = 40;
  private static final int CURVES = 330;
  // From Okabe and Ito's palette. Shapes tell the marks apart as well.
  private static final Color BLUE = new Color(0x0072B2);
  private static final Color ORANGE = new Color(0xE69F00);
  private static final Color GRID = new Color(0xDDDDDD);
  private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
  private static final Font TITLE = TEXT.deriveFont(Font.BOLD, 16);

  private Picture() {}

  /** A PNG file's bytes. */
  static byte[] of(Results results) throws IOException {
    List<Figure> ratios =
        results.figures(
            figure -> figure.goal != null && figure.least() > 0 && Double.isFinite(figure.most()));
    List<Figure> points =
        results.figures(figure -> figure.at > 0 && Double.isFinite(figure.most()));
    List<String> curves = points.stream().map(figure -> figure.title).distinct().toList();
    int upper = ratios.isEmpty() ? 0 : 130 + 32 * ratios.size();
    int height = upper + (curves.isEmpty() ? 0 : CURVES) + CAPTION;
    BufferedImage image = new BufferedImage(WIDTH, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    canvas.setPaint(Color.WHITE);
    canvas.fillRect(0, 0, WIDTH, height);
    if (!ratios.isEmpty()) {
      draw(ratios(ratios), canvas, new Rectangle2D.Double(0, 8, WIDTH - 16, upper - 16));
    }
    for (int i = 0; i < curves.size(); i++) {
      String name = curves.get(i);
      double width = (WIDTH - 16.0) / curves.size();
      draw(
          curve(name, points.stream().filter(point -> point.title.equals(name)).toList()),
          canvas,
          new Rectangle2D.Double(i * width, upper + 8, width, CURVES - 8));
    }
    canvas.setPaint(Color.DARK_GRAY);
    canvas.setFont(TEXT);
    canvas.drawString(results.machine + ". Seeds: " + results.seeds.size() + ".", 12, height - 14);
    canvas.dispose();
    return ChartUtils.encodeAsPNG(image);
  }

  private static void draw(JFreeChart chart, Graphics2D canvas, Rectangle2D area) {
    chart.setBackgroundPaint(Color.WHITE);
    chart.getPlot().setOutlinePaint(GRID);
    chart.draw(canvas, area);
  }

  private static JFreeChart ratios(List<Figure> figures) {
    DefaultCategoryDataset marks = new DefaultCategoryDataset();
    for (Figure figure : figures) {
      Goal goal = Objects.requireNonNull(figure.goal);
      String label = figure.title + ": " + Figure.round(figure.median());
      marks.addValue(
          Double.isNaN(goal.must()) ? null : (Number) goal.progress(goal.must()),
          "must reach",
          label);
      marks.addValue(1, "aim", label);
      for (int i = 0; i < figure.readings.size(); i++) {
        marks.addValue(
            goal.progress(figure.readings.get(i).value()),
            i == 0 ? "one seed" : "seed " + i,
            label);
      }
    }
    LineAndShapeRenderer renderer = new LineAndShapeRenderer(false, true);
    renderer.setSeriesPaint(0, ORANGE);
    renderer.setSeriesShape(0, ShapeUtils.createUpTriangle(8));
    renderer.setSeriesPaint(1, Color.BLACK);
    renderer.setSeriesShape(1, new Rectangle2D.Double(-1, -11, 2, 22));
    for (int series = 2; series < marks.getRowCount(); series++) {
      renderer.setSeriesPaint(series, BLUE);
      renderer.setSeriesShape(series, new Ellipse2D.Double(-4, -4, 8, 8));
      renderer.setSeriesVisibleInLegend(series, series == 2);
    }
    renderer.setDefaultLegendTextFont(TEXT);
    CategoryAxis names = new CategoryAxis();
    names.setTickLabelFont(TEXT);
    names.setTickLabelPaint(Color.BLACK);
    names.setMaximumCategoryLabelWidthRatio(0.6f);
    CategoryPlot plot =
        new CategoryPlot(
            marks, names, doubling("as a multiple of the aim; further right is better"), renderer);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.setDomainGridlinesVisible(true);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    return new JFreeChart("Ratios measured side by side, with their medians", TITLE, plot, true);
  }

  private static JFreeChart curve(String name, List<Figure> points) {
    YIntervalSeries series = new YIntervalSeries(name);
    points.forEach(point -> series.add(point.at, point.median(), point.least(), point.most()));
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    data.addSeries(series);
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    renderer.setDefaultLinesVisible(true);
    renderer.setSeriesPaint(0, BLUE);
    renderer.setSeriesStroke(0, new BasicStroke(2));
    renderer.setSeriesShape(0, new Ellipse2D.Double(-4, -4, 8, 8));
    NumberAxis rate = new NumberAxis(points.get(0).unit + ", median and range");
    rate.setLabelFont(TEXT);
    rate.setTickLabelFont(TEXT);
    rate.setNumberFormatOverride(plainNumbers());
    XYPlot plot = new XYPlot(data, doubling(name), rate, renderer);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    return new JFreeChart("By " + name, TITLE, plot, false);
  }

  private static LogAxis doubling(String label) {
    LogAxis axis = new LogAxis(label);
    axis.setBase(2);
    axis.setTickUnit(new NumberTickUnit(1));
    axis.setNumberFormatOverride(plainNumbers());
    axis.setLabelFont(TEXT);
    axis.setTickLabelFont(TEXT);
    return axis;
  }

  private static DecimalFormat plainNumbers() {
    return new DecimalFormat("0.###", DecimalFormatSymbols.getInstance(Locale.ROOT));
  }
}
