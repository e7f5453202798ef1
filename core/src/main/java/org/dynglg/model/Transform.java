package org.dynglg.model;

import org.dynglg.data.Internal;

/** The scale on which the response is modelled. Predictions and scores use the original one. */
public enum Transform {
  /** The response as it is. */
  NONE,
  /** Its natural logarithm; responses must be positive. */
  LOG,
  /** Its square root; responses must not be negative. */
  SQRT;

  /** From the original scale to the model's. */
  @Internal
  public double apply(double response) {
    return switch (this) {
      case NONE -> response;
      case LOG -> Math.log(response);
      case SQRT -> Math.sqrt(response);
    };
  }

  /** From the model's scale to the original. A negative square root stands for zero. */
  @Internal
  public double invert(double modelled) {
    return switch (this) {
      case NONE -> modelled;
      case LOG -> Math.exp(modelled);
      case SQRT -> modelled < 0 ? 0 : modelled * modelled;
    };
  }
}
