package org.dynglg.sampler.collapsed.modes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import org.dynglg.data.InputException;
import org.dynglg.parameter.Coordinates;
import org.dynglg.parameter.NuggetScale;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.density.Posterior;
import org.dynglg.sampler.collapsed.transport.Transport;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Finds the posterior's modes, once for all the chains of a run.
 *
 * <p>Real data often give several, far apart: when the correlation is strong, the site variances
 * can act as the loadings of a factor, in more than one way. No local move crosses between them, so
 * a chain that started on its own would report whichever it fell into, however little mass that
 * has. The search optimises from many dispersed starts and keeps the modes that hold the mass.
 */
public final class ModeSearch {
  /** Starts that run together. It is fixed, so that the result does not depend on the threads. */
  private static final int BATCH = 16;

  /** Most separate modes are ways to imitate site levels, so a model that has them needs fewer. */
  private static final int BATCH_WITH_LEVELS = 4;

  /**
   * So many of a batch go first, and at most half, so that the rest can stop short of the optima
   * that those find.
   */
  private static final int SCOUTS = 4;

  /** Bounds the cost where the starts keep ending at different optima. */
  private static final int MOST_STARTS = 48;

  /** Every chain warms up at each mode that is kept, so their number is bounded. */
  private static final int MOST_MODES = 4;

  /** The most optima that get a Laplace approximation. Some will merge, or prove negligible. */
  private static final int MOST_REFINED = 2 * MOST_MODES;

  /** An optimum that this many starts have reached is taken to be the highest there is. */
  private static final int CONFIRMATIONS = 3;

  /** Data with fewer cells than this are {@link #isSmall}. */
  private static final int SMALL_CELLS = 4000;

  // Optima are compared at fixed hyperparameters. Freeing those can gain a unit or two of log
  // posterior for each element of x, so an optimum is refined if it is within that, and a margin.
  private static final double GAIN_PER_ELEMENT = 2;
  private static final double GAIN_MARGIN = 50;

  /** Optima whose u differ by less than this, a tenth of a site's sd, have the same pattern. */
  private static final double SAME_PATTERN = 0.2;

  /** Optima this close in log posterior may be the same one, given the optimiser's tolerance. */
  private static final double SAME_LOG_POSTERIOR = 1;

  /** A mode with less than this log share of the mass, about 0.1%, is left out. */
  private static final double NEGLIGIBLE = -7;

  /** Modes closer than this many standard deviations are left to the local moves. */
  private static final double APART = 10;

  /** The modes' coordinates, whose nugget's scale is set at the highest. */
  private final Coordinates coordinates;

  /** The optimiser's, with the nugget on the log scale. */
  private final Coordinates searched;

  private final long seed;
  private final Blocks blocks;
  private @Nullable List<Mode> modes;
  private @Nullable List<Mode> centred;

  /** Is told, from any thread, how far a search has come. */
  @FunctionalInterface
  public interface Listener {
    /** A listener for callers that show no progress. */
    Listener NONE = (done, planned) -> {};

    /** Reports that {@code done} optimisations have ended, of those planned so far. */
    void finished(int done, int planned);
  }

  /** A search that depends on the problem and the seed alone. It runs when first needed. */
  public ModeSearch(Problem problem, long seed, Blocks blocks) {
    coordinates = new Coordinates(problem);
    searched = new Coordinates(problem);
    this.seed = seed;
    this.blocks = blocks;
  }

  /** Runs the search now, if it has not run. Chains that find it running wait for it. */
  public void prepare(Listener listener) {
    found(listener);
    modes();
  }

  /** The logarithm of each mode's mass over the heaviest's, in falling order. */
  public List<Double> logMasses() {
    return found().stream().map(mode -> mode.logMass() - found().get(0).logMass()).toList();
  }

  /**
   * A search whose chains stay at one mode, counted from 0 as in {@link #logMasses}, however light
   * it is. It shows what a sampler that had fallen into that mode would report.
   */
  public ModeSearch confinedTo(int rank) {
    ModeSearch confined = new ModeSearch(coordinates.problem, seed, blocks);
    confined.modes = List.of(found().get(rank));
    confined.coordinates.nugget = coordinates.nugget;
    return confined;
  }

  /** The problem whose modes these are. */
  public Problem problem() {
    return coordinates.problem;
  }

  /**
   * Whether the data are small. Their posterior is then far from Gaussian, so it takes longer to
   * search and to learn, and doing so costs little.
   */
  public boolean isSmall() {
    return problem().siteCount() * problem().timeCount() < SMALL_CELLS;
  }

  /** The scale of the nugget on which the modes are given. */
  public NuggetScale nuggetScale() {
    found();
    return coordinates.nugget;
  }

  /** The modes that matter, the heaviest first, each centred on its mass. */
  public synchronized List<Mode> modes() {
    if (centred == null) {
      double least = found().get(0).logMass() + NEGLIGIBLE;
      RandomGenerator random = Streams.of(seed, Streams.Use.WARM_UP, 0, MOST_STARTS);
      centred =
          found().stream()
              .filter(mode -> mode.logMass() >= least)
              .limit(MOST_MODES)
              .map(mode -> new Centring(coordinates, blocks, random).centre(mode, random))
              .toList();
    }
    return centred;
  }

  private List<Mode> found() {
    return found(Listener.NONE);
  }

  private synchronized List<Mode> found(Listener listener) {
    if (modes == null) {
      modes = select(optimiseFromStarts(listener));
    }
    return modes;
  }

  /**
   * Goes on until the highest optimum is confirmed. Small problems, where a start costs little, get
   * a second batch unless all of the first agree.
   */
  private List<Optimum> optimiseFromStarts(Listener listener) {
    List<Optimum> optima = new ArrayList<>();
    int size = problem().model().hasSiteLevels() ? BATCH_WITH_LEVELS : BATCH;
    while (true) {
      int done = optima.size();
      AtomicInteger ended = new AtomicInteger(done);
      listener.finished(done, done + size);
      int scouts = Math.min(SCOUTS, size / 2);
      for (int wave : new int[] {scouts, size - scouts}) {
        List<Optimum> known = optima.stream().distinct().toList();
        int first = optima.size();
        Optimum[] reached = new Optimum[wave];
        blocks.run(
            wave,
            i -> {
              reached[i] =
                  new Optimiser(searched, blocks)
                      .fromRandomStart(Streams.of(seed, Streams.Use.WARM_UP, 0, first + i), known);
              listener.finished(ended.incrementAndGet(), done + size);
            });
        optima.addAll(Arrays.asList(reached));
      }
      optima.sort(Comparator.comparingDouble(optimum -> -optimum.logPosterior()));
      double top = optima.get(0).logPosterior();
      long hits =
          optima.stream()
              .filter(optimum -> optimum.logPosterior() > top - SAME_LOG_POSTERIOR)
              .count();
      boolean thorough = hits == size || done > 0 || !isSmall();
      if (optima.size() == MOST_STARTS || (hits >= CONFIRMATIONS && thorough)) {
        return optima;
      }
    }
  }

  /** Refines the distinct optima, given highest first, into modes in falling order of mass. */
  private List<Mode> select(List<Optimum> optima) {
    Optimiser optimiser = new Optimiser(searched, blocks);
    for (int first = 0; first < Math.min(MOST_REFINED, optima.size()); first++) {
      Optional<Optimum> top = optimiser.refine(optima.get(first));
      if (top.isPresent()) {
        if (optima.get(0).logPosterior() > optima.get(first).logPosterior() + SAME_LOG_POSTERIOR) {
          LoggerFactory.getLogger(ModeSearch.class)
              .warn(
                  "The search reached a higher point than the modes that it keeps, but could not"
                      + " settle there. The posterior may have a mode that the chains leave out."
                      + " Fit again with another --seed, and compare.");
        }
        return select(optima.subList(first, optima.size()), top.get(), optimiser);
      }
    }
    return select(optima, optima.get(0), optimiser);
  }

  /** The same, once the first has been refined into {@code top}. */
  private List<Mode> select(List<Optimum> optima, Optimum top, Optimiser optimiser) {
    if (coordinates.hasNugget()) {
      coordinates.nugget =
          new NuggetScale(new Posterior(searched, blocks).typicalVariance(top.x()));
    }
    Optimiser rescaled = new Optimiser(coordinates, blocks);
    Transport scratch = new Transport(coordinates, blocks);
    List<Mode> found = new ArrayList<>();
    List<Optimum> tried = new ArrayList<>();
    double lowest =
        optima.get(0).logPosterior() - GAIN_MARGIN - GAIN_PER_ELEMENT * coordinates.levelsAt;
    for (Optimum optimum : optima) {
      boolean known =
          tried.stream().anyMatch(other -> isSame(optimum, other))
              || !areApart(found, position(optimum), scratch);
      if (!known && tried.size() < MOST_REFINED && optimum.logPosterior() > lowest) {
        Optional<Optimum> refined = tried.isEmpty() ? Optional.of(top) : optimiser.refine(optimum);
        tried.add(optimum);
        refined
            .filter(peak -> areApart(found, position(peak), scratch))
            .flatMap(peak -> rescaled.approximate(position(peak), peak.hyper()))
            .ifPresent(found::add);
      }
    }
    if (found.isEmpty()) {
      throw new InputException(
          "The posterior could not be approximated at any optimum that the search reached. Give"
              + " firmer priors, or fit a simpler model.");
    }
    found.sort(Comparator.comparingDouble(mode -> -mode.logMass()));
    return found;
  }

  /** An optimum on the modes' coordinates. */
  private double[] position(Optimum optimum) {
    double[] x = optimum.x().clone();
    if (coordinates.hasNugget()) {
      x[coordinates.nuggetAt] =
          coordinates.nugget.coordinate(searched.nugget.tau2(x[coordinates.nuggetAt]));
    }
    return x;
  }

  /** Whether two optima are alike in log posterior and in the pattern of the site variances. */
  private boolean isSame(Optimum one, Optimum other) {
    for (int s = 1; s < coordinates.uSize; s++) {
      if (Math.abs(one.x()[s] - one.x()[0] - other.x()[s] + other.x()[0]) > SAME_PATTERN) {
        return false;
      }
    }
    return Math.abs(one.logPosterior() - other.logPosterior()) < SAME_LOG_POSTERIOR;
  }

  private static boolean areApart(List<Mode> modes, double[] x, Transport scratch) {
    return modes.stream().allMatch(mode -> mode.squaredDistance(x, scratch) > APART * APART);
  }
}
