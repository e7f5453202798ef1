package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.NuggetScale;
import org.dynglg.sampler.VectorIo;
import org.dynglg.sampler.collapsed.density.CorrectedGradient;
import org.dynglg.sampler.collapsed.density.Hyperparameters;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.density.Quadratic;
import org.dynglg.sampler.collapsed.move.ChainState;
import org.dynglg.sampler.collapsed.move.LocalSampler;
import org.dynglg.sampler.collapsed.move.Tuning;
import org.dynglg.sampler.collapsed.transport.Surrogate;
import org.jspecify.annotations.Nullable;

/**
 * All that a warmed-up chain's later draws depend on, and its form as bytes.
 *
 * @param posterior holds the nugget's scale, and ST's λ and degrees of freedom
 * @param samplers one for each mode
 * @param active the index of the mode where the chain is
 */
record SavedChain(Posterior posterior, List<LocalSampler> samplers, int active, Tally tally) {
  void write(DataOutput out) throws IOException {
    out.writeDouble(posterior.coordinates.nugget.kappa());
    out.writeDouble(posterior.logLambda);
    out.writeDouble(posterior.logDegrees);
    out.writeInt(samplers.size());
    for (LocalSampler sampler : samplers) {
      writeSampler(out, sampler.state, sampler.tuning);
    }
    out.writeDouble(tally.hamiltonianAcceptance);
    out.writeDouble(tally.hyperAcceptance);
    out.writeDouble(tally.jumpAcceptance);
    out.writeInt(active);
    out.writeLong(tally.iterations);
    out.writeLong(tally.failures);
    out.writeLong(tally.gradients);
    out.writeLong(tally.trajectories);
    out.writeLong(tally.divergences);
    if (posterior.coordinates.levelsSize > 0) {
      out.writeDouble(tally.levelAcceptance);
      out.writeDouble(tally.levelHyperAcceptance);
    }
  }

  /** Reads what {@link #write} wrote, and sets the posterior's part of it. */
  static SavedChain read(DataInput in, Posterior posterior) throws IOException {
    Coordinates coordinates = posterior.coordinates;
    coordinates.nugget = new NuggetScale(in.readDouble());
    posterior.logLambda = in.readDouble();
    posterior.logDegrees = in.readDouble();
    List<LocalSampler> samplers = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      samplers.add(readSampler(in, posterior));
    }
    Tally tally = new Tally();
    tally.hamiltonianAcceptance = in.readDouble();
    tally.hyperAcceptance = in.readDouble();
    tally.jumpAcceptance = in.readDouble();
    int active = in.readInt();
    tally.iterations = in.readLong();
    tally.failures = in.readLong();
    tally.gradients = in.readLong();
    tally.trajectories = in.readLong();
    tally.divergences = in.readLong();
    if (coordinates.levelsSize > 0) {
      tally.levelAcceptance = in.readDouble();
      tally.levelHyperAcceptance = in.readDouble();
    }
    return new SavedChain(posterior, samplers, active, tally);
  }

  private static void writeSampler(DataOutput out, ChainState state, Tuning tuning)
      throws IOException {
    state.transport.surrogate().save(out);
    tuning.hyperProposal.anchor.save(out, state.coordinates);
    state.hyper().save(out, state.coordinates);
    out.writeDouble(tuning.logSteps);
    out.writeDouble(tuning.widthRatio);
    out.writeDouble(tuning.shareJump);
    out.writeDouble(tuning.hyperAcceptance);
    VectorIo.write(out, state.point.w, state.point.x);
    out.writeBoolean(state.roughGradient != null);
    if (state.roughGradient != null) {
      VectorIo.write(out, vectorsOf(state.roughGradient.correction));
    }
    if (state.coordinates.levelsSize > 0) {
      out.writeDouble(tuning.logLevelSteps);
      out.writeDouble(tuning.driftShift);
    }
  }

  private static LocalSampler readSampler(DataInput in, Posterior posterior) throws IOException {
    Surrogate surrogate = Surrogate.restore(in, posterior);
    Hyperparameters anchor = Hyperparameters.restore(in, posterior.coordinates);
    Hyperparameters hyper = Hyperparameters.restore(in, posterior.coordinates);
    double logSteps = in.readDouble();
    double widthRatio = in.readDouble();
    double shareJump = in.readDouble();
    double hyperAcceptance = in.readDouble();
    ChainState state = ChainState.forSampling(posterior);
    VectorIo.read(in, state.point.w, state.point.x);
    state.roughGradient = readRoughGradient(in, posterior);
    if (!state.transport.set(surrogate, hyper)
        || !state.evaluateMapped(state.transport, state.point)) {
      throw new IOException("The saved state of a chain does not fit these data.");
    }
    Tuning tuning = new Tuning(state.hyperProposal(anchor));
    tuning.logSteps = logSteps;
    tuning.widthRatio = widthRatio;
    tuning.shareJump = shareJump;
    tuning.hyperAcceptance = hyperAcceptance;
    if (state.coordinates.levelsSize > 0) {
      tuning.logLevelSteps = in.readDouble();
      tuning.driftShift = in.readDouble();
    }
    return new LocalSampler(state, tuning);
  }

  private static @Nullable CorrectedGradient readRoughGradient(DataInput in, Posterior posterior)
      throws IOException {
    if (!in.readBoolean()) {
      return null;
    }
    Quadratic correction = new Quadratic(posterior.coordinates);
    VectorIo.read(in, vectorsOf(correction));
    return new CorrectedGradient(posterior, correction);
  }

  private static double[][] vectorsOf(Quadratic q) {
    return new double[][] {q.dense.values, q.coupling, q.diagonal, q.linear};
  }
}
