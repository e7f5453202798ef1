package org.dynglg.cli.option;

import java.util.List;
import java.util.function.Consumer;
import org.dynglg.data.InputException;
import org.dynglg.model.Variant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --model} option, and which variants suit which covariates. */
public final class VariantOption {
  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "G, ST, GLG, Dyn, CovDyn, DynGLG, CovDynGLG, Full or STDyn (default: the richest that"
              + " the covariates allow).")
  private @Nullable String name;

  /**
   * The variant asked for, or else the richest that the variance's covariates allow.
   *
   * @param warnings told of covariates that the variant has no place for
   */
  public Variant choose(List<String> space, List<String> time, Consumer<String> warnings) {
    if (name == null) {
      return !space.isEmpty() ? Variant.Full : time.isEmpty() ? Variant.DynGLG : Variant.CovDynGLG;
    }
    Variant variant = Variant.parse(name);
    requireCovariates(variant, space, time);
    if (!space.isEmpty() && !variant.usesSpaceCovariates()) {
      warnings.accept(
          "Model %s ignores --space-variance %s. Only Full uses it."
              .formatted(variant, String.join(",", space)));
    }
    if (!time.isEmpty() && !variant.usesTimeCovariates()) {
      warnings.accept(
          "Model %s ignores --time-variance %s. Only CovDyn, CovDynGLG and Full use it."
              .formatted(variant, String.join(",", time)));
    }
    return variant;
  }

  /** Refuses a variant that without its covariates would be another one. */
  public static void requireCovariates(Variant variant, List<String> space, List<String> time) {
    if (variant == Variant.Full && space.isEmpty()) {
      throw new InputException(
          "Model Full needs a covariate for the variance over space. Name one with"
              + " --space-variance, or fit "
              + (time.isEmpty() ? "DynGLG." : "CovDynGLG."));
    }
    if ((variant == Variant.CovDyn || variant == Variant.CovDynGLG) && time.isEmpty()) {
      throw new InputException(
          ("Model %s needs a covariate for the variance over time. Name one with"
                  + " --time-variance, or fit %s.")
              .formatted(variant, variant == Variant.CovDyn ? Variant.Dyn : Variant.DynGLG));
    }
  }
}
