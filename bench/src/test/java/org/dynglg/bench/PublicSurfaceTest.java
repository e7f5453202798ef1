package org.dynglg.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.dynglg.cli.Main;
import org.dynglg.data.Internal;
import org.dynglg.problem.Problem;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Holds the supported Java API, the commands and their flags to a committed list. */
class PublicSurfaceTest {
  private static final Path SNAPSHOT = Path.of("src/test/resources/public-surface.txt");
  private static final SortedSet<String> SURFACE = new TreeSet<>();

  @BeforeAll
  static void readTheSurface() throws IOException, ReflectiveOperationException {
    for (String module : List.of("core", "diagnostics", "parallel", "io", "report", "cli")) {
      Path classes = Path.of("..", module, "target", "classes");
      try (Stream<Path> files = Files.walk(classes)) {
        for (Path file : files.filter(f -> f.toString().endsWith(".class")).toList()) {
          String name = classes.relativize(file).toString().replaceAll("[/\\\\]", ".");
          Class<?> type =
              Class.forName(name.replaceFirst("\\.class$", ""), false, Main.class.getClassLoader());
          if (PublicSurface.isSupported(type)) {
            SURFACE.addAll(PublicSurface.of(type));
          }
        }
      }
    }
    Method parser = Main.class.getDeclaredMethod("parser", String[].class);
    parser.setAccessible(true);
    CommandLine command = (CommandLine) parser.invoke(null, (Object) new String[0]);
    SURFACE.addAll(PublicSurface.of(command.getCommandSpec()));
    if (Boolean.getBoolean("surface.update")) {
      Files.writeString(SNAPSHOT, String.join("\n", SURFACE) + "\n");
    }
  }

  @Test
  void nothingPromisedHasGone() throws IOException {
    List<String> promised = Files.readAllLines(SNAPSHOT);
    assertThat(promised).contains("dynglg fit --out VALUE", "org.dynglg.Dynglg: class");
    List<String> gone = promised.stream().filter(line -> !SURFACE.contains(line)).toList();
    assertThat(gone)
        .withFailMessage(
            "Users' programs may rely on these, which have gone or changed:%n  %s%nRestore them. Only"
                + " if no release had them, run scripts/update-surface.",
            String.join("\n  ", gone))
        .isEmpty();
  }

  @Test
  void noSupportedSignatureExposesAnInternalType() {
    List<String> leaks = PublicSurface.leaks(SURFACE);
    assertThat(leaks)
        .withFailMessage(
            "These expose an internal type:%n  %s%nHide them, or mark them @Internal.",
            String.join("\n  ", leaks))
        .isEmpty();
  }

  @Test
  void theListHoldsWhatIsVisibleAndCatchesALeak() {
    String name = Leaky.class.getName() + ": ";
    String leak = name + "protected java.util.List<org.dynglg.problem.Problem> leak(int...)";
    List<String> lines = PublicSurface.of(Leaky.class);
    assertThat(lines)
        .containsExactlyInAnyOrder(name + "class", name + "may be extended", name + "new()", leak);
    assertThat(PublicSurface.leaks(lines)).containsExactly(leak);
    assertThat(PublicSurface.isSupported(Problem.class)).isFalse();
  }

  public static class Leaky {
    protected List<Problem> leak(int... sizes) {
      return List.of();
    }

    @Internal
    public void marked(Problem problem) {}

    void hidden(Problem problem) {}
  }
}
