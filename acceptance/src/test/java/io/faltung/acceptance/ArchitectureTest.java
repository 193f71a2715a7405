package io.faltung.acceptance;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The direction of dependencies within modules; Maven and the module descriptors hold it between
 * them.
 */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.faltung");

  @Test
  void packagesFormNoCycle() {
    // Core's two packages are one layer: a grid checks its shape with the geometry that is defined
    // on its modes.
    slices()
        .matching("io.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(resideIn("io.faltung.core.."), resideIn("io.faltung.core.."))
        .check(CLASSES);
  }

  private static com.tngtech.archunit.base.DescribedPredicate<JavaClass> resideIn(String packages) {
    return JavaClass.Predicates.resideInAPackage(packages);
  }

  @Test
  void onlyTheLeavesTouchTheVectorApi() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.faltung.simd.internal")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(CLASSES);
  }

  @Test
  void allThreadingGoesThroughWorkers() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Workers")
        .and()
        .resideOutsideOfPackages("io.faltung.bench..", "io.faltung.fft.shaded..")
        .should()
        .callMethodWhere(
            describe(
                "starts a thread or uses a pool",
                call ->
                    call.getTarget()
                        .getFullName()
                        .matches(
                            "java\\..*(\\.parallel\\w*|Thread\\.start|ForkJoinPool\\.\\w+|Executors\\.\\w+)\\(.*")))
        .check(CLASSES);
  }

  @Test
  void leavesKnowNoGeometry() {
    noClasses()
        .that()
        .resideInAPackage("io.faltung.simd..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(Geometry|Boundary|Mode|Signal|Tiling)")
        .check(CLASSES);
  }

  @Test
  void filesAndSparkUseOnlyThePublicLibraryItsThreadsItsEdgesAndItsChecks() {
    noClasses()
        .that()
        .resideInAnyPackage("io.faltung.batch..", "io.faltung.spark..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.faltung.simd.internal", "io.faltung.fft.internal")
        .orShould()
        .dependOnClassesThat(
            resideIn("io.faltung.internal..")
                .and(JavaClass.Predicates.resideOutsideOfPackage("io.faltung.internal.check")))
        .orShould()
        .dependOnClassesThat(
            resideIn("io.faltung.core.internal")
                .and(
                    describe(
                        "is not for threads or edges",
                        used ->
                            !List.of("Workers", "Scratch", "Span", "BoundaryRuns")
                                .contains(used.getSimpleName()))))
        .check(CLASSES);
  }

  /** Each line names a package, and then all that it may use of the others. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    element    | element
    plan       | element plan
    direct     | element plan direct
              pipeline   | element plan pipeline
          stages     | element plan direct pipeline stages
          linear     | element plan direct linear

    tropical   | element plan direct tropical
    exact      | element plan direct exact
    layer      | element plan direct linear layer
    stream     | element plan direct stream
    registry   | element plan direct stages linear layer tropical exact registry
    morphology | element plan direct tropical exact registry morphology
          index      | element plan registry index
          check      | element plan registry check
    """)
  void algorithmsPointOneWay(String name, String allowed) {
    String[] packages =
        Arrays.stream(allowed.split(" ", -1))
            .map(p -> "io.faltung.internal." + p)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("io.faltung.internal." + name)
        .should()
        .dependOnClassesThat(
            resideIn("io.faltung.internal..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(packages))
                .or(resideIn("io.faltung")))
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandLineAndItsParserKnowPicocli() {
    noClasses()
        .that()
        .resideOutsideOfPackages("io.faltung.batch.cli", "io.faltung.batch.internal.flags")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(CLASSES);
  }
}
