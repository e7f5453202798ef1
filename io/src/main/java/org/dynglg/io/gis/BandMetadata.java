package org.dynglg.io.gis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names, scales and offsets of bands, in the flat list of items that GDAL keeps in a tag. GDAL
 * escapes each value twice.
 */
final class BandMetadata {
  private static final Pattern ITEM = Pattern.compile("<Item\\b([^>]*)>([^<]*)</Item>");
  private static final Pattern BAND = Pattern.compile("\\bsample\\s*=\\s*[\"'](\\d+)");
  private static final Pattern ROLE = Pattern.compile("\\brole\\s*=\\s*[\"'](\\w+)");

  private final Map<String, String> items = new HashMap<>();

  BandMetadata(String xml) {
    for (Matcher item = ITEM.matcher(xml); item.find(); ) {
      Matcher band = BAND.matcher(item.group(1));
      Matcher role = ROLE.matcher(item.group(1));
      if (band.find() && role.find()) {
        items.put(role.group(1) + band.group(1), unescape(unescape(item.group(2))).strip());
      }
    }
  }

  /** The text that names some bands, and gives facts about the whole image. */
  static String write(List<String> names, Map<String, String> facts) {
    StringBuilder xml = new StringBuilder("<GDALMetadata>\n");
    facts.forEach(
        (key, value) ->
            xml.append("<Item name=\"%s\">%s</Item>\n".formatted(key, escape(escape(value)))));
    for (int band = 0; band < names.size(); band++) {
      xml.append(
          "<Item name=\"DESCRIPTION\" sample=\"%s\" role=\"description\">%s</Item>\n"
              .formatted(band, escape(escape(names.get(band)))));
    }
    return xml.append("</GDALMetadata>").toString();
  }

  /** Empty if the band has none. Bands count from 0. */
  String name(int band) {
    return items.getOrDefault("description" + band, "");
  }

  double scale(int band) {
    return Double.parseDouble(items.getOrDefault("scale" + band, "1"));
  }

  double offset(int band) {
    return Double.parseDouble(items.getOrDefault("offset" + band, "0"));
  }

  private static String escape(String text) {
    return text.replaceAll("\\p{Cntrl}", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  private static String unescape(String text) {
    return text.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&apos;", "'")
        .replace("&amp;", "&");
  }
}
