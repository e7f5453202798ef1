package org.dynglg.problem;

import java.util.List;
import java.util.stream.Collectors;
import org.dynglg.data.InputException;
import org.dynglg.model.Cycles;
import org.dynglg.model.Model;
import org.dynglg.model.Season;

/** Checks that the series, and the discount factor's window, are long enough for the seasons. */
final class SeasonChecks {
  /** Less of a span than this leaves even one wave all but a straight line. */
  private static final double LEAST_SHARE = 0.25;

  private final Model model;
  private final Cycles cycles;
  private final int times;

  /** Whether the span is a beat between two waves, rather than a period. */
  private final boolean beats;

  SeasonChecks(Model model, int times) {
    this.model = model;
    this.times = times;
    cycles = new Cycles(model.seasons());
    beats = model.seasons().stream().allMatch(season -> season.period() + 1 < cycles.span());
  }

  /** The number of F's columns after the intercept. */
  int columns() {
    return model.mean().size() + cycles.waves().size();
  }

  void beforeScaling() {
    if (!model.seasons().isEmpty() && columns() > Limits.COVARIATES) {
      throw new InputException(
          "The mean has %s columns, with two for each harmonic of a season, and the limit is %s. Ask for fewer harmonics."
              .formatted(columns(), Limits.COVARIATES));
    }
    if (times < LEAST_SHARE * cycles.span()) {
      throw new InputException(
          "%s, and the series has only %s. Leave %s out, or fit a longer series."
              .formatted(
                  need(), times, beats ? "a season or some harmonics" : "the longest season"));
    }
  }

  void afterScaling(Dynamics law, Priors priors, List<String> notices) {
    if (times < Math.round(cycles.span())) {
      notices.add(
          "%s, and the series has only %s. Its forecasts extrapolate, and may go far astray."
              .formatted(need(), times));
    }
    double lowest = law.isLearned() ? priors.delta1().first() : law.discount();
    if (law.isDiscounted() && lowest < cycles.leastDiscount()) {
      throw new InputException(
          ("%s, which a discount factor of %s forgets, so forecasts would fly off. %s %s or more,"
                  + " and add --memory to follow faster changes; or leave the season out.")
              .formatted(
                  need(),
                  lowest,
                  law.isLearned() ? "Start the prior of delta1 at" : "Give a --discount of",
                  cycles.leastDiscount()));
    }
  }

  private String need() {
    return "The mean with --season %s needs %s steps to %s"
        .formatted(
            model.seasons().stream().map(Season::toString).collect(Collectors.joining(",")),
            Math.round(cycles.span()),
            beats ? "tell its closest waves apart" : "complete a cycle");
  }
}
