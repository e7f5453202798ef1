package org.dynglg.sampler.sparse;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Variables;
import org.dynglg.prior.VarianceStates;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.sampler.VectorIo;
import org.dynglg.sampler.sparse.map.Centre;
import org.dynglg.sampler.sparse.map.MappedPosterior;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;
import org.jspecify.annotations.Nullable;

/** One chain for a problem with neighbours. It shares nothing with the other chains. */
public final class SparseChain implements Chain {
  /** The default warm-up. It is short because every step of a trajectory informs the metric. */
  private static final int WARM_UP = 200;

  private final Problem problem;
  private final long seed;
  private final int id;
  private final int warmUpLength;
  private final MappedPosterior posterior;
  private final Trajectories chain;
  private final Variables variables;
  private final @Nullable VarianceStates varianceStates;

  /** From the first call until warm-up ends. */
  private @Nullable WarmUp warmUp;

  private boolean started;
  private int warmedUp;

  // Since warm-up ended.
  private long iterations;
  private long evaluations;
  private long failures;
  private long divergences;
  private double acceptance;

  /** A chain whose seed and id pick its random streams. An empty warm-up means the default. */
  public SparseChain(Problem problem, long seed, int id, OptionalInt warmUp, Blocks blocks) {
    this.problem = problem;
    this.seed = seed;
    this.id = id;
    warmUpLength = warmUp.orElse(WARM_UP);
    posterior = new MappedPosterior(problem, blocks);
    chain = new Trajectories(new Metric(posterior));
    variables = new Variables(problem);
    varianceStates = problem.timeSize() > 0 ? new VarianceStates(problem) : null;
  }

  @Override
  public int warmUpLength() {
    return warmUpLength;
  }

  private void start() {
    if (!started) {
      started = true;
      warmUp = new WarmUp(chain, warmUpLength, Streams.of(seed, Streams.Use.WARM_UP, id, 0));
    }
  }

  @Override
  public void warmUp() {
    start();
    if (warmUp != null) {
      warmUp.iterate(Streams.of(seed, Streams.Use.WARM_UP, id, ++warmedUp));
      warmUp = warmedUp < warmUpLength ? warmUp : null;
    }
  }

  @Override
  public void draw(double[] row) {
    start();
    RandomGenerator random = Streams.of(seed, Streams.Use.SAMPLING, id, iterations++);
    long before = chain.metric.evaluations;
    Trajectories.Outcome outcome = chain.move(random, 0, (z, gradient) -> {});
    evaluations += chain.metric.evaluations - before;
    failures += Double.isNaN(outcome.error()) ? 1 : 0;
    divergences += outcome.divergent() ? 1 : 0;
    acceptance += outcome.acceptance();
    Parameters x = posterior.parameters();
    if (problem.model().hasAdditions()) {
      posterior.likelihood.neighbours().drawStates(random, x);
    } else {
      posterior.likelihood.independent().filter().sample(random, x.theta);
    }
    if (varianceStates != null) {
      varianceStates.draw(x, random);
    }
    variables.write(x, posterior.logPosterior(), row);
  }

  @Override
  public ChainReport report() {
    Map<String, Double> rates = Map.of("Hamiltonian move", acceptance / Math.max(1, iterations));
    return new ChainReport(iterations, 1, evaluations, failures, iterations, divergences, rates);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    start();
    VectorIo.write(out, posterior.centre().arrays());
    VectorIo.write(out, chain.metric.arrays());
    VectorIo.write(out, chain.z, new double[] {chain.logSteps, acceptance});
    for (long count : new long[] {iterations, evaluations, failures, divergences}) {
      out.writeLong(count);
    }
  }

  @Override
  public void restore(DataInput in) throws IOException {
    Centre centre = Centre.empty(posterior.layout);
    VectorIo.read(in, centre.arrays());
    VectorIo.read(in, chain.metric.arrays());
    VectorIo.read(in, chain.z);
    chain.logSteps = in.readDouble();
    acceptance = in.readDouble();
    iterations = in.readLong();
    evaluations = in.readLong();
    failures = in.readLong();
    divergences = in.readLong();
    if (!posterior.fit(centre) || Double.isNaN(chain.refresh())) {
      throw new IOException("The saved state of a chain does not fit these data.");
    }
    started = true;
  }
}
