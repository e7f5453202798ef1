package org.dynglg.parameter;

import java.util.List;
import org.dynglg.problem.Priors;

/** The scalars of the levels' prior: ω, κ, ψ and ω_d. */
public record LevelScalars(Scalar sd, Scalar share, Scalar range, Scalar driftSd) {
  static LevelScalars of(Priors priors) {
    Scalar levelSd =
        new Scalar(
            "level_sd",
            "spread of the sites' levels",
            priors.levelSd(),
            1,
            x -> x.levelSd,
            (x, value) -> x.levelSd = value);
    Scalar levelShare =
        new Scalar(
            "level_share",
            "spatial share of the levels' variance",
            priors.levelShare(),
            0,
            x -> x.levelShare,
            (x, value) -> x.levelShare = value);
    Scalar levelRange =
        new Scalar(
            "level_range",
            "range of the levels",
            priors.levelRange(),
            0,
            x -> x.levelRange,
            (x, value) -> x.levelRange = value);
    Scalar driftSd =
        new Scalar(
            "drift_sd",
            "spread of each half of a level's drift",
            priors.driftSd(),
            1,
            x -> x.driftSd,
            (x, value) -> x.driftSd = value);
    return new LevelScalars(levelSd, levelShare, levelRange, driftSd);
  }

  List<Scalar> all() {
    return List.of(sd, share, range, driftSd);
  }
}
