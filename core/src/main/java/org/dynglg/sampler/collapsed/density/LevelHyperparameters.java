package org.dynglg.sampler.collapsed.density;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.parameter.Unknowns;
import org.dynglg.prior.LevelPrior;
import org.dynglg.problem.Parameters;
import org.dynglg.sampler.VectorIo;

/** ln ω, the probit of κ, ln ψ and ln ω_d, which govern the prior of the sites' levels. */
public record LevelHyperparameters(
    double logSd, double probitShare, double logRange, double logDriftSd) {
  /** What a model without levels holds in their place. */
  public static final LevelHyperparameters NONE = new LevelHyperparameters(0, 0, 0, 0);

  /** A copy that has moved by so much in each of the first three. */
  public LevelHyperparameters plus(double bySd, double byShare, double byRange) {
    return new LevelHyperparameters(
        logSd + bySd, probitShare + byShare, logRange + byRange, logDriftSd);
  }

  /** A copy with another ln ω_d. */
  public LevelHyperparameters withLogDriftSd(double value) {
    return new LevelHyperparameters(logSd, probitShare, logRange, value);
  }

  private double[] values() {
    return new double[] {logSd, probitShare, logRange, logDriftSd};
  }

  /** κ. */
  public double share(Unknowns unknowns) {
    return unknowns.levels.share().value(probitShare);
  }

  /** Their log prior density. */
  public double logPrior(Unknowns unknowns) {
    return unknowns.levels.sd().logPrior(logSd)
        + unknowns.levels.share().logPrior(probitShare)
        + unknowns.levels.range().logPrior(logRange)
        + unknowns.levels.driftSd().logPrior(logDriftSd);
  }

  /** Sets the prior of μ to them; false if its covariance is singular there. */
  public boolean set(Unknowns unknowns, LevelPrior prior) {
    return prior.set(Math.exp(logSd), share(unknowns), Math.exp(logRange));
  }

  /** Sets the four parameters. */
  public void constrain(Unknowns unknowns, Parameters out) {
    out.levelSd = Math.exp(logSd);
    out.levelShare = share(unknowns);
    out.levelRange = Math.exp(logRange);
    out.driftSd = Math.exp(logDriftSd);
  }

  void save(DataOutput out) throws IOException {
    VectorIo.write(out, values());
  }

  static LevelHyperparameters restore(DataInput in) throws IOException {
    return new LevelHyperparameters(
        in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
  }
}
