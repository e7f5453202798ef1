package org.dynglg.cli.command;

import java.util.List;
import java.util.function.Consumer;
import org.dynglg.cli.option.VariantOption;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.table.Nearest;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** Where to simulate: a network, a model with its covariates, and the response's name. */
record Source(Panel network, Model model, String response, boolean dated) {
  private static final String RESPONSE = "z";

  /** The sites, times and covariates of a user's file. */
  static Source of(Dataset dataset, VariantOption option, Consumer<String> warn) {
    Model model =
        dataset.model(option.choose(dataset.spaceVariance(), dataset.timeVariance(), warn));
    boolean dated = dataset.timeline().isCalendar();
    if (!dataset.response().isEmpty()) {
      return new Source(dataset.panel(), model, dataset.response(), dated);
    }
    // The panel's responses only mark the rows, so they must not give the scale.
    double centre = model.transform() == Transform.SQRT ? 10 : 0;
    return new Source(dataset.panel(), model.withResponseScale(centre, 1), RESPONSE, dated);
  }

  /** A made-up network. A variant that needs covariates for its variance gets some by default. */
  static Source of(Panel network, ParseResult given, VariantOption option, Consumer<String> warn) {
    @Nullable String name = given.matchedOptionValue("--model", null);
    Variant asked = name == null ? Variant.DynGLG : Variant.parse(name);
    List<String> space =
        covariates(
            network,
            given,
            "--space-variance",
            asked.usesSpaceCovariates() ? List.of("altitude") : List.of());
    List<String> time =
        covariates(
            network,
            given,
            "--time-variance",
            asked.usesTimeCovariates() ? List.of("temp", "wind") : List.of());
    Model model =
        Model.of(option.choose(space, time, warn))
            .withMean(covariates(network, given, "--mean", List.of()).toArray(String[]::new))
            .withSpaceVariance(space.toArray(String[]::new))
            .withTimeVariance(time.toArray(String[]::new))
            .withTransform(given.matchedOptionValue("--transform", Transform.NONE));
    String response = given.matchedOptionValue("--response", "").strip();
    return new Source(network, model, response.isEmpty() ? RESPONSE : response, true);
  }

  private static List<String> covariates(
      Panel network, ParseResult given, String option, List<String> otherwise) {
    List<String> names =
        given.matchedOptionValue(option, otherwise).stream().map(String::strip).toList();
    for (String name : names) {
      if (!network.covariateNames().contains(name)) {
        throw new InputException(
            "The made-up network has no covariate '%s', which %s names.%s It has %s."
                .formatted(
                    name,
                    option,
                    Nearest.hint(name, network.covariateNames()),
                    String.join(", ", network.covariateNames())));
      }
    }
    return names;
  }
}
