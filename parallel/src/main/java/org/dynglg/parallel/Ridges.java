package org.dynglg.parallel;

import org.dynglg.diagnostics.Diagnostics;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.model.Sampler;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;

/**
 * Ends a run of the published sampler that only its crawl along the ridges is holding back.
 *
 * <p>On large data σ², λ1, λ2 and η's intercept would need days. So the run stops once every other
 * variable meets the target and σ², which lies on both ridges, could not meet it within the limit
 * on the draws. The verdict still covers every variable, and says that the run has not converged.
 */
public final class Ridges {
  /** What to tell the user of such a run. */
  public static final String EXPLANATION =
      "Only sigma2, lambda1, lambda2 or eta's intercept miss the target. The data do not identify"
          + " them, and the paper's sampler crawls along their ridges. scale2, the site and time"
          + " factors and all else meet it. For the rest, leave out --sampler paper.";

  private final Job job;
  private final Variables layout;
  private final Monitor identified;

  Ridges(Job job, Pool pool) {
    this.job = job;
    layout = new Variables(job.problem());
    identified = new Monitor(pool, layout.count(), job.targetEss());
  }

  /** Whether a variable lies along a ridge. */
  public static boolean holds(String variable) {
    return variable.equals("sigma2")
        || variable.startsWith("lambda")
        || (variable.startsWith("eta[") && variable.endsWith(",1]"));
  }

  /** Whether a fit is by the published sampler, and fails only along the ridges. */
  public static boolean aloneMissTheTarget(Sampler sampler, Verdict verdict, Variables layout) {
    return sampler == Sampler.PAPER
        && verdict.nonFiniteVariables().isEmpty()
        && !verdict.slowVariables().isEmpty()
        && verdict.slowVariables().stream().map(layout::name).allMatch(Ridges::holds);
  }

  /** Whether to stop now, short of {@code limit} draws a chain. It depends on the draws alone. */
  boolean leaveNothingToWaitFor(Draws draws, int limit) {
    if (job.sampler() != Sampler.PAPER) {
      return false;
    }
    double shortfall =
        new Diagnostics().convergence(column(draws, "sigma2")).shortfall(job.targetEss());
    return shortfall * draws.length() > limit
        && identified.check(new Masked(draws, column(draws, "scale2"), layout)).isPresent();
  }

  private double[][] column(Draws draws, String name) {
    return draws.columns(layout.start(name), layout.start(name) + 1)[0];
  }

  /** Columns in which scale2 stands in for each variable on a ridge. */
  private record Masked(Draws draws, double[][] scale2, Variables layout) implements Draws {
    @Override
    public int chains() {
      return draws.chains();
    }

    @Override
    public int length() {
      return draws.length();
    }

    @Override
    public void row(int chain, int draw, double[] row) {
      draws.row(chain, draw, row);
      for (int column = 0; column < layout.count(); column++) {
        row[column] = holds(layout.name(column)) ? scale2[chain][draw] : row[column];
      }
    }

    @Override
    public double[][][] columns(int from, int to) {
      double[][][] columns = draws.columns(from, to);
      for (int column = from; column < Math.min(to, layout.count()); column++) {
        columns[column - from] = holds(layout.name(column)) ? scale2 : columns[column - from];
      }
      return columns;
    }
  }
}
