package org.dynglg.report.map;

import java.awt.Color;
import java.awt.Paint;
import java.util.List;
import org.jfree.chart.renderer.PaintScale;

/**
 * Colours over a range of values. Both ramps, viridis and magma (Smith and van der Walt, public
 * domain), grow steadily lighter, so they read in any colour vision and in grey.
 */
record Palette(List<Integer> stops, double lower, double upper) implements PaintScale {
  static final List<Integer> VIRIDIS =
      List.of(
          0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725);
  static final List<Integer> MAGMA =
      List.of(
          0x000004, 0x1D1147, 0x51127C, 0x822681, 0xB63679, 0xE65164, 0xFB8861, 0xFEC287, 0xFCFDBF);

  @Override
  public double getLowerBound() {
    return lower;
  }

  @Override
  public double getUpperBound() {
    return upper;
  }

  @Override
  public Paint getPaint(double value) {
    if (Double.isNaN(value)) {
      return Color.LIGHT_GRAY;
    }
    double position =
        (stops.size() - 1) * Math.max(0, Math.min(1, (value - lower) / (upper - lower)));
    int below = Math.min(stops.size() - 2, (int) position);
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = stops.get(below) >> shift & 0xFF;
      int to = stops.get(below + 1) >> shift & 0xFF;
      rgb |= (int) Math.round(from + (position - below) * (to - from)) << shift;
    }
    return new Color(rgb);
  }
}
