package org.dynglg.io.dataset;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.dynglg.data.InputException;
import org.dynglg.data.Panel;
import org.dynglg.io.table.DecimalMark;
import org.dynglg.io.table.Notes;
import org.dynglg.io.time.DateOrder;
import org.dynglg.io.time.Timeline;
import org.dynglg.model.Transform;
import org.jspecify.annotations.Nullable;

/** All of a stored {@link Dataset} but its numbers. */
final class DatasetJson {
  private static final int FORMAT = 1;

  private final JsonObject json;

  DatasetJson(Path folder, String text) {
    json = JsonParser.parseString(text).getAsJsonObject();
    if (field(json, "format").getAsInt() > FORMAT) {
      throw new InputException(
          "The data in " + folder + " were stored by a newer dynglg. Use that version or a later.");
    }
  }

  static String write(Dataset data, List<String> perSite) throws IOException {
    StringWriter text = new StringWriter();
    JsonWriter out = new JsonWriter(text);
    out.setIndent("  ");
    out.setSerializeNulls(false);
    out.beginObject().name("format").value(FORMAT).name("source").value(data.source());
    out.name("response").value(data.response()).name("transform").value(name(data.transform()));
    out.name("geographic").value(data.panel().sites().isGeographic());
    write(out, "sites", data.panel().sites().names());
    out.name("times").value(data.panel().times());
    Timeline line = data.timeline();
    out.name("timeline").beginObject().name("unit").value(name(line.unit()));
    out.name("start").value(line.start()).name("step").value(line.step());
    out.name("day_of_month").value(line.dayOfMonth()).name("utc_offset").value(line.utcOffset());
    out.endObject();
    write(out, "columns", data.panel().covariateNames());
    write(out, "per_site", perSite);
    out.name("covariates").beginArray();
    for (Covariate covariate : data.covariates()) {
      out.beginObject().name("name").value(covariate.name());
      out.name("kind").value(name(covariate.kind()));
      write(out, "levels", covariate.levels());
      out.endObject();
    }
    out.endArray();
    write(out, "mean", data.mean());
    write(out, "space_variance", data.spaceVariance());
    write(out, "time_variance", data.timeVariance());
    write(out, "holdout", data.holdout());
    out.name("holdout_last").value(data.holdoutLast());
    Dialect dialect = data.dialect();
    write(out, "site_columns", dialect.siteColumns());
    write(out, "time_columns", dialect.timeColumns());
    out.name("x_column").value(dialect.xColumn()).name("y_column").value(dialect.yColumn());
    write(out, "missing", dialect.missing());
    out.name("date_order").value(name(dialect.dateOrder()));
    out.name("decimal").value(name(dialect.decimal()));
    Charset encoding = dialect.encoding();
    out.name("encoding").value(encoding == null ? null : encoding.name());
    write(out, "notices", data.notices());
    write(out, "warnings", data.warnings());
    out.endObject().close();
    return text.toString();
  }

  private static void write(JsonWriter out, String name, List<String> values) throws IOException {
    out.name(name).beginArray();
    for (String value : values) {
      out.value(value);
    }
    out.endArray();
  }

  private static @Nullable String name(@Nullable Enum<?> value) {
    return value == null ? null : value.name().toLowerCase(Locale.ROOT);
  }

  List<String> sites() {
    return strings(json, "sites");
  }

  boolean isGeographic() {
    return field(json, "geographic").getAsBoolean();
  }

  int times() {
    return field(json, "times").getAsInt();
  }

  List<String> columns() {
    return strings(json, "columns");
  }

  List<String> perSite() {
    return strings(json, "per_site");
  }

  /** Joins this description to its numbers. */
  Dataset dataset(Panel panel) {
    JsonObject line = field(json, "timeline").getAsJsonObject();
    Timeline timeline =
        new Timeline(
            Timeline.Unit.valueOf(constant(line, "unit")),
            field(line, "start").getAsLong(),
            field(line, "step").getAsLong(),
            field(line, "day_of_month").getAsInt(),
            field(line, "utc_offset").getAsInt());
    List<Covariate> covariates = new ArrayList<>();
    for (JsonElement element : field(json, "covariates").getAsJsonArray()) {
      JsonObject covariate = element.getAsJsonObject();
      covariates.add(
          new Covariate(
              field(covariate, "name").getAsString(),
              Covariate.Kind.valueOf(constant(covariate, "kind")),
              strings(covariate, "levels")));
    }
    return new Dataset(
        string("source"),
        panel.withTimeLabels(IntStream.range(0, times()).mapToObj(timeline::label).toList()),
        timeline,
        new Roles(
            string("response"),
            Transform.valueOf(constant(json, "transform")),
            strings(json, "mean"),
            strings(json, "space_variance"),
            strings(json, "time_variance"),
            strings(json, "holdout"),
            field(json, "holdout_last").getAsInt()),
        covariates,
        new Dialect(
            strings(json, "site_columns"),
            strings(json, "time_columns"),
            string("x_column"),
            string("y_column"),
            strings(json, "missing"),
            json.has("date_order") ? DateOrder.valueOf(constant(json, "date_order")) : null,
            json.has("decimal") ? DecimalMark.valueOf(constant(json, "decimal")) : null,
            json.has("encoding") ? Charset.forName(string("encoding")) : null),
        new Notes(strings(json, "notices"), strings(json, "warnings")));
  }

  private static JsonElement field(JsonObject object, String name) {
    if (!object.has(name)) {
      throw new JsonParseException("There is no field " + name);
    }
    return object.get(name);
  }

  private String string(String name) {
    return field(json, name).getAsString();
  }

  private static String constant(JsonObject object, String name) {
    return field(object, name).getAsString().toUpperCase(Locale.ROOT);
  }

  private static List<String> strings(JsonObject object, String name) {
    JsonArray array = field(object, name).getAsJsonArray();
    return array.asList().stream().map(JsonElement::getAsString).toList();
  }
}
