package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;

/**
 * One chain of the default sampler. It has an {@link Explorer} for each mode that matters, usually
 * one, and jumps between them by carrying w from one's transport to another's.
 */
public final class CollapsedChain implements Chain {
  private final ModeSearch search;
  private final long seed;
  private final int id;
  private final int warmUpLength;
  private final Posterior posterior;
  private final Recorder recorder;
  private final List<Explorer> explorers = new ArrayList<>();
  private int active;
  private int warmedUp;
  private long iterations;
  private long trajectories;

  /** Sums of the acceptance probabilities of the Hamiltonian, hyperparameter and jump moves. */
  private final double[] accepted = new double[3];

  /** See {@link org.dynglg.sampler.Chains}. */
  public CollapsedChain(ModeSearch search, long seed, int id, OptionalInt warmUp, Blocks blocks) {
    this.search = search;
    this.seed = seed;
    this.id = id;
    warmUpLength = warmUp.orElse(search.coordinates.isSmall() ? 300 : 100);
    posterior = new Posterior(new Coordinates(search.coordinates.problem), blocks);
    recorder = new Recorder(search.coordinates.problem);
  }

  @Override
  public int warmUpLength() {
    return warmUpLength;
  }

  private void start() {
    if (explorers.isEmpty()) {
      RandomGenerator random = Streams.of(seed, Streams.Use.WARM_UP, id, 0);
      for (Mode mode : search.modes()) {
        posterior.coordinates.nugget = search.coordinates.nugget;
        Explorer explorer = new Explorer(posterior);
        explorer.start(mode, random);
        explorers.add(explorer);
      }
    }
  }

  @Override
  public void warmUp() {
    start();
    RandomGenerator random = Streams.of(seed, Streams.Use.WARM_UP, id, ++warmedUp);
    // Along a ridge the posterior changes shape, and takes longer to learn.
    int repeats = posterior.coordinates.nugget.hasRidge() && !search.coordinates.isSmall() ? 2 : 1;
    for (Explorer explorer : explorers) {
      for (int i = repeats - 1; i >= 0; i--) {
        explorer.warmUp(repeats * warmedUp - i, repeats * warmUpLength, random);
      }
    }
    if (warmedUp == warmUpLength) {
      posterior.failures = 0;
      posterior.divergences = 0;
      posterior.evaluations = 0;
    }
  }

  @Override
  public void draw(double[] row) {
    start();
    RandomGenerator random = Streams.of(seed, Streams.Use.SAMPLING, id, iterations++);
    Explorer here = explorers.get(active);
    accepted[0] += here.moveHamiltonian(random);
    trajectories++;
    accepted[1] += here.moveHyper(random);
    if (explorers.size() > 1) {
      int other = (active + random.nextInt(1, explorers.size())) % explorers.size();
      double probability = explorers.get(other).proposeFrom(here, random);
      accepted[2] += probability;
      if (random.nextDouble() < probability) {
        explorers.get(other).walker.accept();
        active = other;
      }
    }
    recorder.write(explorers.get(active).walker, random, row);
  }

  /** Whether the rough gradient drives the chain, where it now is. */
  boolean takesShortcut() {
    return explorers.get(active).walker.shortcut != null;
  }

  @Override
  public ChainReport report() {
    Map<String, Double> acceptance = new LinkedHashMap<>();
    acceptance.put("Hamiltonian move", accepted[0] / Math.max(1, iterations));
    if (search.coordinates.hasHyper()) {
      acceptance.put("hyperparameter move", accepted[1] / Math.max(1, iterations));
    }
    if (explorers.size() > 1) {
      acceptance.put("jump between modes", accepted[2] / Math.max(1, iterations));
    }
    return new ChainReport(
        iterations,
        1,
        posterior.evaluations,
        posterior.failures,
        trajectories,
        posterior.divergences,
        acceptance);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    start();
    posterior.coordinates.nugget.save(out);
    out.writeDouble(posterior.studentShift);
    out.writeDouble(posterior.studentDegrees);
    out.writeInt(explorers.size());
    for (Explorer explorer : explorers) {
      explorer.save(out);
    }
    Vectors.write(out, accepted);
    out.writeInt(active);
    out.writeLong(iterations);
    out.writeLong(posterior.failures);
    out.writeLong(posterior.evaluations);
    out.writeBoolean(true);
    out.writeLong(trajectories);
    out.writeLong(posterior.divergences);
  }

  @Override
  public void restore(DataInput in) throws IOException {
    posterior.coordinates.nugget = NuggetScale.restore(in, posterior.coordinates.globals.size());
    posterior.studentShift = in.readDouble();
    posterior.studentDegrees = in.readDouble();
    for (int count = in.readInt(); count > 0; count--) {
      Explorer explorer = new Explorer(posterior);
      explorer.restore(in);
      explorers.add(explorer);
    }
    Vectors.read(in, accepted);
    active = in.readInt();
    iterations = in.readLong();
    posterior.failures = in.readLong();
    posterior.evaluations = in.readLong();
    // A state of release 0.1.0 ends here.
    if (in.skipBytes(1) == 1) {
      trajectories = in.readLong();
      posterior.divergences = in.readLong();
    }
    warmedUp = warmUpLength;
  }
}
