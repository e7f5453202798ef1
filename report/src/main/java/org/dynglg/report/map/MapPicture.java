package org.dynglg.report.map;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.dynglg.data.Sites;
import org.dynglg.io.gis.Boundary;
import org.dynglg.io.gis.GridShape;
import org.dynglg.io.gis.Longitudes;
import org.dynglg.io.prediction.PredictionTable;
import org.dynglg.io.table.AtomicFile;
import org.dynglg.prediction.Marginals;
import org.jfree.chart.ChartRenderingInfo;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.renderer.xy.XYItemRenderer;
import org.jfree.chart.renderer.xy.XYShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;
import org.jfree.data.xy.DefaultXYZDataset;
import org.jspecify.annotations.Nullable;

/** Maps of the mean, the sd and the exceedance probability, side by side and true to scale. */
public final class MapPicture {
  private static final int SIDE = 520;
  private static final int LEAST_WIDTH = 320;
  private static final int LEFT = 84;
  private static final int RIGHT = 26;
  private static final int TOP = 36;
  private static final int AXIS = 48;
  private static final int LEGEND = 56;
  private static final int CAPTION = 30;
  private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  private final MapValues values;
  private final double[] x;
  private final double[] y;

  /** The size of a cell, if the points lie on a grid; otherwise 0. */
  private final double xStep;

  private final double yStep;
  private final Range xRange;
  private final Range yRange;
  private final int width;
  private final int height;
  private final Overlay overlay;

  private MapPicture(MapValues values, Optional<Boundary> region) {
    this.values = values;
    PredictionTable table = values.table();
    Sites sites = table.query().sites();
    Longitudes span = table.span();
    x = Arrays.stream(values.sites()).mapToDouble(sites::x).map(span::unwrap).toArray();
    y = Arrays.stream(values.sites()).mapToDouble(sites::y).toArray();
    Optional<GridShape> grid = table.grid(values.sites());
    xStep = grid.map(shape -> shape.x().step()).orElse(0.0);
    yStep = grid.map(shape -> shape.y().step()).orElse(0.0);
    double extent = Math.max(around(x, 0).getLength(), around(y, 0).getLength());
    // A grid fills the frame, unless there is an outline to show around it.
    double margin = grid.isPresent() && region.isEmpty() ? 0 : extent > 0 ? extent / 25 : 1;
    Range across = around(x, margin + xStep / 2);
    yRange = around(y, margin + yStep / 2);
    double ratio = span.unitRatio(yRange.getCentralValue());
    double shape = across.getLength() * ratio / yRange.getLength();
    height = (int) Math.max(8, Math.round(SIDE * Math.min(1, 1 / shape)));
    width = (int) Math.max(LEAST_WIDTH, Math.round(SIDE * Math.min(1, shape)));
    double spare = Math.max(0, width / (height * shape) - 1) / 2;
    xRange = Range.expand(across, spare, spare);
    overlay = new Overlay(table.system(), xRange, yRange, table.query().problem().sites(), region);
  }

  /** Draws the picture, with a map of exceedance if there is a threshold. */
  public static void write(Path file, MapValues values, Optional<Boundary> region)
      throws IOException {
    BufferedImage image;
    try {
      image = new MapPicture(values, region).draw();
    } catch (LinkageError | InternalError e) {
      throw new IOException(
          "the tables are written, but this Java cannot draw the map. Install fontconfig and a"
              + " font, such as DejaVu. ("
              + e
              + ")",
          e);
    }
    AtomicFile.write(file, ChartUtils.encodeAsPNG(image));
  }

  private static Range around(double[] values, double margin) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return new Range(range.getMin() - margin, range.getMax() + margin);
  }

  private BufferedImage draw() {
    String response = values.table().response();
    double threshold = values.table().rows().exceeded();
    List<JFreeChart> charts = new ArrayList<>();
    charts.add(chart("Mean of " + response, Marginals.MEAN, Palette.VIRIDIS));
    charts.add(chart("Standard deviation", Marginals.SD, Palette.MAGMA));
    if (!Double.isNaN(threshold)) {
      String limit = BigDecimal.valueOf(threshold).stripTrailingZeros().toPlainString();
      charts.add(chart("Probability above " + limit, Marginals.EXCEEDANCE, Palette.VIRIDIS));
    }
    int across = LEFT + width + RIGHT;
    int down = TOP + height + AXIS + LEGEND;
    BufferedImage image =
        new BufferedImage(across * charts.size(), down + CAPTION, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    for (int i = 0; i < charts.size(); i++) {
      ChartRenderingInfo layout = new ChartRenderingInfo(null);
      charts.get(i).draw(graphics, new Rectangle2D.Double(i * across, 0, across, down), layout);
      overlay.draw(graphics, layout.getPlotInfo().getDataArea());
    }
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setColor(Color.DARK_GRAY);
    graphics.setFont(TEXT);
    graphics.drawString(
        "Predictions of "
            + response
            + " "
            + values.caption()
            + ". White dots are the fitted stations."
            + (overlay.hasCoastlines() ? " Lines: Natural Earth." : ""),
        LEFT,
        down + CAPTION / 2);
    graphics.dispose();
    return image;
  }

  private JFreeChart chart(String title, int column, List<Integer> colours) {
    double[] z = values.column(column);
    Palette palette =
        column == Marginals.EXCEEDANCE ? new Palette(colours, 0, 1) : over(z, colours);
    DefaultXYZDataset cells = new DefaultXYZDataset();
    cells.addSeries(title, new double[][] {x, y, z});
    boolean geographic = values.table().system().geographic();
    XYPlot plot =
        new XYPlot(
            cells,
            axis(geographic ? "Longitude (°E)" : "x", xRange),
            axis(geographic ? "Latitude (°N)" : "y", yRange),
            renderer(palette));
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    plot.setBackgroundPaint(new Color(0xEEEEEE));
    // Fixed margins leave the map exactly the size that keeps it to scale.
    plot.setInsets(new RectangleInsets(0, 0, 0, RIGHT));
    AxisSpace left = new AxisSpace();
    left.setLeft(LEFT);
    plot.setFixedRangeAxisSpace(left);
    AxisSpace below = new AxisSpace();
    below.setBottom(AXIS);
    plot.setFixedDomainAxisSpace(below);

    JFreeChart chart = new JFreeChart(title, TEXT.deriveFont(Font.BOLD, 16), plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    chart.getTitle().setMaximumLinesToDisplay(1);
    chart.getTitle().setPadding(8, LEFT, 8, RIGHT);
    PaintScaleLegend legend =
        new PaintScaleLegend(palette, axis(null, new Range(palette.lower(), palette.upper())));
    legend.setPosition(RectangleEdge.BOTTOM);
    legend.setAxisLocation(AxisLocation.BOTTOM_OR_LEFT);
    legend.setMargin(8, LEFT, 10, RIGHT);
    legend.setSubdivisionCount(width / 2);
    chart.addSubtitle(legend);
    chart.setAntiAlias(xStep == 0);
    chart.setTextAntiAlias(true);
    return chart;
  }

  private static Palette over(double[] z, List<Integer> colours) {
    DoubleSummaryStatistics range = Arrays.stream(z).filter(Double::isFinite).summaryStatistics();
    double lower = range.getCount() == 0 ? 0 : range.getMin();
    double upper = range.getCount() == 0 ? 0 : range.getMax();
    // A flat map still needs a range that an axis can label.
    double least = upper == 0 ? 1 : 1e-3 * Math.abs(upper);
    return new Palette(colours, lower, upper - lower > 1e-6 * least ? upper : lower + least);
  }

  private XYItemRenderer renderer(Palette palette) {
    if (xStep > 0) {
      XYBlockRenderer blocks = new XYBlockRenderer();
      blocks.setBlockWidth(xStep);
      blocks.setBlockHeight(yStep);
      blocks.setPaintScale(palette);
      return blocks;
    }
    XYShapeRenderer dots = new XYShapeRenderer();
    dots.setPaintScale(palette);
    double size = Math.max(4, Math.min(16, 1.6 * Math.sqrt((double) width * height / x.length)));
    dots.setSeriesShape(0, dot(size));
    return dots;
  }

  private static Ellipse2D dot(double size) {
    return new Ellipse2D.Double(-size / 2, -size / 2, size, size);
  }

  private static NumberAxis axis(@Nullable String label, Range range) {
    NumberAxis axis = new NumberAxis(label);
    axis.setRange(range);
    axis.setLabelFont(TEXT);
    axis.setTickLabelFont(TEXT);
    axis.setTickLabelInsets(new RectangleInsets(4, 10, 4, 10));
    return axis;
  }
}
