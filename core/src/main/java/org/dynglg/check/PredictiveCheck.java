package org.dynglg.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.dynglg.kernel.Rows;
import org.dynglg.kernel.Small;
import org.dynglg.model.FitCheck;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;
import org.dynglg.work.Streams;
import org.jspecify.annotations.Nullable;

/**
 * A posterior predictive check (Gelman, Meng and Stern, 1996): at each of some draws, the {@link
 * Patterns} in the data's residuals beside those in {@link Replicates} with the same gaps.
 *
 * <p>If the data come from the model, a realised discrepancy and its replicates have one law. So
 * the chance that it exceeds all B of them, at every draw, is at most 1/(B + 1).
 */
public final class PredictiveCheck {
  /** Enough that the verdict does not hang on one draw's luck. Each costs a decomposition. */
  public static final int DRAWS = 8;

  /** At each draw. Then B = 200, and the chance that any of five discrepancies fires is 2.5%. */
  private static final int REPLICATES = 25;

  private record Draw(Patterns realised, List<Patterns> replicates) {}

  /**
   * An autocorrelation function, from lag 1.
   *
   * @param realised the residuals', averaged over the draws
   * @param replicated the model's, as {@code [lag][replicate]}
   */
  public record Autocorrelation(double[] realised, double[][] replicated) {}

  private final Problem problem;
  private final List<Draw> draws = new ArrayList<>();

  private PredictiveCheck(Problem problem) {
    this.problem = problem;
  }

  /** The check of a fit. It depends on the draws and the seed alone. */
  public static PredictiveCheck of(Problem problem, Draws posterior, long seed, Blocks blocks) {
    return at(problem, SpreadDraws.of(problem, posterior, DRAWS), seed, blocks);
  }

  /** The check at some draws, less any whose covariance is singular. */
  public static PredictiveCheck at(
      Problem problem, List<Parameters> points, long seed, Blocks blocks) {
    @Nullable Draw[] measured = new Draw[points.size()];
    Queue<Workspace> idle = new ConcurrentLinkedQueue<>();
    blocks.run(
        points.size(),
        i -> {
          Workspace own = Objects.requireNonNullElseGet(idle.poll(), () -> new Workspace(problem));
          measured[i] = own.measure(points.get(i), Streams.of(seed, Streams.Use.CHECKS, i));
          idle.add(own);
        });
    PredictiveCheck check = new PredictiveCheck(problem);
    for (Draw draw : measured) {
      if (draw != null) {
        check.draws.add(draw);
      }
    }
    return check;
  }

  /** What one thread needs to measure a draw and its replicates. */
  private static final class Workspace {
    private final Problem problem;
    private final PatternFinder finder;
    private final Replicates model;
    private final Rows field;

    Workspace(Problem problem) {
      this.problem = problem;
      finder = new PatternFinder(problem);
      model = Replicates.of(problem);
      field = new Rows(problem.timeCount(), problem.siteCount());
    }

    @Nullable Draw measure(Parameters x, RandomGenerator random) {
      if (!model.set(x)) {
        return null;
      }
      FittedMean.residuals(problem, x, field);
      Draw draw = new Draw(finder.measure(field), new ArrayList<>());
      for (int i = 0; i < REPLICATES; i++) {
        model.draw(random, field);
        draw.replicates().add(finder.measure(field));
      }
      return draw;
    }
  }

  /** The verdict on the fit; empty if no draw could be replicated. */
  public List<FitCheck> verdict() {
    return draws.isEmpty() ? List.of() : new FitVerdict(problem, this).checks();
  }

  /** That of the network's mean residual. The {@link #verdict} must not be empty. */
  public Autocorrelation regionalMemory() {
    return autocorrelation(Patterns::regional);
  }

  /** That of the sites' departures from the network's mean. */
  public Autocorrelation localMemory() {
    return autocorrelation(Patterns::local);
  }

  private Autocorrelation autocorrelation(Function<Patterns, double[]> part) {
    double[] realised = realised(part);
    double[][] replicated = new double[realised.length][draws.size() * REPLICATES];
    for (int i = 0; i < replicated[0].length; i++) {
      double[] one = part.apply(draws.get(i / REPLICATES).replicates().get(i % REPLICATES));
      for (int lag = 0; lag < one.length; lag++) {
        replicated[lag][i] = one[lag];
      }
    }
    return new Autocorrelation(realised, replicated);
  }

  /** Whether a discrepancy of the data exceeds that of every replicate from the same draw. */
  boolean isBeyondReplicates(ToDoubleFunction<Patterns> discrepancy) {
    for (Draw draw : draws) {
      double realised = discrepancy.applyAsDouble(draw.realised());
      for (Patterns replicate : draw.replicates()) {
        if (!(realised > discrepancy.applyAsDouble(replicate))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The data's patterns at each draw. */
  List<Patterns> realised() {
    return draws.stream().map(Draw::realised).toList();
  }

  /** The mean over the draws of a part of the data's patterns. */
  double[] realised(Function<Patterns, double[]> part) {
    return mean(realised(), part);
  }

  /** Its mean over all replicates. */
  double[] expected(Function<Patterns, double[]> part) {
    return mean(draws.stream().flatMap(draw -> draw.replicates().stream()).toList(), part);
  }

  private static double[] mean(List<Patterns> all, Function<Patterns, double[]> part) {
    double[] mean = new double[part.apply(all.get(0)).length];
    all.forEach(one -> Small.addMultiple(1.0 / all.size(), part.apply(one), mean));
    return mean;
  }
}
