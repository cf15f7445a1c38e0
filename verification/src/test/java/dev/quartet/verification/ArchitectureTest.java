package dev.quartet.verification;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.quartet");

  /** Each module, and those that it may use. */
  @ParameterizedTest
  @CsvSource({
    "numerics, ''",
    "protocol, ''",
    "fem, numerics",
    "model, fem numerics",
    "physics.flow, model fem numerics",
    "physics.thermal, model fem numerics",
    "physics.transport, model fem numerics",
    "physics.mechanics, model fem numerics",
    "formats, model fem numerics",
    "coordinator, protocol model fem numerics",
    "cli, coordinator decks report formats model fem numerics"
  })
  void modulesDependOnlyAlongTheArrows(String module, String allowed) {
    String[] packages =
        Stream.of((module + " " + allowed).strip().split(" ", -1))
            .map(name -> "dev.quartet." + name + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(packages[0])
        .should()
        .dependOnClassesThat(
            com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage("dev.quartet..")
                .and(
                    com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages(
                        packages)))
        .check(ALL);
  }

  @Test
  void akkaStaysInOnePackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.quartet.coordinator.internal.actor")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("akka..", "scala..")
        .check(ALL);
  }

  @Test
  void theSupportedSurfaceIsWhatTheDocsName() {
    classes()
        .that()
        .arePublic()
        .and()
        .resideOutsideOfPackages("..internal..", "dev.quartet.protocol.v1")
        .should()
        .haveNameMatching(
            "dev\\.quartet\\.(cli\\.Quartet(Exception)?|model\\.((Function|Physics)Plugin|Form|Term)|protocol\\.(Participant|Step|CouplingException))")
        .check(ALL);
  }
}
