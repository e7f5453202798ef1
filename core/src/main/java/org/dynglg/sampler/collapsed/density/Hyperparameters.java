package org.dynglg.sampler.collapsed.density;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.Unknowns;
import org.dynglg.sampler.VectorIo;

/**
 * ln ν1, ln γ and ln ν2, which govern the priors of u and v, and those of the levels. Any that a
 * model lacks never move.
 */
public record Hyperparameters(
    double logNu1, double logGamma, double logNu2, LevelHyperparameters levels) {
  /** The same for u and v, with others for the levels. */
  public Hyperparameters withLevels(LevelHyperparameters value) {
    return new Hyperparameters(logNu1, logGamma, logNu2, value);
  }

  /** The same for the levels, with others for u and v. */
  public Hyperparameters with(double nextLogNu1, double nextLogGamma, double nextLogNu2) {
    return new Hyperparameters(nextLogNu1, nextLogGamma, nextLogNu2, levels);
  }

  /** Their log prior density. ST's ν1, its degrees of freedom, is not among them. */
  public double logPrior(Coordinates coordinates) {
    Unknowns unknowns = coordinates.unknowns;
    double sum = coordinates.time == Mixing.NONE ? 0 : unknowns.nu2.logPrior(logNu2);
    if (coordinates.space == Mixing.LOG_GAUSSIAN) {
      sum += unknowns.nu1.logPrior(logNu1) + unknowns.gamma.logPrior(logGamma);
    }
    return coordinates.levelsSize > 0 ? sum + levels.logPrior(unknowns) : sum;
  }

  /** Writes them; the levels' only if the model has levels. */
  public void save(DataOutput out, Coordinates coordinates) throws IOException {
    VectorIo.write(out, new double[] {logNu1, logGamma, logNu2});
    if (coordinates.levelsSize > 0) {
      levels.save(out);
    }
  }

  /** Reads what {@link #save} wrote. */
  public static Hyperparameters restore(DataInput in, Coordinates coordinates) throws IOException {
    return new Hyperparameters(
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        coordinates.levelsSize > 0 ? LevelHyperparameters.restore(in) : LevelHyperparameters.NONE);
  }
}
