package org.dynglg.sampler.collapsed.move;

/**
 * The settings of the moves around one mode. Warm-up adapts them, and afterwards they are fixed.
 */
public final class Tuning {
  /** A good transport needs about this many steps for a quarter turn, so warm-up starts there. */
  private static final double FIRST_STEPS = 2;

  /** The proposal for the hyperparameters. */
  public HyperProposal hyperProposal;

  /** The logarithm of the mean number of leapfrog steps in a quarter turn. */
  public double logSteps = Math.log(FIRST_STEPS);

  /** The same for the levels' trajectory, which has more directions to be wrong in. */
  public double logLevelSteps = Math.log(Splitting.LEAST_LOBATTO);

  /** What is added to the proposals of ln ω_d, to correct their law. */
  public double driftShift;

  /** The width of the globals' posterior over that of its Gaussian fit: 1 if it is Gaussian. */
  public double widthRatio = 1;

  /** The expected squared jump of the nugget's share in one {@link ShareMove}, over warm-up. */
  public double shareJump;

  /**
   * The acceptance of new hyperparameters at a fixed w, over the last stage; 0 until warm-up ends.
   */
  public double hyperAcceptance;

  /** The settings that warm-up starts from. */
  public Tuning(HyperProposal hyperProposal) {
    this.hyperProposal = hyperProposal;
  }
}
