package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.Densities;
import org.dynglg.problem.Priors;

/** The logarithms of ν1, γ and ν2. Those that the model lacks never move. */
record Hyper(double nu1, double gamma, double nu2) {
  /** The values that all climbs hold, so that their heights can be compared. */
  static Hyper moderate(Coordinates coordinates) {
    double range = Math.log(coordinates.problem.medianDistance() / 5);
    return new Hyper(-1, range, coordinates.time == Mixing.GAMMA ? 2 : -1);
  }

  /** Their log prior. ST's degrees of freedom are left to {@link StudentMove}. */
  double logPrior(Coordinates coordinates) {
    Priors priors = coordinates.problem.priors();
    double sum = coordinates.time == Mixing.NONE ? 0 : Densities.ofLog(priors.nu2(), nu2);
    if (coordinates.space == Mixing.LOG_GAUSSIAN) {
      sum += Densities.ofLog(priors.nu1(), nu1) + Densities.ofLog(priors.gamma(), gamma);
    }
    return sum;
  }

  void save(DataOutput out) throws IOException {
    Vectors.write(out, new double[] {nu1, gamma, nu2});
  }

  static Hyper restore(DataInput in) throws IOException {
    return new Hyper(in.readDouble(), in.readDouble(), in.readDouble());
  }
}
