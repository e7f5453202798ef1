package org.dynglg.cli.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.Strictness;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the data back out of a page, as strictly as a browser would. */
final class Pages {
  private static final Gson STRICT = new GsonBuilder().setStrictness(Strictness.STRICT).create();
  private static final String OPENING = "id=\"data\">";

  private Pages() {}

  static JsonElement read(Path page) throws IOException {
    String html = Files.readString(page);
    int start = html.indexOf(OPENING) + OPENING.length();
    return parse(html.substring(start, html.indexOf("</script", start)));
  }

  static JsonElement parse(Object json) {
    return STRICT.fromJson(json.toString(), JsonElement.class);
  }

  /** The value at a path such as "estimates.theta.0.lower"; null if its last step is absent. */
  static JsonElement at(JsonElement json, String path) {
    JsonElement value = json;
    for (String step : path.split("\\.")) {
      value =
          value.isJsonArray()
              ? value.getAsJsonArray().get(Integer.parseInt(step))
              : value.getAsJsonObject().get(step);
    }
    return value;
  }

  static double[] numbers(JsonElement json, String path) {
    return at(json, path).getAsJsonArray().asList().stream()
        .mapToDouble(value -> value.isJsonNull() ? Double.NaN : value.getAsDouble())
        .toArray();
  }
}
