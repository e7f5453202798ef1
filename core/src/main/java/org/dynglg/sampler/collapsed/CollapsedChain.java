package org.dynglg.sampler.collapsed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.dynglg.parameter.Coordinates;
import org.dynglg.sampler.Chain;
import org.dynglg.sampler.ChainReport;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.modes.Mode;
import org.dynglg.sampler.collapsed.modes.ModeSearch;
import org.dynglg.sampler.collapsed.move.HyperMoves;
import org.dynglg.sampler.collapsed.move.LocalSampler;
import org.dynglg.sampler.collapsed.move.MoveReport;
import org.dynglg.sampler.collapsed.warmup.Adaptation;
import org.dynglg.sampler.collapsed.warmup.Initialisation;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;

/**
 * One chain of the default sampler. It has a {@link LocalSampler} for each mode that matters,
 * usually one. It warms them all up, and afterwards runs one at a time and jumps between them.
 */
public final class CollapsedChain implements Chain {
  /** The default warm-up. It is short because the search has already fitted a first transport. */
  private static final int WARM_UP = 70;

  /** With site levels or memory the transport misses more, and the gradients are noisier. */
  private static final int WARM_UP_WITH_ADDITIONS = 80;

  /** The default for small data, whose posterior is further from Gaussian. */
  private static final int SMALL_WARM_UP = 160;

  private final ModeSearch search;
  private final long seed;
  private final int id;
  private final int warmUpLength;
  private final Posterior posterior;
  private final DrawWriter writer;
  private final List<LocalSampler> samplers = new ArrayList<>();

  /** One for each sampler, until warm-up ends. */
  private final List<Adaptation> adaptations = new ArrayList<>();

  /** The index of the mode where the chain is. */
  private int active;

  private int warmedUp;
  private Tally tally = new Tally();

  /** A chain whose seed and id pick its random streams. An empty warm-up means the default. */
  public CollapsedChain(ModeSearch search, long seed, int id, OptionalInt warmUp, Blocks blocks) {
    this.search = search;
    this.seed = seed;
    this.id = id;
    int large = search.problem().model().hasAdditions() ? WARM_UP_WITH_ADDITIONS : WARM_UP;
    warmUpLength = warmUp.orElse(search.isSmall() ? SMALL_WARM_UP : large);
    posterior = new Posterior(new Coordinates(search.problem()), blocks);
    writer = new DrawWriter(search.problem());
  }

  @Override
  public int warmUpLength() {
    return warmUpLength;
  }

  private void start() {
    if (samplers.isEmpty()) {
      RandomGenerator random = Streams.of(seed, Streams.Use.WARM_UP, id, 0);
      posterior.coordinates.nugget = search.nuggetScale();
      for (Mode mode : search.modes()) {
        LocalSampler sampler = Initialisation.near(mode, posterior, random);
        samplers.add(sampler);
        adaptations.add(new Adaptation(sampler, warmUpLength));
      }
    }
  }

  @Override
  public void warmUp() {
    start();
    RandomGenerator random = Streams.of(seed, Streams.Use.WARM_UP, id, ++warmedUp);
    for (Adaptation adaptation : adaptations) {
      adaptation.iterate(random);
    }
    if (warmedUp == warmUpLength) {
      adaptations.clear();
    }
  }

  @Override
  public void draw(double[] row) {
    RandomGenerator random = iterate();
    writer.write(samplers.get(active).state, random, row);
  }

  @Override
  public void skip(double[] row) {
    iterate();
  }

  /** Makes one iteration, and gives what is left of its random stream. */
  private RandomGenerator iterate() {
    start();
    RandomGenerator random = Streams.of(seed, Streams.Use.SAMPLING, id, tally.iterations);
    tally.add(samplers.get(active).iterate(random));
    if (samplers.size() > 1) {
      int other = (active + random.nextInt(1, samplers.size())) % samplers.size();
      MoveReport jump = HyperMoves.jump(samplers.get(active), samplers.get(other), random);
      tally.addJump(jump);
      active = jump.accepted() ? other : active;
    }
    return random;
  }

  /** Whether the rough gradient drives the chain, where it now is. */
  boolean usesRoughGradient() {
    return samplers.get(active).state.roughGradient != null;
  }

  @Override
  public ChainReport report() {
    return tally.report(posterior.coordinates, samplers.size() > 1);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    start();
    new SavedChain(posterior, samplers, active, tally).write(out);
  }

  @Override
  public void restore(DataInput in) throws IOException {
    SavedChain saved = SavedChain.read(in, posterior);
    samplers.addAll(saved.samplers());
    active = saved.active();
    tally = saved.tally();
    warmedUp = warmUpLength;
  }
}
