package org.dynglg.io.run;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dynglg.model.Correlation;
import org.dynglg.model.Evolution;
import org.dynglg.model.Filter;
import org.dynglg.model.Model;
import org.dynglg.model.Prior;
import org.dynglg.model.Season;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;

/** A model as the first of the {@code settings} in run.json, each named after its option. */
final class ModelJson {
  private static final String EXACT = "exact";

  /** The keys that {@link #write} fills, and that every run has. */
  static final List<String> KEYS =
      List.of(
          "model",
          "mean",
          "space_variance",
          "time_variance",
          "transform",
          "correlation",
          "nugget",
          "discount",
          "evolution_variance",
          "transition",
          "variance_discount",
          "variance_evolution_variance",
          "variance_transition",
          "priors",
          "response_scale");

  /**
   * The keys that {@link #write} fills but earlier releases did not, each with the value that holds
   * for a run which lacks it. Add a new setting here, so that those runs still open and resume.
   */
  static final SortedMap<String, JsonElement> ADDED =
      new TreeMap<>(
          Map.of(
              "filter",
              new JsonPrimitive("fast"),
              "site_levels",
              new JsonPrimitive(false),
              "memory",
              new JsonPrimitive(false),
              "neighbours",
              new JsonPrimitive(EXACT),
              "season",
              new JsonArray()));

  private ModelJson() {}

  /** A setting, from a run of any release. */
  static JsonElement get(JsonObject json, String key) {
    JsonElement implied = json.has(key) ? null : ADDED.get(key);
    return implied == null ? Json.get(json, key) : implied;
  }

  /**
   * Whether release 0.1.0, which ignores the {@link #ADDED} keys, would take these settings for the
   * model that they are. The filter changes only the speed.
   */
  static boolean suitsFirstFormat(JsonObject json) {
    return ADDED.keySet().stream()
        .allMatch(key -> key.equals("filter") || get(json, key).equals(ADDED.get(key)));
  }

  /** Writes a model whose neighbours have been settled. */
  static void write(Model model, JsonObject json) {
    json.addProperty("model", model.variant().name());
    json.add("mean", Json.strings(model.mean()));
    json.add("space_variance", Json.strings(model.spaceVariance()));
    json.add("time_variance", Json.strings(model.timeVariance()));
    json.addProperty("transform", Json.word(model.transform()));
    json.addProperty("correlation", Json.word(model.correlation()));
    json.addProperty("nugget", model.hasNugget());
    write(model.meanEvolution(), "", json);
    write(model.varianceEvolution(), "variance_", json);
    JsonObject priors = new JsonObject();
    model.priors().forEach((name, prior) -> priors.addProperty(name, prior.toString()));
    json.add("priors", priors);
    json.add(
        "response_scale",
        Double.isNaN(model.responseScale())
            ? JsonNull.INSTANCE
            : vector(model.responseCentre(), model.responseScale()));
    json.addProperty("filter", Json.word(model.filter()));
    json.addProperty("site_levels", model.hasSiteLevels());
    json.addProperty("memory", model.hasMemory());
    json.add(
        "neighbours",
        model.neighbours() == Model.EXACT
            ? new JsonPrimitive(EXACT)
            : new JsonPrimitive(model.neighbours()));
    json.add("season", Json.strings(model.seasons().stream().map(Season::toString).toList()));
  }

  private static void write(Evolution evolution, String prefix, JsonObject json) {
    json.add(
        prefix + "discount",
        switch (evolution.kind()) {
          case DISCOUNT -> new JsonPrimitive(evolution.value());
          case LEARNED_DISCOUNT -> new JsonPrimitive("auto");
          case GIVEN -> JsonNull.INSTANCE;
        });
    double[][] w = evolution.covariance();
    double[][] g = evolution.transition();
    boolean given = evolution.kind() == Evolution.Kind.GIVEN;
    json.add(
        prefix + "evolution_variance",
        w != null ? matrix(w) : given ? new JsonPrimitive(evolution.value()) : JsonNull.INSTANCE);
    json.add(prefix + "transition", g == null ? JsonNull.INSTANCE : matrix(g));
  }

  static Model read(JsonObject json) {
    Model model =
        Model.of(Variant.parse(Json.get(json, "model").getAsString()))
            .withMean(names(json, "mean"))
            .withSpaceVariance(names(json, "space_variance"))
            .withTimeVariance(names(json, "time_variance"))
            .withTransform(
                Transform.valueOf(
                    Json.get(json, "transform").getAsString().toUpperCase(Locale.ROOT)))
            .withCorrelation(Correlation.parse(Json.get(json, "correlation").getAsString()))
            .withNugget(Json.get(json, "nugget").getAsBoolean())
            .withFilter(Filter.valueOf(get(json, "filter").getAsString().toUpperCase(Locale.ROOT)))
            .withSiteLevels(get(json, "site_levels").getAsBoolean())
            .withMemory(get(json, "memory").getAsBoolean())
            .withMeanEvolution(evolution(json, ""))
            .withVarianceEvolution(evolution(json, "variance_"));
    JsonElement neighbours = get(json, "neighbours");
    model =
        neighbours.getAsString().equals(EXACT)
            ? model.withExactCovariance()
            : model.withNeighbours(neighbours.getAsInt());
    for (JsonElement text : get(json, "season").getAsJsonArray()) {
      Season season = Season.parse(text.getAsString());
      model = model.withSeason(season.period(), season.harmonics());
    }
    for (Map.Entry<String, JsonElement> prior :
        Json.get(json, "priors").getAsJsonObject().entrySet()) {
      model = model.withPrior(prior.getKey(), Prior.parse(prior.getValue().getAsString()));
    }
    JsonElement scale = Json.get(json, "response_scale");
    return scale.isJsonNull() ? model : model.withResponseScale(vector(scale)[0], vector(scale)[1]);
  }

  private static Evolution evolution(JsonObject json, String prefix) {
    JsonElement delta = Json.get(json, prefix + "discount");
    JsonElement w = Json.get(json, prefix + "evolution_variance");
    JsonElement g = Json.get(json, prefix + "transition");
    Evolution evolution;
    if (delta.isJsonNull()) {
      evolution = w.isJsonArray() ? Evolution.given(matrix(w)) : Evolution.given(w.getAsDouble());
    } else if (delta.getAsString().equals("auto")) {
      evolution = Evolution.learnedDiscount();
    } else {
      evolution = Evolution.discount(delta.getAsDouble());
    }
    return g.isJsonNull() ? evolution : evolution.withTransition(matrix(g));
  }

  private static String[] names(JsonObject json, String key) {
    return Json.strings(json, key).toArray(String[]::new);
  }

  private static JsonArray vector(double... values) {
    JsonArray array = new JsonArray();
    Arrays.stream(values).forEach(array::add);
    return array;
  }

  private static double[] vector(JsonElement array) {
    return array.getAsJsonArray().asList().stream().mapToDouble(JsonElement::getAsDouble).toArray();
  }

  private static JsonArray matrix(double[][] rows) {
    JsonArray array = new JsonArray();
    Arrays.stream(rows).map(ModelJson::vector).forEach(array::add);
    return array;
  }

  private static double[][] matrix(JsonElement rows) {
    return rows.getAsJsonArray().asList().stream().map(ModelJson::vector).toArray(double[][]::new);
  }
}
