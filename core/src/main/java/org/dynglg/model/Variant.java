package org.dynglg.model;

import java.util.Arrays;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;

/** Which parts of the variance may change: the paper's eight models, and {@link #STDyn}. */
public enum Variant {
  /** Gaussian, with constant variance. */
  G(Mixing.NONE, Mixing.NONE),
  /** Student-t: one Gamma factor for all sites and times. It predicts as {@link #G} does. */
  ST(Mixing.GAMMA, Mixing.NONE),
  /** A log-Gaussian factor over space. */
  GLG(Mixing.LOG_GAUSSIAN, Mixing.NONE),
  /** A log-Gaussian factor over time, with a drifting level. */
  Dyn(Mixing.NONE, Mixing.LOG_GAUSSIAN),
  /** As {@link #Dyn}, with covariates. */
  CovDyn(Mixing.NONE, Mixing.LOG_GAUSSIAN),
  /** Both factors, with no covariates. */
  DynGLG(Mixing.LOG_GAUSSIAN, Mixing.LOG_GAUSSIAN),
  /** Both factors, with covariates for the one over time. */
  CovDynGLG(Mixing.LOG_GAUSSIAN, Mixing.LOG_GAUSSIAN),
  /** Both factors, with covariates for the one over space and any for the one over time. */
  Full(Mixing.LOG_GAUSSIAN, Mixing.LOG_GAUSSIAN),
  /** Student-t with an independent Gamma factor for each time. */
  STDyn(Mixing.NONE, Mixing.GAMMA);

  /** The law of a mixing factor λ. */
  @Internal
  public enum Mixing {
    NONE,
    GAMMA,
    LOG_GAUSSIAN
  }

  private final Mixing space;
  private final Mixing time;

  Variant(Mixing space, Mixing time) {
    this.space = space;
    this.time = time;
  }

  /** The variant of that name, in any letter case. */
  @Internal
  public static Variant parse(String name) {
    for (Variant variant : values()) {
      if (variant.name().equalsIgnoreCase(name.strip())) {
        return variant;
      }
    }
    throw new InputException(
        "There is no model '%s'. Use one of %s.".formatted(name, Arrays.toString(values())));
  }

  /** The law of λ1. */
  @Internal
  public Mixing space() {
    return space;
  }

  /** The law of λ2. */
  @Internal
  public Mixing time() {
    return time;
  }

  /** Whether λ1 has covariates. */
  @Internal
  public boolean usesSpaceCovariates() {
    return this == Full;
  }

  /** Whether λ2 may have covariates. */
  @Internal
  public boolean usesTimeCovariates() {
    return this == CovDyn || this == CovDynGLG || this == Full;
  }
}
