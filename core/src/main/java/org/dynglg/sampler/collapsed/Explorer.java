package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.dynglg.model.Variant.Mixing;
import org.jspecify.annotations.Nullable;

/** A chain's moves around one mode, and their tuning. */
final class Explorer {
  private static final double TARGET_ACCEPTANCE = 0.85;

  /** Higher, since a step that suits the middle of the nugget's ridge sticks at its ends. */
  private static final double RIDGE_ACCEPTANCE = 0.92;

  /** Tables that are accepted this often need no other moves to help them. */
  private static final double GOOD_TABLES = 0.72;

  private static final double MOST_STEPS = 32;

  /** A shorter warm-up tunes only the number of steps. */
  private static final int LEAST_TO_FIT = 20;

  /** Warm-up iterations for each trial of the {@link ShareMove}. */
  private static final int SHARE_TRIAL = 5;

  /** The draws at which a {@link Shortcut} is compared with the gradient. */
  private static final int SHORTCUT_TRIALS = 8;

  /** The most of the refusals aimed at that a shortcut may cause by itself. */
  private static final double SHORTCUT_SHARE = 0.7;

  final Walker walker;
  private final Coordinates coordinates;
  private final Window window;
  private final CentredMove centredMove;
  private @Nullable HyperProposal proposal;

  /** The logarithm of the mean number of steps in a quarter turn. */
  private double logSteps = Math.log(3);

  /** How many quarter turns it takes to cross the globals' posterior: 1 if that is Gaussian. */
  private double reach = 1;

  /** The squared distance that the {@link ShareMove} covers in a try; it is used if that is far. */
  private double shareGain;

  /** A running mean, over warm-up, of the acceptance of hyperparameters from the tables. */
  private double tableAcceptance = 0.5;

  private int sinceRefit;

  Explorer(Posterior posterior) {
    walker = new Walker(posterior);
    coordinates = posterior.coordinates;
    window = new Window(coordinates);
    centredMove = new CentredMove(coordinates);
  }

  /** Starts twice as far from the mode, in the globals and hyperparameters, as draws will lie. */
  void start(Mode mode, RandomGenerator random) {
    proposal = mode.proposal();
    for (double spread = 1; spread > 0.01; spread /= 2) {
      double[] w = walker.point.w;
      for (int i = 0; i < w.length; i++) {
        boolean global = i >= coordinates.level && i < coordinates.dense;
        w[i] = (global ? 2 : 1) * spread * random.nextGaussian();
      }
      Hyper hyper = proposal.wander(proposal.wander(proposal.sample(random), random), random);
      // A start so far out that the surrogate is no guide would take all of the warm-up to leave.
      if (walker.transport.set(mode.surrogate(), hyper)
          && walker.evaluate(walker.transport, walker.point)
          && walker.point.logDensity > mode.logMass() - w.length - 50) {
        return;
      }
    }
    System.arraycopy(mode.x(), 0, walker.point.x, 0, coordinates.size);
    walker.posterior.evaluateLikelihood(walker.point);
    walker.remap(mode.surrogate(), mode.hyper());
  }

  /** Runs warm-up iteration {@code number} of {@code length}, counted from 1. */
  void warmUp(int number, int length, RandomGenerator random) {
    logSteps += (targetAcceptance() - moveHamiltonian(random)) * 4 / (++sinceRefit + 3.0);
    logSteps = Math.max(0, Math.min(Math.log(MOST_STEPS), logSteps));
    tableAcceptance += (moveHyper(random) - tableAcceptance) * Math.min(1, 4.0 / length);
    if (coordinates.problem.model().hasNugget() && number % SHARE_TRIAL == 0) {
      shareGain += ShareMove.step(walker, random) * SHARE_TRIAL / length;
    }
    window.add(walker);
    if (number == length / 20) {
      window.clear();
    } else if (length >= LEAST_TO_FIT) {
      adapt(number, length);
    }
  }

  private double targetAcceptance() {
    return coordinates.nugget.hasRidge() ? RIDGE_ACCEPTANCE : TARGET_ACCEPTANCE;
  }

  /** Measures the curvature twice, and at the end refits the rest to all the settled draws. */
  private void adapt(int number, int length) {
    boolean first = number == length / 4;
    if (first || number == length * 6 / 10) {
      Curvature curvature = new Curvature(walker.posterior);
      curvature.measure(window.meanPosition(), !first).ifPresent(this::adopt);
      curvature.shortcut().ifPresent(this::consider);
      sinceRefit = first ? 0 : 3;
    }
    if (first) {
      window.dropOlderHalf();
    }
    if (number == length) {
      adopt(walker.transport.surrogate().sameCurvature(coordinates));
      window.clear();
    }
  }

  private void consider(Shortcut shortcut) {
    double refused =
        shortcut.fit(window.spaced(SHORTCUT_TRIALS), walker.transport, walker.sparePoint);

    if (refused < SHORTCUT_SHARE * (1 - targetAcceptance())) {
      walker.shortcut = shortcut;
      walker.evaluateX(walker.transport, walker.point);
    }
  }

  private void adopt(Surrogate surrogate) {
    window.centre(surrogate);
    reach = window.fitWarp(surrogate, walker.spareTransport);
    if (walker.remap(surrogate, walker.transport.hyper())) {
      proposal = walker.tabulate(walker.transport.hyper());
    }
  }

  /** Returns the acceptance probability, as the other moves do. */
  double moveHamiltonian(RandomGenerator random) {
    if (coordinates.space == Mixing.GAMMA) {
      StudentMove.step(walker, random);
    }
    for (int i = 0; i < 3 && shareGain > 5e-4; i++) {
      ShareMove.step(walker, random);
    }
    // A little over a quarter turn offsets the correlation that rejections leave.
    double turns = random.nextDouble(1, Math.max(1.24, 3 * reach - 2.3));
    int steps = (int) (Math.exp(logSteps) * turns + random.nextDouble());
    // An occasional fine trajectory gets out of corners that are too stiff for the usual step.
    steps *= random.nextInt(32) == 0 ? 4 : 1;
    return walker.hamiltonian(turns * Math.PI / 2, Math.max(1, steps), random);
  }

  double moveHyper(RandomGenerator random) {
    if (!coordinates.hasHyper()) {
      return 1;
    }
    double acceptance =
        decide(random.nextInt(16) == 0 ? proposeNearby(random) : proposeFrom(this, random), random);
    // The tables can be too thin at the ends of the nugget's ridge.
    for (int i = 0; i < 2 && coordinates.nugget.hasRidge() && tableAcceptance < GOOD_TABLES; i++) {
      decide(proposeNearby(random), random);
    }
    centredMove.step(walker, random);
    return acceptance;
  }

  /**
   * Proposes fresh hyperparameters with the w of an explorer, this or another, and so a point near
   * this one's mode. Returns the acceptance probability; {@code walker.accept()} takes the
   * proposal.
   */
  double proposeFrom(Explorer origin, RandomGenerator random) {
    Hyper next = proposal().sample(random);
    double back = origin.proposal().logDensity(origin.walker.transport.hyper());
    return walker.propose(origin.walker.point, next, back - proposal().logDensity(next));
  }

  private double proposeNearby(RandomGenerator random) {
    return walker.propose(walker.point, proposal().wander(walker.transport.hyper(), random), 0);
  }

  /** Takes the last proposal with a probability, which it returns. */
  private double decide(double probability, RandomGenerator random) {
    if (random.nextDouble() < probability) {
      walker.accept();
    }
    return probability;
  }

  private HyperProposal proposal() {
    return Objects.requireNonNull(proposal, "The explorer has not started.");
  }

  void save(DataOutput out) throws IOException {
    walker.transport.surrogate().save(out);
    proposal().anchor.save(out);
    walker.transport.hyper().save(out);
    out.writeDouble(logSteps);
    out.writeDouble(reach);
    out.writeDouble(shareGain);
    out.writeDouble(tableAcceptance);
    Vectors.write(out, walker.point.w, walker.point.x);
    out.writeBoolean(walker.shortcut != null);
    if (walker.shortcut != null) {
      walker.shortcut.save(out);
    }
  }

  void restore(DataInput in) throws IOException {
    Surrogate surrogate = new Surrogate(coordinates);
    surrogate.restore(in);
    Hyper anchor = Hyper.restore(in);
    Hyper hyper = Hyper.restore(in);
    logSteps = in.readDouble();
    reach = in.readDouble();
    shareGain = in.readDouble();
    tableAcceptance = in.readDouble();
    Vectors.read(in, walker.point.w, walker.point.x);
    walker.shortcut = in.readBoolean() ? Shortcut.restore(in, walker.posterior) : null;
    if (!walker.transport.set(surrogate, hyper)
        || !walker.evaluateX(walker.transport, walker.point)) {
      throw new IOException("The saved state of a chain does not fit these data.");
    }
    proposal = walker.tabulate(anchor);
  }
}
