package io.faltung.acceptance;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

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

  private static com.tngtech.archunit.base.DescribedPredicate<
          com.tngtech.archunit.core.domain.JavaClass>
      resideIn(String packages) {
    return com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage(packages);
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
  void filesAndSparkUseOnlyThePublicLibrary() {
    noClasses()
        .that()
        .resideInAnyPackage("io.faltung.batch..", "io.faltung.spark..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.faltung.internal",
            "io.faltung.core.internal",
            "io.faltung.simd.internal",
            "io.faltung.fft.internal")
        .check(CLASSES);
  }
}
