package org.dynglg.model;

import java.util.Locale;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;

/** The correlation of the spatial process at distance d, written with r = d/φ. */
public enum Correlation {
  /** 1 / (1 + r^α), the paper's. The only family with a shape α. */
  CAUCHY,
  /** exp(-r). */
  EXPONENTIAL,
  /** (1 + √3 r) exp(-√3 r). */
  MATERN32,
  /** (1 + √5 r + 5r²/3) exp(-√5 r). */
  MATERN52,
  /** exp(-r²). */
  GAUSSIAN,
  /** 1 - 3r/2 + r³/2 up to r = 1, and 0 beyond. */
  SPHERICAL;

  private static final double ROOT3 = Math.sqrt(3);
  private static final double ROOT5 = Math.sqrt(5);

  /** The family of that name. Case and punctuation are ignored, so "Matern-3/2" will do. */
  @Internal
  public static Correlation parse(String name) {
    String bare = name.toUpperCase(Locale.ROOT).replace('É', 'E').replaceAll("[^A-Z0-9]", "");
    for (Correlation family : values()) {
      if (family.name().equals(bare)) {
        return family;
      }
    }
    throw new InputException(
        "There is no correlation '"
            + name
            + "'. Use cauchy, exponential, matern32, matern52, gaussian or spherical.");
  }

  /** The correlation at a distance. Only {@link #CAUCHY} reads {@code alpha}. */
  @Internal
  public double at(double distance, double phi, double alpha) {
    double r = distance / phi;
    return switch (this) {
      case CAUCHY -> 1 / (1 + Math.pow(r, alpha));
      case EXPONENTIAL -> Math.exp(-r);
      case MATERN32 -> (1 + ROOT3 * r) * Math.exp(-ROOT3 * r);
      case MATERN52 -> (1 + ROOT5 * r + 5 * r * r / 3) * Math.exp(-ROOT5 * r);
      case GAUSSIAN -> Math.exp(-r * r);
      case SPHERICAL -> r < 1 ? 1 - 1.5 * r + 0.5 * r * r * r : 0;
    };
  }

  /** The Cauchy correlation from ln r, which saves a logarithm where the distances are reused. */
  @Internal
  public static double cauchy(double logRatio, double alpha) {
    return 1 / (1 + Math.exp(alpha * logRatio));
  }

  /** The derivative with respect to ln φ, given r and the correlation c there. */
  @Internal
  public double byLogRange(double r, double alpha, double c) {
    return switch (this) {
      case CAUCHY -> alpha * c * (1 - c);
      case EXPONENTIAL -> r * c;
      case MATERN32 -> 3 * r * r * c / (1 + ROOT3 * r);
      case MATERN52 -> 5 * r * r * (1 + ROOT5 * r) * c / (3 + 3 * ROOT5 * r + 5 * r * r);
      case GAUSSIAN -> 2 * r * r * c;
      case SPHERICAL -> r < 1 ? 1.5 * r * (1 - r * r) : 0;
    };
  }
}
