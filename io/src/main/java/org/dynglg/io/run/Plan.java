package org.dynglg.io.run;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.dynglg.RunSettings;
import org.dynglg.io.dataset.Dataset;
import org.dynglg.model.Model;
import org.dynglg.model.Sampler;
import org.dynglg.problem.Limits;
import org.dynglg.problem.Problem;
import org.dynglg.sampler.factory.Chains;
import org.dynglg.score.Scorer;

/**
 * What a run was asked to do.
 *
 * @param settings with a seed
 * @param part whether it runs only some chains of a larger run
 * @param allChains the chains of the whole run, which a part may not know
 * @param arguments the data file, and the data and model options, as they were given; none for a
 *     run that a program made through the library
 */
public record Plan(
    Model model,
    RunSettings settings,
    boolean part,
    OptionalInt allChains,
    List<String> arguments) {

  /** A whole run. */
  public static Plan of(Model model, RunSettings settings, List<String> arguments) {
    return new Plan(model, settings.seeded(), false, OptionalInt.of(settings.chains()), arguments);
  }

  /** Joins the model to the training data, after every check that needs no sampling. */
  public Problem problem(Dataset dataset) {
    Chains.requireSupported(settings.sampler(), model);
    Problem problem = Problem.of(dataset.training(), model.settledFor(settings.sampler()));
    Limits.requireHeap(problem, settings.chains());
    if (RunFolder.holdsOut(dataset)) {
      Scorer.check(problem, dataset.panel());
    }
    return problem;
  }

  /**
   * This plan with the neighbours that its problem has, so that no later default can change a
   * stored run. The arguments of an approximate run name them too.
   */
  Plan settledBy(Problem problem) {
    Model settled = problem.model().settledFor(problem.siteCount());
    List<String> words = new ArrayList<>(arguments);
    if (problem.isApproximate() && !words.isEmpty() && !words.contains("--neighbours")) {
      words.addAll(List.of("--neighbours", Integer.toString(settled.neighbours())));
    }
    return new Plan(settled, settings, part, allChains, words);
  }

  /** This plan with the default chains for its problem, unless they were given. */
  public Plan suitedTo(Problem problem) {
    return part ? this : of(model, settings.suitedTo(problem), arguments);
  }

  Plan with(RunSettings changed) {
    return new Plan(model, changed, part, allChains, arguments);
  }

  /** Fills in all of {@code settings} but the model, whose text stays as it was first written. */
  void writeSettings(JsonObject json) {
    json.addProperty("sampler", Json.word(settings.sampler()));
    json.add("warmup", Json.optional(settings.warmUp()));
    json.add("chains", Json.optional(allChains));
    JsonArray ids = new JsonArray();
    settings.chainIds().forEach(ids::add);
    json.add("chain_ids", part ? ids : JsonNull.INSTANCE);
    json.addProperty("threads", settings.threads());
    json.addProperty("target_ess", settings.targetEss());
    json.add("draws", Json.optional(settings.draws()));
    json.add("max_draws", Json.optional(settings.maxDraws()));
  }

  static Plan read(JsonObject manifest) {
    JsonObject json = Json.get(manifest, "settings").getAsJsonObject();
    OptionalInt chains = Json.optional(json, "chains");
    JsonElement ids = Json.get(json, "chain_ids");
    RunSettings settings =
        RunSettings.defaults()
            .withSeed(Json.get(manifest, "seed").getAsLong())
            .withSampler(
                Sampler.valueOf(Json.get(json, "sampler").getAsString().toUpperCase(Locale.ROOT)))
            .withThreads(Json.get(json, "threads").getAsInt())
            .withTargetEss(Json.get(json, "target_ess").getAsInt());
    settings =
        ids.isJsonNull()
            ? settings.withChains(chains.orElseThrow())
            : settings.withChainIds(
                ids.getAsJsonArray().asList().stream().map(JsonElement::getAsInt).toList());
    OptionalInt warmUp = Json.optional(json, "warmup");
    OptionalInt draws = Json.optional(json, "draws");
    OptionalInt maxDraws = Json.optional(json, "max_draws");
    settings = warmUp.isPresent() ? settings.withWarmUp(warmUp.getAsInt()) : settings;
    settings = draws.isPresent() ? settings.withDraws(draws.getAsInt()) : settings;
    settings = maxDraws.isPresent() ? settings.withMaxDraws(maxDraws.getAsInt()) : settings;
    return new Plan(
        ModelJson.read(json),
        settings,
        !ids.isJsonNull(),
        chains,
        Json.strings(manifest, "arguments"));
  }

  /** The {@code fit} command that carries this plan out on any number of cores. */
  String command(String out) {
    List<String> words = new ArrayList<>(List.of("dynglg", "fit"));
    words.addAll(arguments);
    if (settings.sampler() != Sampler.COLLAPSED) {
      words.addAll(List.of("--sampler", Json.word(settings.sampler())));
    }
    add(words, "--warmup", settings.warmUp());
    add(words, "--chains", allChains);
    if (part) {
      words.add("--chain-ids");
      words.add(settings.chainIds().stream().map(String::valueOf).collect(Collectors.joining(",")));
    }
    words.addAll(List.of("--seed", Long.toString(settings.seed().orElseThrow())));
    add(words, "--target-ess", OptionalInt.of(settings.targetEss()));
    add(words, "--draws", settings.draws());
    add(words, "--max-draws", settings.maxDraws());
    words.addAll(List.of("--out", out));
    return Shell.line(words);
  }

  private static void add(List<String> words, String option, OptionalInt value) {
    value.ifPresent(number -> words.addAll(List.of(option, Integer.toString(number))));
  }
}
