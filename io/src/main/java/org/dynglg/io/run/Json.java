package org.dynglg.io.run;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;

/** The kinds of value in run.json. What is not set, or not available, is null. */
final class Json {
  private Json() {}

  static JsonElement get(JsonObject json, String key) {
    if (!json.has(key)) {
      throw new JsonParseException("it lacks \"" + key + "\"");
    }
    return json.get(key);
  }

  static JsonArray strings(List<String> values) {
    JsonArray array = new JsonArray();
    values.forEach(array::add);
    return array;
  }

  static List<String> strings(JsonObject json, String key) {
    return get(json, key).getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
  }

  static JsonElement optional(OptionalInt value) {
    return value.isPresent() ? new JsonPrimitive(value.getAsInt()) : JsonNull.INSTANCE;
  }

  static OptionalInt optional(JsonObject json, String key) {
    JsonElement value = get(json, key);
    return value.isJsonNull() ? OptionalInt.empty() : OptionalInt.of(value.getAsInt());
  }

  static JsonElement number(double value) {
    return Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
