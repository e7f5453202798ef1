package org.dynglg.check;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.parameter.Variables;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Parameters;
import org.dynglg.problem.Problem;

/** A few posterior draws that stand for all. */
public final class SpreadDraws {
  private SpreadDraws() {}

  /** So many, evenly spaced over the chains laid end to end. They repeat if there are too few. */
  public static List<Parameters> of(Problem problem, Draws draws, int count) {
    Variables layout = new Variables(problem);
    double[] row = new double[layout.width()];
    long total = (long) draws.chains() * draws.length();
    List<Parameters> chosen = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long position = (2 * i + 1) * total / (2L * count);
      draws.row((int) (position / draws.length()), (int) (position % draws.length()), row);
      Parameters x = new Parameters(problem);
      layout.read(row, x);
      chosen.add(x);
    }
    return chosen;
  }
}
