package org.dynglg.parallel;

/** Is told how a run is going. It is called often, and from several threads at once. */
@FunctionalInterface
public interface Progress {
  /** Ignores every update, for a run that shows no progress. */
  Progress NONE = status -> {};

  /** What a run is doing. */
  enum Phase {
    WARM_UP,
    SAMPLING,
    CHECKING
  }

  /**
   * Where a run stands.
   *
   * @param done the warm-up iterations or the draws so far, as a mean over the chains
   * @param expected how many there will be; a guess, in a run to a target
   * @param ess the bulk ESS of the variable that last failed a check; NaN before any has
   * @param rhat its R-hat, or NaN
   */
  record Status(Phase phase, int done, int expected, double ess, double rhat) {}

  /** Takes the latest news. */
  void update(Status status);

  /**
   * Takes news of the search for modes, which opens the warm-up: optimisations ended, and planned.
   */
  default void searching(int done, int planned) {}
}
