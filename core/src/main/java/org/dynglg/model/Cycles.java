package org.dynglg.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;

/**
 * The columns that a model's seasons add to F, and the discount factors that suit them.
 *
 * <p>The columns are the same at every site, so only time tells their coefficients from each other
 * and from the intercept. That takes a {@link #span}. A filter that forgets faster sees only an arc
 * of each wave, and extrapolates it as wildly as a polynomial.
 */
@Internal
public final class Cycles {
  /** Frequencies closer than this, in cycles a step, differ only by rounding. */
  private static final double SAME = 1e-12;

  /**
   * The least weight δ^span that a reading one span old may keep. A forecast's variance is then at
   * most about its inverse times the estimate's, however many harmonics there are.
   */
  private static final double LEAST_WEIGHT = 0.02;

  /** A column of F: the cosine or the sine of one harmonic. */
  public record Wave(Season season, int harmonic, boolean sine) {
    /** Its value at any time, the first fitted one being 0. */
    public double at(int t) {
      double angle = 2 * Math.PI * ((double) harmonic * t % season.period()) / season.period();
      return sine ? Math.sin(angle) : Math.cos(angle);
    }

    /** Its root mean square over a cycle. */
    public double spread() {
      return alternates() ? 1 : Math.sqrt(0.5);
    }

    /** Such as {@code season 7 cos}, or {@code season 7/2 sin} for the second harmonic. */
    public String name() {
      return "season " + length() + (sine ? " sin" : " cos");
    }

    private String length() {
      return Season.plain(season.period()) + (harmonic == 1 ? "" : "/" + harmonic);
    }

    private double frequency() {
      return harmonic / season.period();
    }

    /** Whether it is at the Nyquist frequency, where the cosine is ±1 and the sine is 0. */
    private boolean alternates() {
      return 0.5 - frequency() < SAME;
    }
  }

  private final List<Wave> waves = new ArrayList<>();
  private double span;

  /** Refuses seasons that share a frequency. */
  public Cycles(List<Season> seasons) {
    for (Season season : seasons) {
      for (int h = 1; h <= season.harmonics(); h++) {
        Wave cosine = new Wave(season, h, false);
        waves.forEach(other -> tellApart(cosine, other));
        waves.add(cosine);
        span = Math.max(span, season.period());
        if (!cosine.alternates()) {
          waves.add(new Wave(season, h, true));
          // Read once a step, the frequency f beats against 1 - f.
          span = Math.max(span, 1 / (1 - 2 * cosine.frequency()));
        }
      }
    }
  }

  private void tellApart(Wave wave, Wave other) {
    double beat = Math.abs(wave.frequency() - other.frequency());
    if (beat < SAME) {
      throw new InputException(
          "Seasons %s and %s both have a wave of %s steps. Leave one out, or give the longer fewer harmonics."
              .formatted(other.season(), wave.season(), wave.length()));
    }
    span = Math.max(span, 1 / beat);
  }

  /** The columns: each harmonic's cosine and then its sine, season by season. */
  public List<Wave> waves() {
    return List.copyOf(waves);
  }

  /** The steps that tell all the waves apart: the longest period, or beat. 0 with no season. */
  public double span() {
    return span;
  }

  /** The least discount factor that remembers enough of a span; 0 with no season. */
  public double leastDiscount() {
    return waves.isEmpty() ? 0 : discount(-Math.expm1(Math.log(LEAST_WEIGHT) / span));
  }

  /** The discount factor whose window, 1/(1 - δ), is a span; 0 with no season. */
  double spanningDiscount() {
    return waves.isEmpty() ? 0 : discount(1 / span);
  }

  /** 1 - loss, rounded up to a number that is easy to type. */
  private static double discount(double loss) {
    BigDecimal rounded = new BigDecimal(loss, new MathContext(2, RoundingMode.DOWN));
    return BigDecimal.ONE.subtract(rounded).doubleValue();
  }
}
