package org.dynglg.io.run;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.dynglg.Dynglg;
import org.dynglg.Fit;
import org.dynglg.RunSettings;
import org.dynglg.data.InputException;
import org.dynglg.diagnostics.Verdict;
import org.dynglg.io.table.AtomicFile;
import org.dynglg.model.FitCheck;
import org.dynglg.parallel.Seconds;

/** A run folder's run.json: what was asked, and once the run has finished, what came of it. */
final class Manifest {
  /** The newest format that this release reads. It writes the oldest that can hold the run. */
  static final int FORMAT = 2;

  /** Those of the {@link #DECISIVE} settings that every run has. */
  private static final List<String> ALWAYS_SET =
      Stream.concat(ModelJson.KEYS.stream(), Stream.of("sampler", "warmup")).toList();

  /** The settings that decide a chain's draws, beside the data, the seed and its id. */
  static final List<String> DECISIVE =
      Stream.concat(ALWAYS_SET.stream(), ModelJson.ADDED.keySet().stream()).toList();

  private static final String COMPACT = "compact_draws";

  private final Layout layout;
  private final JsonObject json;
  private Plan plan;

  private Manifest(Layout layout, JsonObject json, Plan plan) {
    this.layout = layout;
    this.json = json;
    this.plan = plan;
  }

  /** That of a run which is about to begin, in a folder that has its data. */
  static Manifest begin(Layout layout, Plan plan, String kernel, boolean compact)
      throws IOException {
    JsonObject settings = new JsonObject();
    ModelJson.write(plan.model(), settings);
    plan.writeSettings(settings);
    JsonObject json = new JsonObject();
    json.addProperty("format", ModelJson.suitsFirstFormat(settings) && !compact ? 1 : FORMAT);
    json.addProperty("version", Dynglg.version());
    json.addProperty("seed", plan.settings().seed().orElseThrow());
    json.addProperty("kernel", kernel);
    if (compact) {
      json.addProperty(COMPACT, true);
    }
    Manifest manifest = new Manifest(layout, json, plan);
    manifest.setResult(false, false, 0, Double.NaN, Double.NaN);
    json.add("divergences", JsonNull.INSTANCE);
    manifest.setFitChecks(List.of());
    manifest.setSeconds(Seconds.ZERO, 0);
    json.add("settings", settings);
    json.add("arguments", Json.strings(plan.arguments()));
    json.addProperty("repeat_by_length", false);
    json.addProperty("data_checksum", dataChecksum(layout));
    return manifest;
  }

  /** Reads one, and refuses it if it is absent, damaged or too new. */
  static Manifest read(Layout layout) throws IOException {
    if (!Files.isRegularFile(layout.manifest())) {
      throw new InputException(
          Files.exists(layout.lock())
              ? layout.folder()
                  + " has no run.json: its run never began. Give the fit command again."
              : "There is no run in " + layout.folder() + ". Give the --out folder of a fit.");
    }
    String text = new String(Files.readAllBytes(layout.manifest()), StandardCharsets.UTF_8);
    int format;
    try {
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      format = Json.get(json, "format").getAsInt();
      if (format <= FORMAT) {
        return new Manifest(layout, json, Plan.read(json)).validated();
      }
    } catch (RuntimeException e) {
      // Gson has a different exception for each way in which a value can be of the wrong kind.
      boolean worded = e.getClass() == JsonParseException.class || e instanceof InputException;
      throw layout.damaged(
          "run.json cannot be read" + (worded ? " (" + e.getMessage() + ")" : ""),
          "Restore it from a copy, or fit again.");
    }
    throw new InputException(
        ("The run in %s has format %d, from a newer dynglg; release %s reads formats up to %d."
                + " Upgrade dynglg to open it.")
            .formatted(layout.folder(), format, Dynglg.version(), FORMAT));
  }

  /** Whether the folder's run.json is dynglg's, of any format, and not some other program's. */
  static boolean isOne(Layout layout) throws IOException {
    if (!Files.isRegularFile(layout.manifest())) {
      return false;
    }
    String text = Files.readString(layout.manifest(), StandardCharsets.ISO_8859_1);
    return text.contains("\"draws_per_chain\"") && text.contains("\"min_ess_bulk\"");
  }

  private Manifest validated() {
    for (String key : List.of("version", "kernel", "command", "data_checksum")) {
      text(key);
    }
    for (String key : List.of("finished", "converged", "repeat_by_length")) {
      flag(key);
    }
    isCompact();
    if (Json.get(json, "format").getAsInt() < 1
        || drawsPerChain() < (flag("finished") ? 1 : 0)
        || seconds().sum() + totalSeconds() < 0) {
      throw new JsonParseException("a number in it is out of range");
    }
    return this;
  }

  void write() throws IOException {
    RunSettings settings = plan.settings();
    Plan repeat =
        flag("repeat_by_length") && flag("finished")
            ? plan.with(settings.withDefaultLength().withDraws(drawsPerChain()))
            : plan;
    String again = layout.folder().toRealPath().getFileName() + "-again";
    json.addProperty("command", plan.arguments().isEmpty() ? "" : repeat.command(again));
    String text =
        new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create()
            .toJson(json);
    AtomicFile.write(layout.manifest(), (text + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** Takes the run up again, with chains of which the longest has {@code furthest} draws. */
  void resume(RunSettings changed, int furthest, String kernel) {
    RunSettings before = plan.settings();
    // A fresh run would then have stopped at a length that this one has already passed.
    if (changed.draws().isEmpty()
        && (before.draws().isPresent()
            || changed.targetEss() < before.targetEss()
            || changed.drawLimit() < furthest)) {
      json.addProperty("repeat_by_length", true);
    }
    plan = plan.with(changed);
    plan.writeSettings(json.getAsJsonObject("settings"));
    json.addProperty("version", Dynglg.version());
    json.addProperty("kernel", kernel);
    json.addProperty("finished", false);
    json.addProperty("converged", false);
    setFitChecks(List.of());
  }

  void finish(Fit fit) {
    Verdict verdict = fit.verdict();
    setResult(
        true, verdict.converged(), fit.drawsPerChain(), verdict.minEssBulk(), verdict.maxRhat());
    OptionalLong divergences = fit.divergences();
    json.addProperty("divergences", divergences.isPresent() ? divergences.getAsLong() : null);
    setFitChecks(fit.checks());
  }

  private void setFitChecks(List<FitCheck> checks) {
    JsonArray all = new JsonArray();
    for (FitCheck check : checks) {
      JsonObject one = new JsonObject();
      one.addProperty("name", check.name());
      one.addProperty("passed", check.passed());
      one.addProperty("message", check.message());
      all.add(one);
    }
    json.add("fit_checks", all);
  }

  private void setResult(boolean finished, boolean converged, int draws, double ess, double rhat) {
    json.addProperty("finished", finished);
    json.addProperty("converged", converged);
    json.addProperty("draws_per_chain", draws);
    json.add("min_ess_bulk", Json.number(ess));
    json.add("max_rhat", Json.number(rhat));
  }

  void setSeconds(Seconds phases, double total) {
    JsonObject seconds = new JsonObject();
    seconds.addProperty("warmup", Math.rint(1e6 * phases.warmUp()) / 1e6);
    seconds.addProperty("sampling", Math.rint(1e6 * phases.sampling()) / 1e6);
    seconds.addProperty("diagnostics", Math.rint(1e6 * phases.diagnostics()) / 1e6);
    seconds.addProperty("total", Math.rint(1e6 * total) / 1e6);
    json.add("seconds", seconds);
  }

  Seconds seconds() {
    return new Seconds(seconds("warmup"), seconds("sampling"), seconds("diagnostics"));
  }

  double totalSeconds() {
    return seconds("total");
  }

  private double seconds(String key) {
    return Json.get(Json.get(json, "seconds").getAsJsonObject(), key).getAsDouble();
  }

  Plan plan() {
    return plan;
  }

  /** Whether the draws files leave out what {@link StoredColumns} can work out again. */
  boolean isCompact() {
    return json.has(COMPACT) && flag(COMPACT);
  }

  int drawsPerChain() {
    return Json.get(json, "draws_per_chain").getAsInt();
  }

  String text(String key) {
    return Json.get(json, key).getAsString();
  }

  boolean flag(String key) {
    return Json.get(json, key).getAsBoolean();
  }

  JsonElement setting(String key) {
    return ModelJson.get(json.getAsJsonObject("settings"), key);
  }

  /** A checksum of all that decides the draws, which ties each checkpoint to its run. */
  String identity() {
    StringBuilder text = new StringBuilder(text("data_checksum")).append(' ').append(text("seed"));
    ALWAYS_SET.forEach(key -> text.append(' ').append(setting(key)));
    // A later setting counts only where it changes the run, so earlier runs keep their identity.
    ModelJson.ADDED.forEach(
        (key, implied) -> {
          if (!setting(key).equals(implied)) {
            text.append(' ').append(key).append('=').append(setting(key));
          }
        });
    CRC32C crc = new CRC32C();
    crc.update(text.toString().getBytes(StandardCharsets.UTF_8));
    return Long.toHexString(crc.getValue());
  }

  /** Refuses data files that are not the ones with which the run began. */
  void verifyData() throws IOException {
    if (!layout.data().stream().allMatch(Files::isRegularFile)
        || !dataChecksum(layout).equals(text("data_checksum"))) {
      throw layout.damaged(
          "data.json or data.bin is missing or has changed",
          "Restore them from a copy, or fit again"
              + (text("command").isEmpty() ? "." : " with: " + text("command")));
    }
  }

  private static String dataChecksum(Layout layout) throws IOException {
    CRC32C crc = new CRC32C();
    for (var file : layout.data()) {
      try (var in = new CheckedInputStream(Files.newInputStream(file), crc)) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    return Long.toHexString(crc.getValue());
  }
}
