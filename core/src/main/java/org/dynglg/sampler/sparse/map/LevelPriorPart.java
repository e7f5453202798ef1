package org.dynglg.sampler.sparse.map;

import org.dynglg.parameter.LevelScalars;
import org.dynglg.prior.NeighbourPriors;
import org.dynglg.work.Blocks;

/** The conditionals of μ's prior, from ω, κ and ψ, for the {@link LevelPart}'s field. */
record LevelPriorPart(Layout layout, SiteField field, Blocks blocks) implements Part {
  @Override
  public void fit(Information information, Evaluation point) {
    NeighbourPriors.ofLevels(information.centre, field.prior, blocks);
  }

  @Override
  public void forward(Evaluation point) {
    NeighbourPriors.ofLevels(point.x, field.prior, blocks);
  }

  @Override
  public void pullBack(Evaluation point) {
    SiteField.ByPrior byPrior = field.pullBackPrior(blocks);
    LevelScalars scalars = layout.unknowns.levels;
    double share = point.x.levelShare;
    point.addDerivative(scalars.sd(), byPrior.logSd() + 2 * byPrior.logNugget());
    point.addDerivative(
        scalars.share(), byPrior.logSd() / (2 * share) - byPrior.logNugget() / (1 - share));
    point.addDerivative(scalars.range(), byPrior.logRange());
  }
}
