package org.dynglg.sampler.collapsed.density;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.Unknowns;
import org.dynglg.sampler.VectorIo;

/** ln ν1, ln γ and ln ν2, which govern the priors of u and v. Those a model lacks never move. */
public record Hyperparameters(double logNu1, double logGamma, double logNu2) {
  /** Their log prior density. ST's ν1, its degrees of freedom, is not among them. */
  public double logPrior(Coordinates coordinates) {
    Unknowns unknowns = coordinates.unknowns;
    double sum = coordinates.time == Mixing.NONE ? 0 : unknowns.nu2.logPrior(logNu2);
    if (coordinates.space == Mixing.LOG_GAUSSIAN) {
      sum += unknowns.nu1.logPrior(logNu1) + unknowns.gamma.logPrior(logGamma);
    }
    return sum;
  }

  /** Writes the three values. */
  public void save(DataOutput out) throws IOException {
    VectorIo.write(out, new double[] {logNu1, logGamma, logNu2});
  }

  /** Reads what {@link #save} wrote. */
  public static Hyperparameters restore(DataInput in) throws IOException {
    return new Hyperparameters(in.readDouble(), in.readDouble(), in.readDouble());
  }
}
