package org.dynglg.parallel;

/** The wall time of a run's phases, added up over its interruptions. */
public record Seconds(double warmUp, double sampling, double diagnostics) {
  /** No time at all. */
  public static final Seconds ZERO = new Seconds(0, 0, 0);

  /** The three together. */
  public double sum() {
    return warmUp + sampling + diagnostics;
  }

  Seconds plus(Progress.Phase phase, double seconds) {
    return switch (phase) {
      case WARM_UP -> new Seconds(warmUp + seconds, sampling, diagnostics);
      case SAMPLING -> new Seconds(warmUp, sampling + seconds, diagnostics);
      case CHECKING -> new Seconds(warmUp, sampling, diagnostics + seconds);
    };
  }
}
