package org.dynglg.report.page;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.dynglg.io.table.Decimals;

/** A JSON object that is safe inside a script element. A number that is not finite is null. */
final class Data {
  /** Enough to place a point within a pixel. */
  private static final int PLOTTED_DIGITS = 4;

  private final StringBuilder members = new StringBuilder();

  Data text(String key, String value) {
    member(key).append(quote(List.of(value), false));
    return this;
  }

  Data texts(String key, List<String> values) {
    member(key).append(quote(values, true));
    return this;
  }

  Data flag(String key, boolean value) {
    member(key).append(value);
    return this;
  }

  /** A number in full. */
  Data number(String key, double value) {
    member(key).append(Double.isFinite(value) ? Decimals.exact(value) : "null");
    return this;
  }

  /** Numbers to be plotted, with the digits that it takes to tell them apart. */
  Data plotted(String key, double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      if (Double.isFinite(value)) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    double shared = most > least ? Math.log10(Math.max(most, -least) / (most - least)) : 3;
    return numbers(key, values, PLOTTED_DIGITS + (int) Math.max(0, shared));
  }

  Data numbers(String key, double[] values, int digits) {
    member(key).append('[');
    for (int i = 0; i < values.length; i++) {
      members.append(i == 0 ? "" : ",");
      members.append(Double.isFinite(values[i]) ? Decimals.rounded(values[i], digits) : "null");
    }
    members.append(']');
    return this;
  }

  Data counts(String key, int[] values) {
    member(key).append(Arrays.toString(values));
    return this;
  }

  Data child(String key, Data value) {
    member(key).append(value);
    return this;
  }

  Data children(String key, List<Data> values) {
    member(key).append(values);
    return this;
  }

  private StringBuilder member(String key) {
    return members.append(members.isEmpty() ? "\"" : ",\"").append(key).append("\":");
  }

  private static String quote(List<String> texts, boolean asArray) {
    StringWriter json = new StringWriter();
    try (JsonWriter writer = new JsonWriter(json)) {
      writer.setHtmlSafe(true);
      writer.beginArray();
      for (String text : texts) {
        writer.value(text);
      }
      writer.endArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String array = json.toString();
    return asArray ? array : array.substring(1, array.length() - 1);
  }

  @Override
  public String toString() {
    return "{" + members + "}";
  }
}
