package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.filter.StateFilter;
import org.dynglg.model.Variant.Mixing;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Variables;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;
import org.jspecify.annotations.Nullable;

/** One chain of the default sampler: its schedule of moves, its warm-up and its output. */
public final class CollapsedChain implements Chain {
  private static final double TARGET_ACCEPTANCE = 0.85;
  private static final double MOST_STEPS = 64;

  private final Problem problem;
  private final long seed;
  private final int id;
  private final int warmUpLength;
  private final Coordinates coordinates;
  private final Walker walker;
  private final Curvature curvature;
  private final Window window;
  private final Variables variables;
  private final Parameters parameters;
  private final StateFilter meanFilter;
  private final @Nullable VarianceStates varianceStates;
  private @Nullable HyperProposal proposal;

  /** The logarithm of the mean number of steps in a trajectory. */
  private double logSteps = Math.log(3);

  private int warmedUp;
  private int sinceRefit;
  private long iterations;

  /** Sums of the acceptance probabilities of the two moves. */
  private final double[] accepted = new double[2];

  /** See {@link org.dynglg.sampler.Chains#create}. */
  public CollapsedChain(Problem problem, long seed, int id, OptionalInt warmUp, Blocks blocks) {
    this.problem = problem;
    this.seed = seed;
    this.id = id;
    // Small data give a posterior far from Gaussian, which takes longer to learn and costs little.
    warmUpLength = warmUp.orElse(problem.siteCount() * problem.timeCount() < 4000 ? 300 : 100);
    coordinates = new Coordinates(problem);
    walker = new Walker(new Posterior(coordinates, blocks));
    curvature = new Curvature(walker.posterior);
    window = new Window(coordinates);
    variables = new Variables(problem);
    parameters = new Parameters(problem);
    meanFilter = StateFilter.of(problem.meanDynamics(), problem.timeCount());
    varianceStates = problem.timeSize() > 0 ? new VarianceStates(problem) : null;
  }

  @Override
  public int warmUpLength() {
    return warmUpLength;
  }

  @Override
  public void warmUp() {
    double acceptance = iterate(Streams.of(seed, Streams.Use.WARM_UP, id, ++warmedUp));
    logSteps += (TARGET_ACCEPTANCE - acceptance) * 4 / (++sinceRefit + 3.0);
    logSteps = Math.max(0, Math.min(Math.log(MOST_STEPS), logSteps));
    window.add(walker);
    if (warmedUp == warmUpLength / 20) {
      window.clear();
    } else if (warmUpLength >= 20
        && (warmedUp == warmUpLength / 4 || warmedUp == warmUpLength * 7 / 10)) {
      refit(warmedUp > warmUpLength / 4);
    }
    if (warmedUp == warmUpLength) {
      Arrays.fill(accepted, 0);
      walker.failures = 0;
      walker.posterior.evaluations = 0;
    }
  }

  private void refit(boolean last) {
    curvature
        .measure(window.meanPosition())
        .ifPresent(
            surrogate -> {
              window.centre(surrogate);
              window.fitGlobals(surrogate, walker.spareTransport);
              if (walker.remap(surrogate, walker.transport.hyper())) {
                proposal = tabulate(walker.transport.hyper());
              }
            });
    window.clear();
    sinceRefit = last ? 3 : 0;
  }

  private HyperProposal tabulate(Hyper anchor) {
    return new HyperProposal(
        coordinates, walker.transport.surrogate(), anchor, walker.spareTransport);
  }

  private HyperProposal proposal() {
    if (proposal == null) {
      Start.find(walker, curvature, Streams.of(seed, Streams.Use.WARM_UP, id, 0));
      proposal = tabulate(walker.transport.hyper());
    }
    return proposal;
  }

  /** Runs each move once; returns the Hamiltonian one's acceptance probability. */
  private double iterate(RandomGenerator random) {
    HyperProposal tables = proposal();
    int steps = (int) (Math.exp(logSteps) + random.nextDouble());
    // An occasional fine trajectory gets out of corners that are too stiff for the usual step.
    steps *= random.nextInt(32) == 0 ? 4 : 1;
    double acceptance =
        walker.hamiltonian(Math.PI * random.nextDouble(0.5, 0.62), Math.max(2, steps), random);
    accepted[0] += acceptance;
    if (hasHyper()) {
      Hyper now = walker.transport.hyper();
      if (random.nextInt(16) == 0) {
        accepted[1] += walker.moveHyper(tables.wander(now, random), 0, random);
      } else {
        Hyper next = tables.sample(random);
        accepted[1] +=
            walker.moveHyper(next, tables.logDensity(now) - tables.logDensity(next), random);
      }
    }
    walker.moveStudent(random);
    return acceptance;
  }

  private boolean hasHyper() {
    return coordinates.sites + coordinates.times > 0;
  }

  @Override
  public void draw(double[] row) {
    RandomGenerator random = Streams.of(seed, Streams.Use.SAMPLING, id, iterations++);
    iterate(random);
    Point point = walker.point;
    Hyper hyper = walker.transport.hyper();
    coordinates.decode(point.x, parameters);
    parameters.nu1 = Math.exp(hyper.nu1());
    parameters.gamma = Math.exp(hyper.gamma());
    parameters.nu2 = Math.exp(hyper.nu2());
    if (coordinates.space == Mixing.GAMMA) {
      parameters.nu1 = Math.exp(walker.studentDegrees);
      parameters.sigma2 *= Math.exp(walker.posterior.studentShift);
      Arrays.fill(parameters.u, walker.posterior.studentShift);
    }
    meanFilter.filter(point.grams, parameters.delta1);
    meanFilter.sample(random, parameters.theta);
    if (varianceStates != null) {
      if (Double.isNaN(varianceStates.logDensity(parameters.v, parameters.nu2))) {
        throw new InputException(
            "The variance's filter lost all information on some coefficient at time "
                + problem.panel().timeLabels().get(Math.max(0, varianceStates.filter().failedAt()))
                + ". Drop a covariate that is constant around then, or raise the variance's discount factor.");
      }
      varianceStates.filter().sample(random, parameters.eta);
    }
    variables.write(parameters, point.logDensity - walker.transport.logJacobian(), row);
  }

  @Override
  public ChainReport report() {
    Map<String, Double> acceptance = new LinkedHashMap<>();
    acceptance.put("Hamiltonian move", accepted[0] / Math.max(1, iterations));
    if (hasHyper()) {
      acceptance.put("hyperparameter move", accepted[1] / Math.max(1, iterations));
    }
    return new ChainReport(
        iterations, 1, walker.posterior.evaluations, walker.failures, acceptance);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    Hyper anchor = proposal().anchor;
    Hyper now = walker.transport.hyper();
    walker.transport.surrogate().save(out);
    double[] scalars = {
      anchor.nu1(),
      anchor.gamma(),
      anchor.nu2(),
      now.nu1(),
      now.gamma(),
      now.nu2(),
      logSteps,
      walker.studentDegrees,
      walker.posterior.studentShift
    };
    Vectors.write(out, scalars, accepted, walker.point.w, walker.point.x);
    out.writeLong(iterations);
    out.writeLong(walker.failures);
    out.writeLong(walker.posterior.evaluations);
  }

  @Override
  public void restore(DataInput in) throws IOException {
    Surrogate surrogate = new Surrogate(coordinates);
    surrogate.restore(in);
    double[] scalars = new double[9];
    Vectors.read(in, scalars, accepted, walker.point.w, walker.point.x);
    logSteps = scalars[6];
    walker.studentDegrees = scalars[7];
    walker.posterior.studentShift = scalars[8];
    if (!walker.transport.set(surrogate, new Hyper(scalars[3], scalars[4], scalars[5]))
        || !walker.posterior.evaluateLikelihood(walker.point)
        || !walker.posterior.evaluatePrior(walker.transport, walker.point)) {
      throw new IOException("The saved state of chain " + id + " does not fit these data.");
    }
    proposal = tabulate(new Hyper(scalars[0], scalars[1], scalars[2]));
    warmedUp = warmUpLength;
    iterations = in.readLong();
    walker.failures = in.readLong();
    walker.posterior.evaluations = in.readLong();
  }
}
