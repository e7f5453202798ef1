package org.dynglg.model;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;

/** A prior distribution, named and parametrised as in Stan. Immutable. */
public final class Prior {
  /** The families on offer. */
  @Internal
  public enum Family {
    GAMMA,
    INV_GAMMA,
    LOGNORMAL,
    UNIFORM,
    NORMAL
  }

  private static final Pattern CALL = Pattern.compile("\\s*(\\w+)\\s*\\(([^,]+),([^,]+)\\)\\s*");

  private final Family family;
  private final double first;
  private final double second;

  private Prior(Family family, double first, double second) {
    this.family = family;
    this.first = first;
    this.second = second;
    String broken =
        switch (family) {
          case GAMMA, INV_GAMMA -> first > 0 && second > 0 ? "" : "two positive numbers";
          case LOGNORMAL, NORMAL -> second > 0 ? "" : "a positive standard deviation";
          case UNIFORM -> first < second ? "" : "a lower bound below its upper bound";
        };
    if (!Double.isFinite(first) || !Double.isFinite(second)) {
      broken = "finite numbers";
    }
    if (!broken.isEmpty()) {
      throw new InputException("The prior " + this + " needs " + broken + ".");
    }
  }

  /** Gamma, with mean shape/rate. */
  public static Prior gamma(double shape, double rate) {
    return new Prior(Family.GAMMA, shape, rate);
  }

  /** The law of x when 1/x is Gamma with this shape and with rate {@code scale}. */
  public static Prior inverseGamma(double shape, double scale) {
    return new Prior(Family.INV_GAMMA, shape, scale);
  }

  /** The law of x when ln x is normal with this mean and standard deviation. */
  public static Prior logNormal(double mean, double sd) {
    return new Prior(Family.LOGNORMAL, mean, sd);
  }

  /** Uniform between two bounds. */
  public static Prior uniform(double lower, double upper) {
    return new Prior(Family.UNIFORM, lower, upper);
  }

  /** Normal, independently for each element of a vector. */
  public static Prior normal(double mean, double sd) {
    return new Prior(Family.NORMAL, mean, sd);
  }

  /** Reads what {@link #toString} writes, such as {@code gamma(1, 5)}. */
  public static Prior parse(String text) {
    Matcher call = CALL.matcher(text);
    if (!call.matches()) {
      throw unreadable(text);
    }
    Family family;
    double first;
    double second;
    try {
      family = Family.valueOf(call.group(1).toUpperCase(Locale.ROOT));
      first = Double.parseDouble(call.group(2));
      second = Double.parseDouble(call.group(3));
    } catch (IllegalArgumentException e) {
      throw unreadable(text);
    }
    return new Prior(family, first, second);
  }

  private static InputException unreadable(String text) {
    return new InputException(
        "Cannot read the prior '"
            + text
            + "'. Write gamma(shape,rate), inv_gamma(shape,scale), lognormal(mean,sd),"
            + " uniform(lower,upper) or normal(mean,sd).");
  }

  /** The family. */
  @Internal
  public Family family() {
    return family;
  }

  /** The first argument. */
  @Internal
  public double first() {
    return first;
  }

  /** The second argument. */
  @Internal
  public double second() {
    return second;
  }

  @Override
  public String toString() {
    return family.name().toLowerCase(Locale.ROOT) + "(" + first + "," + second + ")";
  }
}
