package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases on the meshes and results of other programs, each against an exact answer. */
class MeshFormatsTest {
  private static final Path FIXTURES = Outcome.ROOT.resolve("formats/src/test/fixtures");
  private static final String HEAT =
      """
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {}}
      monitors: {coldest: {min: T}, hottest: {max: T}}
      """;

  @TempDir Path scratch;

  private static String fixture(String name) {
    return "'" + FIXTURES.resolve(name) + "'";
  }

  @ParameterizedTest
  @ValueSource(strings = {"mixed-complete.msh", "mixed-serendipity.msh", "pyramids.msh"})
  void quadraticWedgesAndPyramidsHoldAQuadraticField(String name) {
    String exact = "x^2 + x*y - 3*y*z + 2*z^2";
    Outcome outcome =
        Outcome.run(
            scratch,
            HEAT,
            "mesh={file: " + fixture(name) + ", order: 2}",
            "materials.m.heat_source=-6",
            "subsystems.heat.boundaries=[{where: all, temperature: " + exact + "}]",
            "monitors.off={integral: abs(T - (" + exact + "))}");
    assertThat(outcome.get("off")).isLessThan(1e-9);
  }

  @Test
  void aMeshInThePlaceOfACaseIsToldApart() {
    Outcome.of(scratch, List.of("run", FIXTURES.resolve("plate.inp").toString()))
        .assertFailed(2, "Abaqus", "mesh: plate.inp");
  }

  @Test
  void aReadersWarningReachesTheSummary() {
    Outcome.run(
            scratch,
            HEAT,
            "mesh=" + fixture("history.exo"),
            "subsystems.heat.boundaries=[{where: all, temperature: 1}]")
        .assertWarned("piece");
  }

  @Test
  void anElementVariableServesOnlyInTheBlocksThatHaveIt() {
    String finned = fixture("finned-classic.exo");
    String[] settings = {
      "mesh=" + finned,
      "subsystems.heat.initial={file: " + finned + ", variable: JOULE_HEATING}",
      "solve.time={end: 1e-9, step: 1e-9}",
      "materials.m.regions=[cubes, fin]"
    };
    Outcome.run(scratch, HEAT, settings).assertFailed(2, "JOULE_HEATING", "fin (20)");
    settings[3] = "materials.m.regions=cubes";
    Outcome cubes = Outcome.run(scratch, HEAT, settings);
    assertThat(new double[] {cubes.get("coldest"), cubes.get("hottest")})
        .containsExactly(new double[] {2, 6}, within(1e-6));
    settings[1] =
        "subsystems.old={physics: recorded, file: " + finned + ", provides: [joule_heating]}";
    Outcome.run(scratch, HEAT, settings).assertWarned("JOULE_HEATING", "no heat");
  }
}
