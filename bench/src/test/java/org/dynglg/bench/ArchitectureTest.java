package org.dynglg.bench;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which module and package may use which, judged from their compiled classes. */
class ArchitectureTest {
  private static final JavaClasses CORE = module("core");
  private static final JavaClasses DIAGNOSTICS = module("diagnostics");
  private static final JavaClasses PARALLEL = module("parallel");
  private static final JavaClasses IO = module("io");
  private static final JavaClasses REPORT = module("report");
  private static final JavaClasses CLI = module("cli");

  /** Each package is a slice of its own, apart from those above and below it. */
  private static final ArchRule NO_LOOPS = slices().matching("org.(**)").should().beFreeOfCycles();

  private static final String[] FILE_LIBRARIES = {
    "org.locationtech..",
    "com.twelvemonkeys.imageio.metadata..",
    "mil.nga.tiff..",
    "javax.imageio.stream",
    "org.slf4j",
    "com.google.gson..",
    "de.siegmar.fastcsv..",
    "com.fasterxml.aalto..",
    "javax.xml.stream"
  };
  private static final String[] REPORT_LIBRARIES = {
    "org.hipparchus..", "com.google.gson..", "org.jfree.."
  };

  private static final ArchRule NO_THREADS =
      none(
          "java\\.lang\\.Thread\\..*",
          "java\\.util\\.concurrent\\.\\w*(ForkJoin|Executor|Recursive|Completable|Counted).*",
          "java\\.util\\.Timer\\..*",
          "java\\..*\\.parallel\\w*");
  private static final ArchRule NO_FILES =
      none("java\\.(nio\\.file|nio\\.channels|net)\\..*", "java\\.io\\.(RandomAccess)?File.*");
  private static final ArchRule NO_PRINTING =
      none("java\\.lang\\.System\\.(out|err|in|console|exit)", ".*\\.printStackTrace");

  private static JavaClasses module(String name) {
    return new ClassFileImporter().importPath(Path.of("..", name, "target", "classes"));
  }

  private static ArchRule none(String... members) {
    Pattern any = Pattern.compile(String.join("|", members));
    DescribedPredicate<JavaAccess<?>> banned =
        describe(
            "it is one of " + List.of(members),
            access -> {
              String member = access.getTargetOwner().getName() + "." + access.getName();
              return any.matcher(member).matches();
            });
    return noClasses().should().accessTargetWhere(banned);
  }

  private static ArchRule usesOnly(List<JavaClasses> modules, String... libraries) {
    DescribedPredicate<JavaClass> ours =
        describe(
            "are in an allowed module",
            type ->
                modules.stream().anyMatch(m -> m.contain(type.getBaseComponentType().getName())));
    return classes()
        .should()
        .onlyDependOnClassesThat(
            ours.or(resideInAnyPackage("java..", "org.jspecify.."))
                .or(resideInAnyPackage(libraries))
                .or(describe("are primitive", type -> type.getBaseComponentType().isPrimitive())));
  }

  @Test
  void eachLibraryModuleUsesOnlyWhatItMay() {
    usesOnly(List.of(CORE), "org.ojalgo..", "org.hipparchus..", "org.slf4j", "jdk.incubator.vector")
        .check(CORE);
    usesOnly(List.of(DIAGNOSTICS), "org.hipparchus..").check(DIAGNOSTICS);
    usesOnly(List.of(CORE, DIAGNOSTICS, PARALLEL), "org.slf4j").check(PARALLEL);
    usesOnly(List.of(CORE, DIAGNOSTICS, PARALLEL, IO), FILE_LIBRARIES).check(IO);
    usesOnly(List.of(CORE, DIAGNOSTICS, PARALLEL, IO, REPORT), REPORT_LIBRARIES).check(REPORT);
  }

  @Test
  void theCommandUsesNoLibraryOfFilesOrPlots() {
    usesOnly(
            List.of(CORE, DIAGNOSTICS, PARALLEL, IO, REPORT, CLI),
            "picocli",
            "org.slf4j",
            "ch.qos.logback..",
            "org.ojalgo")
        .check(CLI);
  }

  @ParameterizedTest
  @ValueSource(strings = {"core", "diagnostics", "parallel", "io", "report", "cli", "bench"})
  void noPackagesUseEachOther(String name) {
    NO_LOOPS.check(module(name));
  }

  @Test
  void theRuleCatchesALoopThroughAParentAndTwoOfItsChildren(@TempDir Path folder)
      throws IOException {
    List<String> packages = List.of("org.loop", "org.loop.a", "org.loop.b");
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
    for (int i = 0; i < 3; i++) {
      int next = (i + 1) % 3;
      String source =
          "package %s; public class C%d { %s.C%d next; }"
              .formatted(packages.get(i), i, packages.get(next), next);
      arguments.add(Files.writeString(folder.resolve("C" + i + ".java"), source).toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    JavaClasses loop = new ClassFileImporter().importPath(folder);
    assertThat(NO_LOOPS.evaluate(loop).hasViolation()).isTrue();
    JavaClasses chain = loop.that(resideInAnyPackage("org.loop.a", "org.loop.b"));
    assertThat(NO_LOOPS.evaluate(chain).hasViolation()).isFalse();
  }

  @Test
  void coreAndDiagnosticsStartNoThreads() {
    List.of(CORE, DIAGNOSTICS).forEach(NO_THREADS::check);
  }

  @Test
  void theNumericsOpenNoFilesAndTheLibraryPrintsNothing() {
    List.of(CORE, DIAGNOSTICS, PARALLEL).forEach(NO_FILES::check);
    List.of(CORE, DIAGNOSTICS, PARALLEL, IO, REPORT).forEach(NO_PRINTING::check);
  }

  @Test
  void theRulesCatchOtherModules() {
    assertThat(usesOnly(List.of(CORE, PARALLEL), "org.slf4j").evaluate(PARALLEL).hasViolation())
        .isTrue();
    assertThat(NO_THREADS.evaluate(PARALLEL).hasViolation()).isTrue();
    assertThat(
            usesOnly(List.of(CORE, DIAGNOSTICS, PARALLEL, IO, REPORT, CLI), FILE_LIBRARIES)
                .evaluate(CLI)
                .getFailureReport()
                .toString())
        .contains("picocli");
    assertThat(NO_FILES.evaluate(IO).hasViolation()).isTrue();
    assertThat(NO_PRINTING.evaluate(CLI).hasViolation()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(classes = {ParallelStream.class, CommonPool.class})
  void theRulesCatchHiddenThreads(Class<?> offender) {
    assertThat(NO_THREADS.evaluate(new ClassFileImporter().importClasses(offender)).hasViolation())
        .isTrue();
  }

  static final class ParallelStream {
    int sum() {
      return IntStream.range(0, 9).parallel().sum();
    }
  }

  static final class CommonPool {
    Object later() {
      return CompletableFuture.supplyAsync(Object::new);
    }
  }
}
