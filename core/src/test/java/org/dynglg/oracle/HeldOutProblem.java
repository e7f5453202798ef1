package org.dynglg.oracle;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.prediction.Ensemble;
import org.dynglg.prediction.Query;
import org.dynglg.prediction.Request;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;
import org.dynglg.work.Blocks;

/** A random problem that has not seen a panel's first sites nor its last three times. */
public record HeldOutProblem(Panel panel, Problem problem, Parameters x) {
  public static final int FITTED = 7;
  public static final int TIMES = 10;

  /** The options of {@link RandomProblems#problem(int)}, changed at will. */
  public static HeldOutProblem of(
      int number, int training, int fresh, UnaryOperator<Model> change) {
    SplittableRandom random = new SplittableRandom(number);
    Panel panel =
        RandomProblems.panel(random, training + fresh, TIMES, number / 2 % 2 == 0 ? 0.25 : 0);
    return of(number, panel, fresh, change.apply(RandomProblems.problem(number).model()));
  }

  public static HeldOutProblem of(int number, Panel panel, int fresh, Model model) {
    List<String> held = panel.sites().names().subList(0, fresh);
    Problem problem = Problem.of(panel.timeRange(0, FITTED).withoutResponsesAt(held), model);
    return new HeldOutProblem(panel, problem, DensePrediction.parameters(problem, number));
  }

  /** The same data and draw, in a fit with so many neighbours. */
  public HeldOutProblem withNeighbours(int count) {
    Problem near = Problem.of(problem.panel(), problem.model().withNeighbours(count));
    return new HeldOutProblem(panel, near, x);
  }

  public DensePrediction dense() {
    return new DensePrediction(problem, x, panel);
  }

  /** Every cell of the panel. */
  public Query query() {
    return new Query(problem, Request.of(panel, 0, (t, s) -> true)).requireComplete("");
  }

  /** So many copies of the one draw. */
  public Ensemble ensemble(int draws) {
    return ensemble(draws, Blocks.SERIAL);
  }

  public Ensemble ensemble(int draws, Blocks blocks) {
    return new Ensemble(
        problem, DensePrediction.draws(problem, draws, List.of(x)), draws, 1, blocks);
  }
}
