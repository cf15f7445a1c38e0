package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The thermal strain is consistent with the element's, and what error remains is warned of. */
class ThermalStressTest {
  /** E α is 1. The supports are those of a plane of symmetry. */
  private static final String PLATE =
      """
      mesh:
        box: {from: [0, 0], to: [1, 1], cells: [10, 10], element: tri3}
        boundaries: {pin: y < 1e-9 and x < 0.1}
      materials: {m: {conductivity: 1, youngs_modulus: 1e5, poissons_ratio: 0.3, linear_expansion: 1e-5}}
      subsystems:
        heat: {inputs: {displacement: none}, boundaries: [{where: all, temperature: 100*y}]}
        mechanics: {plane: stress, boundaries: [{where: xmin, displacement: [0, null]}, {where: pin, displacement: [null, 5e-4*(y*y - x*x)]}]}
      monitors: {peak: {max: von_mises}, mean: {mean: stress_xx}}
      """;

  private static final String CUBE =
      """
      mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [2, 2, 2]}}
      materials: {m: {conductivity: 1, youngs_modulus: 1e5, poissons_ratio: 0, linear_expansion: [0, 0, 1e-5], heat_source: 0}}
      subsystems:
        heat: {inputs: {displacement: none}, boundaries: [{where: zmin, temperature: 0}, {where: zmax, temperature: 100}]}
        mechanics: {boundaries: [{where: zmin, displacement: [0, 0, 0]}]}
      monitors: {peak: {max: von_mises}, growth: {mean: displacement_z, over: zmax}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"iterated", "fully-coupled"})
  void aFreePlateOfLinearTrianglesWarns(String scheme) {
    Outcome outcome = Outcome.run(scratch, PLATE, "solve.scheme=" + scheme);
    outcome.assertWarned("spurious", "mesh.order: 2");
    // What remains is less than E α times the change of temperature across an element.
    assertThat(outcome.get("peak")).isLessThan(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mesh.order=2", "mesh.box.element=quad9"})
  void andHasNoStressOnQuadraticElements(String setting) {
    Outcome outcome = Outcome.run(scratch, PLATE, setting);
    assertThat(outcome.get("peak")).isCloseTo(0, within(1e-5));
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 100})
  void aUniformTemperatureGivesNoStressAndNoWarning(double rise) {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "materials.m.reference_temperature=293",
            "subsystems.heat.boundaries.0.temperature=" + (293 + rise),
            "subsystems.mechanics.boundaries.1.displacement=[null, 0]");
    assertThat(outcome.get("peak")).isCloseTo(0, within(1e-5));
    assertThat(outcome.warnings()).isEmpty();
  }

  /** Between two walls, stress_xx is -E α T. */
  @Test
  void aRealStressGivesNoWarning() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "subsystems.mechanics.boundaries=[{where: [xmin, xmax], displacement: [0, null]},"
                + " {where: ymin, displacement: [null, 0]}]");
    assertThat(outcome.get("mean")).isCloseTo(-50, withinPercentage(0.1));
    assertThat(outcome.warnings()).isEmpty();
  }

  /** At three points in one element it is constant, or linear, whatever the temperature. */
  @ParameterizedTest
  @CsvSource({"tet4, 0", "tet10, 200"})
  void theStressHasTheDegreeOfTheStrain(String element, double source) {
    Outcome outcome =
        Outcome.run(
            scratch,
            CUBE,
            "mesh.box.element=" + element,
            "materials.m.heat_source=" + source,
            "monitors={a: {probe: stress_zz, at: [0.3, 0.15, 0.02]}, b: {probe: stress_zz, at:"
                + " [0.3, 0.15, 0.06]}, c: {probe: stress_zz, at: [0.3, 0.15, 0.1]}}");
    assertThat(outcome.get("a") - 2 * outcome.get("b") + outcome.get("c"))
        .isCloseTo(0, within(1e-6));
    if (source == 0) {
      assertThat(outcome.get("a")).isCloseTo(outcome.get("c"), within(1e-6));
    }
  }

  @Test
  void aColumnOfWedgesExpandsFreely() {
    Outcome outcome = Outcome.run(scratch, CUBE, "mesh.box.element=wedge6");
    assertThat(outcome.get("peak")).isCloseTo(0, within(1e-5));
    assertThat(outcome.get("growth")).isCloseTo(5e-4, within(1e-10));
    assertThat(outcome.warnings()).noneMatch(warning -> warning.contains("spurious"));
  }
}
