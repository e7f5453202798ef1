package org.dynglg;

import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Internal;
import org.dynglg.model.Sampler;
import org.dynglg.parallel.ThinnedChain;
import org.dynglg.problem.Problem;

/**
 * How to sample, and for how long. Immutable: each {@code with} method returns a changed copy.
 *
 * <p>By default there is one chain for each core, from four up to sixteen (four on a very long
 * series), and they run until every variable has 1,000 effective draws. The draws depend on the
 * seed and the number of chains, and never on the number of threads.
 */
public final class RunSettings {
  private static final int MOST_CHAINS = 1024;
  private static final int MOST_DRAWS = 100_000_000;

  /** As Vehtari and others (2021) advise for R-hat. */
  private static final int FEWEST_DEFAULT_CHAINS = 4;

  /**
   * Each chain pays for its own warm-up, memory and least length. Beyond this many, more of them
   * hardly shorten a run, and further cores do better inside the chains.
   */
  private static final int MOST_DEFAULT_CHAINS = 16;

  private int threads = Runtime.getRuntime().availableProcessors();
  private List<Integer> chainIds = firstIds(defaultChains(threads));
  private boolean givesChains;
  private OptionalLong seed = OptionalLong.empty();
  private Sampler sampler = Sampler.COLLAPSED;
  private int targetEss = 1000;
  private OptionalInt draws = OptionalInt.empty();
  private OptionalInt warmUp = OptionalInt.empty();
  private OptionalInt maxDraws = OptionalInt.empty();

  private RunSettings() {}

  /** The default settings. */
  public static RunSettings defaults() {
    return new RunSettings();
  }

  static int defaultChains(int cores) {
    return Math.min(MOST_DEFAULT_CHAINS, Math.max(FEWEST_DEFAULT_CHAINS, cores));
  }

  private RunSettings changed(Consumer<RunSettings> change) {
    RunSettings copy = new RunSettings();
    copy.threads = threads;
    copy.chainIds = chainIds;
    copy.givesChains = givesChains;
    copy.seed = seed;
    copy.sampler = sampler;
    copy.targetEss = targetEss;
    copy.draws = draws;
    copy.warmUp = warmUp;
    copy.maxDraws = maxDraws;
    change.accept(copy);
    return copy;
  }

  /** Sets the number of chains. */
  public RunSettings withChains(int count) {
    return withChainIds(firstIds(within("number of chains", count, 1, MOST_CHAINS)));
  }

  /** Runs only the chains of these numbers, as part of a larger run. */
  @Internal
  public RunSettings withChainIds(List<Integer> ids) {
    within("number of chains", ids.size(), 1, MOST_CHAINS);
    ids.forEach(id -> within("id of a chain", id, 1, MOST_CHAINS));
    return changed(
        s -> {
          s.chainIds = ids.stream().distinct().sorted().toList();
          s.givesChains = true;
        });
  }

  /**
   * These settings with the default chains for a problem. More chains need more draws in all, for
   * which a long series has no room.
   */
  @Internal
  public RunSettings suitedTo(Problem problem) {
    return !givesChains && ThinnedChain.suits(problem) ? withChains(FEWEST_DEFAULT_CHAINS) : this;
  }

  /** Sets the most threads that work at once. The default is the number of cores. */
  public RunSettings withThreads(int count) {
    return changed(s -> s.threads = within("number of threads", count, 1, 4096));
  }

  /** Sets the seed. Without one, a fit draws its own, which {@link Fit#seed} gives. */
  public RunSettings withSeed(long value) {
    return changed(s -> s.seed = OptionalLong.of(value));
  }

  /** These settings if they have a seed, and otherwise a copy with a random one. */
  @Internal
  public RunSettings seeded() {
    // Below 2^31, so that R and Stan's readers can hold it.
    return seed.isPresent()
        ? this
        : withSeed(ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE));
  }

  /** Sets the algorithm. */
  public RunSettings withSampler(Sampler value) {
    return changed(s -> s.sampler = value);
  }

  /** Sets the bulk effective sample size, over all chains, that every variable must reach. */
  public RunSettings withTargetEss(int ess) {
    return changed(s -> s.targetEss = within("target ESS", ess, 1, MOST_DRAWS));
  }

  /** Fixes the draws of each chain. The target then decides the verdict, but not the length. */
  public RunSettings withDraws(int count) {
    return changed(s -> s.draws = OptionalInt.of(within("number of draws", count, 1, MOST_DRAWS)));
  }

  /** Undoes {@link #withDraws} and {@link #withMaxDraws}. */
  @Internal
  public RunSettings withDefaultLength() {
    return changed(
        s -> {
          s.draws = OptionalInt.empty();
          s.maxDraws = OptionalInt.empty();
        });
  }

  /** Sets the warm-up iterations of each chain, which the sampler otherwise chooses. */
  public RunSettings withWarmUp(int iterations) {
    return changed(s -> s.warmUp = OptionalInt.of(within("warm-up", iterations, 1, MOST_DRAWS)));
  }

  /** Sets the draws of each chain at which a run that has not met its target gives up. */
  public RunSettings withMaxDraws(int count) {
    return changed(
        s -> s.maxDraws = OptionalInt.of(within("limit on the draws", count, 1, MOST_DRAWS)));
  }

  /** The number of chains. */
  public int chains() {
    return chainIds.size();
  }

  /** The chains' numbers, in increasing order. */
  @Internal
  public List<Integer> chainIds() {
    return chainIds;
  }

  /** The most threads that work at once. */
  public int threads() {
    return threads;
  }

  /** The seed, if one was set. */
  public OptionalLong seed() {
    return seed;
  }

  /** The algorithm. */
  public Sampler sampler() {
    return sampler;
  }

  /** The bulk effective sample size to reach. */
  public int targetEss() {
    return targetEss;
  }

  /** The draws of each chain, if they are fixed. */
  public OptionalInt draws() {
    return draws;
  }

  /** The warm-up iterations, if they were set. */
  public OptionalInt warmUp() {
    return warmUp;
  }

  /** The limit on each chain's draws, if one was set. */
  public OptionalInt maxDraws() {
    return maxDraws;
  }

  /** The limit in force: by default 40 draws for each effective one, and at least 4,000 a chain. */
  @Internal
  public int drawLimit() {
    long usual = Math.min(MOST_DRAWS, Math.max(4000, 40L * targetEss / chains()));
    return draws.orElse(maxDraws.orElse((int) usual));
  }

  /** The draws that each chain will reach: its fixed length, or one for each effective draw. */
  @Internal
  public int leastDraws() {
    return draws.orElse(Math.min(drawLimit(), Math.max(1, targetEss / chains())));
  }

  private static List<Integer> firstIds(int count) {
    return IntStream.rangeClosed(1, count).boxed().toList();
  }

  private static int within(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InputException(
          "The " + what + " must be from " + least + " to " + most + ", not " + value + ".");
    }
    return value;
  }
}
