package org.dynglg.cli.option;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Season;

/** The inverse of {@link ModelOptions}: the words that give a model its shape. */
public final class ModelWords {
  private ModelWords() {}

  /** The options that are not at their defaults, for a fit of so many sites. */
  public static List<String> of(Model model, int sites) {
    List<String> words = new ArrayList<>();
    Model usual = Model.of(model.variant());
    if (model.hasSiteLevels()) {
      words.add("--site-levels");
    }
    if (model.hasMemory()) {
      words.add("--memory");
    }
    if (model.neighbours(sites) != Model.EXACT) {
      words.add("--neighbours=" + model.neighbours(sites));
    } else if (usual.neighbours(sites) != Model.EXACT) {
      words.add("--neighbours=exact");
    }
    for (Season season : model.seasons()) {
      words.add("--season=" + season);
      usual = usual.withSeason(season.period(), season.harmonics());
    }
    if (model.correlation() != usual.correlation()) {
      words.add("--correlation=" + model.correlation().name().toLowerCase(Locale.ROOT));
    }
    if (!model.hasNugget()) {
      words.add("--no-nugget");
    }
    add("--", model.meanEvolution(), usual.meanEvolution(), words);
    add("--variance-", model.varianceEvolution(), usual.varianceEvolution(), words);
    model.priors().forEach((name, prior) -> words.add("--prior=" + name + "=" + prior));
    if (!Double.isNaN(model.responseScale())) {
      words.add("--response-scale=" + model.responseCentre() + "," + model.responseScale());
    }
    return words;
  }

  private static void add(String prefix, Evolution evolution, Evolution usual, List<String> words) {
    double[][] w = evolution.covariance();
    double[][] g = evolution.transition();
    if (evolution.kind() == Evolution.Kind.GIVEN) {
      words.add(prefix + "evolution-variance=" + (w == null ? evolution.value() : text(w)));
    } else if (evolution.kind() == Evolution.Kind.LEARNED_DISCOUNT) {
      words.add(prefix + "discount=auto");
    } else if (evolution.value() != usual.value()) {
      words.add(prefix + "discount=" + evolution.value());
    }
    if (g != null) {
      words.add(prefix + "transition=" + text(g));
    }
  }

  private static String text(double[][] matrix) {
    return Arrays.stream(matrix)
        .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
        .collect(Collectors.joining(";"));
  }
}
