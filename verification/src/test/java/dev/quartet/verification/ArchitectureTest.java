package dev.quartet.verification;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.quartet.model.internal.builtin.PluginAdapter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which modules and packages may depend on which. */
class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("dev.quartet");

  /** Patterns for the packages that a list separated by blanks names, with their subpackages. */
  private static String[] packages(String parent, String names) {
    return Stream.of(names.strip().split(" ", -1))
        .map(name -> parent + "." + name + "..")
        .toArray(String[]::new);
  }

  /** Of the packages below a parent, one uses only itself and those that are allowed. */
  private static void assertUsesOnly(String parent, String user, String allowed) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(parent, user))
        .should()
        .dependOnClassesThat(
            resideInAPackage(parent + "..")
                .and(resideOutsideOfPackages(packages(parent, user + " " + allowed))))
        .check(ALL);
  }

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
    "decks, formats model fem numerics",
    "report, formats model fem numerics",
    "coordinator, protocol model fem numerics",
    "cli, coordinator decks report formats model fem numerics"
  })
  void modulesDependOnlyAlongTheArrows(String module, String allowed) {
    assertUsesOnly("dev.quartet", module, allowed);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.quartet.(**)").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void akkaStaysInTheActorPackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.quartet.coordinator.internal.actor")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("akka..", "scala..")
        .check(ALL);
  }

  @ParameterizedTest
  @CsvSource({
    "algebra, ''",
    "sparse, algebra dense parallel text",
    "direct, algebra dense parallel text sparse ordering",
    "krylov, algebra dense parallel text sparse",
    "multigrid, algebra dense parallel text sparse ordering direct krylov",
    "fieldsplit, algebra dense parallel text sparse direct krylov multigrid",
    "linear, algebra dense parallel text sparse ordering direct krylov multigrid fieldsplit",
    "symbolic, algebra dense parallel text"
  })
  void numericsIsLayeredOnAlgebra(String layer, String allowed) {
    assertUsesOnly("dev.quartet.numerics.internal", layer, allowed);
  }

  /** The second column names packages of the model. */
  @ParameterizedTest
  @CsvSource({
    "model.internal.physics, discretisation terms advection continuum builtin setup",
    "model.internal.setup, advection continuum",
    "physics, discretisation setup",
    "coordinator, physics"
  })
  void thePhysicsApiSeparatesPhysicsFromTheRest(String user, String forbidden) {
    noClasses()
        .that()
        .resideInAnyPackage(packages("dev.quartet", user))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages("dev.quartet.model.internal", forbidden))
        .check(ALL);
  }

  @Test
  void setUpKnowsNoBuiltInPhysicsButThePluginAdapter() {
    noClasses()
        .that()
        .resideInAPackage("dev.quartet.model.internal.setup..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.quartet.model.internal.builtin..")
                .and(
                    DescribedPredicate.not(JavaClass.Predicates.equivalentTo(PluginAdapter.class))))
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
