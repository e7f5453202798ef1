package org.dynglg.parameter;

import java.util.ArrayList;
import java.util.List;
import org.dynglg.problem.Imputation;
import org.dynglg.problem.Problem;
import org.dynglg.problem.Scale;

/** What an {@link Imputation} adds to a draw, so that the draw holds every residual. */
final class ImputedBlocks {
  private ImputedBlocks() {}

  /** Those that the problem has, in the unit of the (transformed) response. */
  static List<Block> of(Problem problem) {
    List<Block> blocks = new ArrayList<>();
    Scale scale = problem.responseScale();
    if (problem.isApproximate() && problem.model().hasMemory()) {
      blocks.add(
          Block.scalar(
              "start_residual",
              "residual of all sites before the first time",
              (x, row, at) -> row[at] = x.startResidual * scale.spread(),
              (x, row, at) -> x.startResidual = row[at] / scale.spread()));
    }
    Imputation gaps = problem.imputation();
    List<String> sites = problem.sites().names();
    List<String> times = problem.panel().timeLabels();
    blocks.add(
        Block.converted(
            "imputed",
            gaps.count(),
            gap -> sites.get(gaps.sites[gap]) + " " + times.get(gaps.times[gap]),
            x -> x.imputed,
            (gap, z) -> scale.invert(z),
            (gap, value) -> scale.apply(value)));
    return blocks;
  }
}
