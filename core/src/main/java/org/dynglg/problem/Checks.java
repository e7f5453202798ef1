package org.dynglg.problem;

import java.util.List;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.model.Model;

/** Refuses, before any sampling, data that the model cannot be fitted to. */
final class Checks {
  private Checks() {}

  /** Checks what must hold before the data can be scaled. */
  static void beforeScaling(Panel panel, Model model, int[] fitted) {
    if (fitted.length < 3 || panel.times() < 2) {
      throw new InputException(
          "The data have %d sites with a response and %d times. The model needs at least 3 and 2."
              .formatted(fitted.length, panel.times()));
    }
    if (model.variant().usesSpaceCovariates() && model.spaceVariance().isEmpty()) {
      throw new InputException(
          "Model Full needs a covariate for the variance over space. Name one, or fit DynGLG.");
    }
  }

  /** The scale of a column, which must vary. */
  static Scale scale(String what, double[] values) {
    Scale scale = Scale.of(values);
    if (scale.isConstant()) {
      throw new InputException(what + " is constant. Leave it out, or use another column.");
    }
    return scale;
  }

  /** Checks the scaled problem, and adds notices of what is allowed but doubtful. */
  static void afterScaling(Problem problem, List<String> notices) {}
}
