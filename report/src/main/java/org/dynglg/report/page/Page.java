package org.dynglg.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.dynglg.Dynglg;
import org.dynglg.io.table.AtomicFile;

/**
 * One self-contained file: {@code page.html} with its {{slots}} filled.
 *
 * @param command the command whose page it is
 * @param verdict a sentence for readers whose viewer runs no scripts
 */
record Page(String command, String title, String subtitle, String verdict, Data data) {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";
  private static final List<String> LICENCES = List.of("NOTICE", "LICENSE", "licenses/LICENSE-d3");
  private static final List<String> SCRIPTS =
      List.of(
          "dom.js",
          "format.js",
          "plot.js",
          "series.js",
          "verdict.js",
          "chains.js",
          "convergence.js",
          "labels.js",
          "sites.js",
          "site-effects.js",
          "estimates.js",
          "checks.js",
          "forecasts.js",
          "residuals.js",
          "held-out.js",
          "horizons.js",
          "comparison.js",
          "winner.js",
          "facts.js",
          "main.js");

  void write(Path file) throws IOException {
    String template = new String(resource("page.html"), UTF_8);
    ByteArrayOutputStream page = new ByteArrayOutputStream(1 << 21);
    int done = 0;
    for (int open = template.indexOf("{{"); open >= 0; open = template.indexOf("{{", done)) {
      page.write(template.substring(done, open).getBytes(UTF_8));
      done = template.indexOf("}}", open) + 2;
      fill(template.substring(open + 2, done - 2), page);
    }
    page.write(template.substring(done).getBytes(UTF_8));
    AtomicFile.write(file, page.toByteArray());
  }

  private void fill(String slot, ByteArrayOutputStream page) throws IOException {
    switch (slot) {
      case "command" -> page.write(escape(command));
      case "title" -> page.write(escape(title));
      case "subtitle" -> page.write(escape(subtitle));
      case "verdict" -> page.write(escape(verdict));
      case "version" -> page.write(escape(Dynglg.version()));
      case "data" -> page.write(data.toString().getBytes(UTF_8));
      case "style" -> page.write(resource("page.css"));
      case "echarts" -> page.write(resource(ECHARTS + "dist/echarts.min.js"));
      case "licences" -> {
        for (String licence : LICENCES) {
          page.write(escape(new String(resource(ECHARTS + licence), UTF_8) + "\n\n"));
        }
      }
      case "scripts" -> {
        for (String script : SCRIPTS) {
          page.write(resource(script));
        }
      }
      default -> throw new IllegalStateException("page.html has an unknown slot: " + slot);
    }
  }

  /** Text for the content of an element. */
  private static byte[] escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").getBytes(UTF_8);
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException("This build of dynglg lacks " + name);
      }
      return in.readAllBytes();
    }
  }
}
