package org.dynglg.bench.validation;

import java.util.List;
import java.util.random.RandomGenerator;
import org.dynglg.model.Correlation;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Sampler;
import org.dynglg.model.Variant;

/** The options of one replicate. Consecutive replicates take every combination in turn. */
record Setting(Variant variant, boolean gaps, boolean nugget, Drift drift, Additions additions) {
  /** What the model has beyond the paper's. */
  enum Additions {
    NONE,
    LEVELS,
    MEMORY,
    BOTH;

    boolean levels() {
      return this == LEVELS || this == BOTH;
    }

    boolean memory() {
      return this == MEMORY || this == BOTH;
    }
  }

  /** The combinations of gaps, nugget and drift. */
  static final int COMBINATIONS = 12;

  /** Where W_t comes from. */
  enum Drift {
    GIVEN("given W"),
    FIXED("fixed discount"),
    LEARNED("learned discount");

    final String label;

    Drift(String label) {
      this.label = label;
    }
  }

  /** The published sampler is exact only with a given W, so it is tried with no other. */
  static Setting of(Sampler sampler, Variant variant, List<Additions> additions, int replicate) {
    Drift drift = sampler == Sampler.PAPER ? Drift.GIVEN : Drift.values()[replicate / 4 % 3];
    return new Setting(
        variant,
        replicate % 2 == 0,
        replicate / 2 % 2 == 0,
        drift,
        additions.get(replicate / COMBINATIONS % additions.size()));
  }

  /** The groups of replicates that this setting counts towards, beside its model's. */
  List<String> labels() {
    String added =
        switch (additions) {
          case NONE -> "no additions";
          case LEVELS -> "levels alone";
          case MEMORY -> "memory alone";
          case BOTH -> "levels and memory";
        };
    return List.of(gaps ? "gaps" : "no gaps", nugget ? "nugget" : "no nugget", drift.label, added);
  }

  /**
   * The model, with proper and moderate priors of every family. One in four has a G and a G2 other
   * than the identity, and one in four an exponential or Matérn correlation. With additions, a
   * third of those whose G is the identity have a season.
   */
  Model model(RandomGenerator random) {
    Evolution mean =
        switch (drift) {
          case GIVEN -> Evolution.given(0.1);
          case FIXED -> Evolution.discount(0.8);
          case LEARNED -> Evolution.learnedDiscount();
        };
    Evolution variance = drift == Drift.GIVEN ? Evolution.given(0.03) : Evolution.discount(0.9);
    if (random.nextInt(4) == 0) {
      mean = mean.withTransition(new double[][] {{0.9, 0.2}, {-0.1, 0.8}});
      variance =
          variance.withTransition(
              variant.usesTimeCovariates()
                  ? new double[][] {{0.9, 0.1}, {0, 0.8}}
                  : new double[][] {{0.9}});
    }
    int family = random.nextInt(8);
    boolean student = variant == Variant.ST || variant == Variant.STDyn;
    Prior mixing = student ? Prior.gamma(4, 0.5) : Prior.gamma(2, 4);
    Model model =
        Model.of(variant)
            .withMean("temp")
            .withSpaceVariance("altitude")
            .withTimeVariance("wind")
            .withNugget(nugget)
            .withCorrelation(
                family == 0
                    ? Correlation.EXPONENTIAL
                    : family == 1 ? Correlation.MATERN32 : Correlation.CAUCHY)
            .withMeanEvolution(mean)
            .withVarianceEvolution(variance)
            .withResponseScale(50, 10)
            .withPrior("sigma2", Prior.inverseGamma(4, 300))
            .withPrior("tau2", Prior.logNormal(Math.log(20), 0.6))
            .withPrior("phi", Prior.gamma(3, 0.02))
            .withPrior("alpha", Prior.uniform(0.3, 1.9))
            .withPrior("gamma", Prior.gamma(2, 0.015))
            .withPrior("nu1", mixing)
            .withPrior("nu2", mixing)
            .withPrior("delta1", Prior.uniform(0.4, 1))
            .withPrior("theta0", Prior.normal(0.2, 1))
            .withPrior("eta0", Prior.normal(-0.1, 0.4))
            .withPrior("beta", Prior.normal(0.1, 0.4));
    if (additions == Additions.NONE) {
      return model;
    }
    boolean season = mean.transition() == null && random.nextInt(3) == 0;
    return (season ? model.withSeason(3.5, 1) : model)
        .withSiteLevels(additions.levels())
        .withMemory(additions.memory())
        .withPrior("level_sd", Prior.gamma(3, 0.3))
        .withPrior("level_share", Prior.uniform(0.1, 1))
        .withPrior("level_range", Prior.logNormal(Math.log(200), 0.7))
        .withPrior("drift_sd", Prior.gamma(3, 0.4))
        .withPrior("noise", Prior.normal(0, 0.9))
        .withPrior("rho", Prior.uniform(-0.3, 0.8))
        .withPrior("rho_total", Prior.uniform(0, 0.95))
        .withPrior("upwind", Prior.normal(0.3, 1.5));
  }
}
