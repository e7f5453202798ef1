package org.dynglg.sampler.collapsed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.collapsed.Ascent.Summit;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;
import org.jspecify.annotations.Nullable;

/**
 * Finds the posterior's modes, once for all the chains of a run.
 *
 * <p>Real data often give several, far apart: when the correlation is strong, the site variances
 * can act as the loadings of a factor, in more than one way. No local move crosses between them, so
 * a chain that started on its own would report whichever it fell into, however little mass that
 * has. The search climbs from many dispersed starts and keeps the modes that hold the mass.
 */
public final class ModeSearch {
  private static final int BATCH = 16;
  private static final int MOST_STARTS = 48;
  private static final int MOST_MODES = 4;

  /** Summits this close in height are taken to be the same one. */
  private static final double SAME_HEIGHT = 1;

  /** A mode with less than this log share of the mass is left out. */
  private static final double NEGLIGIBLE = -7;

  /** Modes closer than this many standard deviations are left to the local moves. */
  private static final double APART = 10;

  final Coordinates coordinates;
  private final long seed;
  private final Blocks blocks;
  private @Nullable List<Mode> modes;

  /** Hears, from any thread, how far a search has come. */
  @FunctionalInterface
  public interface Listener {
    /** Hears nothing. */
    Listener NONE = (done, planned) -> {};

    /** So many climbs have ended, of those planned so far. */
    void climbed(int done, int planned);
  }

  /** A search that depends on the problem and the seed alone. It runs when first needed. */
  public ModeSearch(Problem problem, long seed, Blocks blocks) {
    coordinates = new Coordinates(problem);
    this.seed = seed;
    this.blocks = blocks;
  }

  /** Runs the search now, if it has not run. Chains that find it running wait for it. */
  public void prepare(Listener listener) {
    found(listener);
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

  /** The modes that matter, the heaviest first. */
  List<Mode> modes() {
    double least = found().get(0).logMass() + NEGLIGIBLE;
    return found().stream().filter(mode -> mode.logMass() >= least).limit(MOST_MODES).toList();
  }

  private List<Mode> found() {
    return found(Listener.NONE);
  }

  private synchronized List<Mode> found(Listener listener) {
    if (modes == null) {
      coordinates.nugget = NuggetScale.logarithm(coordinates.globals.size());
      List<Summit> summits = climb(listener);
      rescaleNugget(summits);
      modes = select(summits);
    }
    return modes;
  }

  /** Climbs use ln τ², which reaches any size in a few steps; chains use a scale fitted here. */
  private void rescaleNugget(List<Summit> summits) {
    if (coordinates.problem.model().hasNugget()) {
      NuggetScale logarithm = coordinates.nugget;
      Summit top = summits.get(0);
      double[] x = new Ascent(coordinates, blocks).refine(top).map(Mode::x).orElse(top.x());
      coordinates.nugget = NuggetRidge.fit(new Posterior(coordinates, blocks), x);
      summits.forEach(summit -> coordinates.convert(summit.x(), logarithm, coordinates.nugget));
    }
  }

  /**
   * Goes on until the highest summit has been reached three times. Small problems, where climbs
   * cost little, get a second batch unless all of the first agree.
   */
  private List<Summit> climb(Listener listener) {
    List<Summit> summits = new ArrayList<>();
    while (true) {
      int done = summits.size();
      AtomicInteger ended = new AtomicInteger(done);
      listener.climbed(done, done + BATCH);
      Summit[] batch = new Summit[BATCH];
      blocks.run(
          BATCH,
          i -> {
            batch[i] =
                new Ascent(coordinates, blocks)
                    .fromRandomStart(Streams.of(seed, Streams.Use.WARM_UP, 0, done + i));
            listener.climbed(ended.incrementAndGet(), done + BATCH);
          });
      summits.addAll(Arrays.asList(batch));
      summits.sort(Comparator.comparingDouble(summit -> -summit.height()));
      double top = summits.get(0).height();
      long hits = summits.stream().filter(summit -> summit.height() > top - SAME_HEIGHT).count();
      boolean thorough = hits == BATCH || done > 0 || !coordinates.isSmall();
      if (summits.size() == MOST_STARTS || (hits >= 3 && thorough)) {
        return summits;
      }
    }
  }

  private List<Mode> select(List<Summit> summits) {
    Transport scratch = new Transport(coordinates, blocks);
    Ascent ascent = new Ascent(coordinates, blocks);
    List<Mode> found = new ArrayList<>();
    List<Summit> tried = new ArrayList<>();
    // Heights are at fixed hyperparameters. Freeing them can gain a unit or two for each u and v.
    double lowest = summits.get(0).height() - 50 - 2 * coordinates.size;
    for (Summit summit : summits) {
      boolean known =
          tried.stream().anyMatch(other -> isSame(summit, other))
              || !areApart(found, summit.x(), scratch);
      if (!known && tried.size() < 2 * MOST_MODES && summit.height() > lowest) {
        tried.add(summit);
        ascent
            .refine(summit)
            .filter(mode -> areApart(found, mode.x(), scratch))
            .ifPresent(found::add);
      }
    }
    found.sort(Comparator.comparingDouble(mode -> -mode.logMass()));
    return found;
  }

  /** Alike in height and in the pattern of the site variances, which is what tells modes apart. */
  private boolean isSame(Summit one, Summit other) {
    for (int s = 1; s < coordinates.sites; s++) {
      if (Math.abs(one.x()[s] - one.x()[0] - other.x()[s] + other.x()[0]) > 0.2) {
        return false;
      }
    }
    return Math.abs(one.height() - other.height()) < SAME_HEIGHT;
  }

  private static boolean areApart(List<Mode> modes, double[] x, Transport scratch) {
    return modes.stream().allMatch(mode -> mode.squaredDistance(x, scratch) > APART * APART);
  }
}
