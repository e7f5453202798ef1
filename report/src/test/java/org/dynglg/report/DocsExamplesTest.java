package org.dynglg.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A page's Java blocks are joined as one main method, but for any that is a whole class. */
class DocsExamplesTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```java\\R(.*?)^```");
  private static final Pattern CLASS = Pattern.compile("(?m)^public (?:final )?class (\\w+)");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/library.md"})
  void theExamplesCompileRunAndPrint(String page) throws Exception {
    List<String> programs = programs(Files.readString(Path.of("..", page)));
    assertThat(programs).as("Java examples in " + page).isNotEmpty();
    for (String program : programs) {
      assertThat(run(relocated(program))).isNotBlank().doesNotContain("NaN");
    }
  }

  /** The examples are run from the clone's root, and the tests leave nothing in it. */
  private String relocated(String program) {
    return program
        .replace("\"examples/", "\"../examples/")
        .replace("\"runs/", "\"" + folder.toString().replace('\\', '/') + "/");
  }

  private static List<String> programs(String page) {
    List<String> programs = new ArrayList<>();
    StringBuilder imports = new StringBuilder();
    StringBuilder body = new StringBuilder();
    for (String block : BLOCK.matcher(page).results().map(match -> match.group(1)).toList()) {
      if (CLASS.matcher(block).find()) {
        programs.add(block);
      } else {
        block.lines().forEach(l -> (l.startsWith("import ") ? imports : body).append(l + "\n"));
      }
    }
    if (!body.isEmpty()) {
      programs.add(
          "%spublic class Example {\npublic static void main(String[] args) throws Exception {\n%s}}"
              .formatted(imports, body));
    }
    return programs;
  }

  private String run(String program) throws Exception {
    Matcher name = CLASS.matcher(program);
    assertThat(name.find()).isTrue();
    Path source = Files.writeString(folder.resolve(name.group(1) + ".java"), program);
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    String[] arguments = {
      "-encoding", "UTF-8", "-proc:none", "-cp", System.getProperty("java.class.path"), "" + source
    };
    int status = ToolProvider.getSystemJavaCompiler().run(null, output, output, arguments);
    assertThat(status).as(output.toString(StandardCharsets.UTF_8)).isZero();
    output.reset();
    PrintStream usual = System.out;
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
      loader
          .loadClass(name.group(1))
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(usual);
    }
    return output.toString(StandardCharsets.UTF_8);
  }
}
