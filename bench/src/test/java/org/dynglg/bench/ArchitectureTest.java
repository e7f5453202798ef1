package org.dynglg.bench;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which module may use which, judged from their compiled classes. */
class ArchitectureTest {
  private static final JavaClasses CORE = module("core");
  private static final JavaClasses DIAGNOSTICS = module("diagnostics");
  private static final JavaClasses PARALLEL = module("parallel");
  private static final JavaClasses CLI = module("cli");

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
    DescribedPredicate<JavaAccess<?>> banned =
        describe(
            "it is one of " + List.of(members),
            access -> {
              String member = access.getTargetOwner().getName() + "." + access.getName();
              return Arrays.stream(members).anyMatch(member::matches);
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
  }

  @Test
  void theCommandDoesNotUseTheBenchmarks() {
    noClasses()
        .should()
        .dependOnClassesThat(resideInAnyPackage("org.dynglg.bench..", "org.openjdk.jmh.."))
        .check(CLI);
  }

  @Test
  void coreAndDiagnosticsStartNoThreads() {
    List.of(CORE, DIAGNOSTICS).forEach(NO_THREADS::check);
  }

  @Test
  void theLibraryOpensNoFilesAndPrintsNothing() {
    List.of(CORE, DIAGNOSTICS, PARALLEL).forEach(NO_FILES::check);
    List.of(CORE, DIAGNOSTICS, PARALLEL).forEach(NO_PRINTING::check);
  }

  @Test
  void theRulesCatchOtherModules() {
    assertThat(usesOnly(List.of(CORE, PARALLEL), "org.slf4j").evaluate(PARALLEL).hasViolation())
        .isTrue();
    assertThat(NO_THREADS.evaluate(PARALLEL).hasViolation()).isTrue();
    assertThat(NO_FILES.evaluate(CLI).hasViolation()).isTrue();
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
