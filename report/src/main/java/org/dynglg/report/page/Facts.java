package org.dynglg.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.data.Panel;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.io.table.Decimals;
import org.dynglg.model.Evolution;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;

/** A titled list of what went into a result, for the foot of its page. */
final class Facts {
  /** The held-out sites that a line names. */
  private static final int MOST_NAMES = 40;

  private final String title;
  private final List<String> terms = new ArrayList<>();
  private final List<String> values = new ArrayList<>();

  Facts(String title) {
    this.title = title;
  }

  static Facts ofData(Dataset dataset) {
    Panel panel = dataset.panel();
    long cells = (long) panel.times() * panel.sites().size();
    long observed = 0;
    for (int t = 0; t < panel.times(); t++) {
      for (int s = 0; s < panel.sites().size(); s++) {
        observed += Double.isNaN(panel.response(t, s)) ? 0 : 1;
      }
    }
    String coordinates = panel.sites().isGeographic() ? "longitude and latitude" : "x and y";
    String missing = Decimals.rounded(100.0 * (cells - observed) / cells, 2);
    return new Facts("Data")
        .add("File", dataset.source())
        .add("Response", dataset.response())
        .add("Sites", panel.sites().size() + ", by " + coordinates)
        .add("Times", panel.times() + ", " + dataset.timeline().describe())
        .add("Period", period(dataset))
        .add("Readings", observed + " (" + missing + "% missing)")
        .add("Held-out sites", some(dataset.holdout()))
        .add(
            "Held-out times", dataset.holdoutLast() > 0 ? "the last " + dataset.holdoutLast() : "");
  }

  /** Some sites' names, and a count of any more. */
  static String some(List<String> names) {
    int more = names.size() - MOST_NAMES;
    return more > 0
        ? String.join(", ", names.subList(0, MOST_NAMES)) + " and " + more + " more"
        : String.join(", ", names);
  }

  /** The first and last time of the data. */
  static String period(Dataset dataset) {
    List<String> times = dataset.panel().timeLabels();
    return (dataset.timeline().isCalendar() ? "" : "times ")
        + times.get(0)
        + " to "
        + times.get(times.size() - 1);
  }

  static Facts ofModel(Fit fit) {
    Model model = fit.model();
    List<String> priors = new ArrayList<>();
    new TreeMap<>(model.priors()).forEach((name, prior) -> priors.add(name + " ~ " + prior));
    boolean drifts = fit.problem().timeSize() > 0;
    return new Facts("Model")
        .add("Variant", model.name())
        .addRoles(model.transform(), model.mean(), model.spaceVariance(), model.timeVariance())
        .add("Seasons", String.join(", ", model.seasons().stream().map(String::valueOf).toList()))
        .add("Correlation", lower(model.correlation()))
        .add(
            "Spatial covariance",
            fit.problem().isApproximate()
                ? "approximated with "
                    + fit.problem().approximation().neighbours()
                    + " nearest neighbours"
                : "exact")
        .add("Nugget", model.hasNugget() ? "yes" : "no")
        .add("Evolution of θ", describe(model.meanEvolution()))
        .add("Evolution of η", drifts ? describe(model.varianceEvolution()) : "")
        .add(
            "Priors",
            priors.isEmpty() ? "defaults" : String.join("; ", priors) + "; otherwise defaults");
  }

  static Facts ofSampling(RunSettings settings) {
    return new Facts("Sampling")
        .add("Sampler", lower(settings.sampler()))
        .add("Seed", Long.toString(settings.seed().orElseThrow()))
        .add("Chains", Integer.toString(settings.chains()))
        .add("Target ESS", Integer.toString(settings.targetEss()))
        .add(
            "Warm-up",
            settings.warmUp().isPresent()
                ? settings.warmUp().getAsInt() + " per chain"
                : "chosen by the sampler");
  }

  /** Adds the transform, and the covariates of the mean and of the variance. */
  Facts addRoles(Transform transform, List<String> mean, List<String> space, List<String> time) {
    return add("Transform", lower(transform))
        .add("Mean", mean.isEmpty() ? "intercept only" : String.join(", ", mean))
        .add("Space variance", String.join(", ", space))
        .add("Time variance", String.join(", ", time));
  }

  /** Adds a line, unless its value is empty. */
  Facts add(String term, String value) {
    if (!value.isEmpty()) {
      terms.add(term);
      values.add(value);
    }
    return this;
  }

  Data data() {
    return new Data().text("title", title).texts("terms", terms).texts("values", values);
  }

  private static String describe(Evolution evolution) {
    return switch (evolution.kind()) {
      case DISCOUNT -> "discount " + Decimals.exact(evolution.value());
      case LEARNED_DISCOUNT -> "learned discount";
      case GIVEN -> "given variance " + Decimals.exact(evolution.value());
    };
  }

  private static String lower(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }
}
