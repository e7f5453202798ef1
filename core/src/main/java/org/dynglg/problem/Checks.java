package org.dynglg.problem;

import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;

/** Refuses, before any sampling, data that the model cannot be fitted to. */
final class Checks {
  /** Inverting G squares this into the filter's matrices, which leaves them half their digits. */
  private static final double WORST_CONDITION = 1e4;

  private Checks() {}

  /** Checks what must hold before the data can be scaled. */
  static void beforeScaling(Panel panel, Model model, int[] fitted) {
    if (fitted.length < 3) {
      throw new InputException(
          "There are too few sites to fit: %s with a response %s. The model needs at least 3; add some, or hold fewer out."
              .formatted(fitted.length, panel.sites().select(fitted).names()));
    }
    if (panel.times() < 2) {
      throw new InputException(
          "There are too few times to fit: only %s. The model needs at least 2; check the times."
              .formatted(panel.timeLabels().get(0)));
    }
    if (model.variant().usesSpaceCovariates() && model.spaceVariance().isEmpty()) {
      throw new InputException(
          "Model Full needs a covariate for the variance over space. Name one, or fit DynGLG.");
    }
    Limits.requireSites(fitted.length);
    Limits.requireCovariance(fitted.length, model.neighbours(fitted.length));
    SeasonChecks seasons = new SeasonChecks(model, panel.times());
    seasons.beforeScaling();
    Limits.requireCovariates("mean", model.mean().size());
    Limits.requireCovariates("variance over space", model.spaceVariance().size());
    Limits.requireCovariates("variance over time", model.timeVariance().size());
    Limits.requirePanel(fitted.length, panel.times(), 1 + seasons.columns());
    SiteChecks.requireApart(panel.sites().select(fitted), model.hasNugget());
    requireTransformable(panel, model.transform(), fitted);
  }

  private static void requireTransformable(Panel panel, Transform transform, int[] fitted) {
    for (int t = 0; transform != Transform.NONE && t < panel.times(); t++) {
      for (int site : fitted) {
        double value = panel.response(t, site);
        if (value < 0 || (value == 0 && transform == Transform.LOG)) {
          throw new InputException(
              "The response is %s at site '%s', time %s, which has no %s. Make it missing, or use another transform."
                  .formatted(
                      value,
                      panel.sites().names().get(site),
                      panel.timeLabels().get(t),
                      transform == Transform.LOG ? "logarithm" : "square root"));
        }
      }
    }
  }

  /** The scale of a column, which must vary. */
  static Scale scale(String what, double[] values) {
    Scale scale = Scale.of(values);
    if (!Double.isFinite(scale.spread())) {
      throw new InputException(
          what + " has values too large to square. Change its unit, or make them missing.");
    }
    if (scale.isConstant()) {
      throw new InputException(what + " is constant. Leave it out, or use another column.");
    }
    return scale;
  }

  /** Checks the scaled problem, and adds notices of what is allowed but doubtful. */
  static void afterScaling(Problem problem, List<String> notices) {
    if (problem.isApproximate()) {
      notices.add(approximation(problem.approximation().neighbours(), problem.siteCount()));
    }
    new SeasonChecks(problem.model(), problem.timeCount())
        .afterScaling(problem.meanDynamics(), problem.priors(), notices);
    DesignChecks.ofMean(problem).check(notices);
    DesignChecks.ofSpaceVariance(problem).check(notices);
    DesignChecks.ofTimeVariance(problem).check(notices);
    SiteChecks.notice(problem, notices);
    if (problem.model().hasAdditions()) {
      requireInvertible(problem.meanDynamics().transition());
    }
  }

  private static String approximation(int neighbours, int sites) {
    return "The spatial covariance is approximated: each site is conditioned on %s nearest neighbour%s."
            .formatted(neighbours, neighbours == 1 ? "" : "s")
        + (sites > Model.MOST_EXACT_SITES && sites <= Limits.EXACT_SITES
            ? " To fit exactly, and far more slowly, give --neighbours exact."
            : "");
  }

  /** The filter for site levels and memory reads the state equation backwards. */
  private static void requireInvertible(double[][] g) {
    if (!(new SingularValueDecomposition(MatrixUtils.createRealMatrix(g)).getConditionNumber()
        < WORST_CONDITION)) {
      throw new InputException(
          "With site levels or memory the mean's G must be invertible, and this one is singular or"
              + " nearly so. Put a small number such as 0.01 in the place of its zero eigenvalue.");
    }
  }
}
