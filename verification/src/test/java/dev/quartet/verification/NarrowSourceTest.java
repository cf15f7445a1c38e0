package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A source is either integrated to 2%, or warned of. */
class NarrowSourceTest {
  private static final String PLATE =
      """
      parameters: {w: 2e-4, r2: (x - 0.0103)^2 + (y - 0.01)^2, beam: 20/(pi*w^2)*exp(-2*r2/w^2)}
      mesh: {box: {from: [0, 0, 0], to: [0.02, 0.02, 0.004], cells: [20, 20, 2]}}
      materials: {steel: {conductivity: 30, density: 1, specific_heat: 1}}
      subsystems: {heat: {boundaries: [{where: zmin, temperature: 300}, {where: zmax, heat_flux: beam}]}}
      output: {fields: false}
      monitors: {power: {heat_flow: zmin}}
      """;

  private static final String FLUX = "subsystems.heat.boundaries.1.heat_flux=";

  @TempDir Path scratch;

  /** Each brings 10 W. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "beam|1e-6|true",
        "beam|2e-4|true",
        "beam|6e-4|true",
        "beam|1e-3|false",
        "beam|3e-3|false",
        "beam*(1 + 1e-12*T) + 1e-9*(300 - T)|2e-4|true",
        "10/(pi*w^2)*(r2 < w^2)|1e-4|true",
        "10/(pi*w^2)*(r2 < w^2)|6e-3|false",
        "if(r2 < w^2, 10/(pi*w^2) + 1e-12*T, 0)|1e-4|true",
        "500/(1.8128*w)*exp(-((x - 0.0103)/w)^4)|2e-5|true",
        "if(x < 0.01, 5e4, 0)|1|false",
        "2.5e4*(1 + sin(300*pi*x))|1|false"
      })
  void aFlux(String flux, double width, boolean missed) {
    for (String element : List.of("hex8", "tet4")) {
      Outcome outcome =
          Outcome.run(
              scratch, PLATE, FLUX + flux, "parameters.w=" + width, "mesh.box.element=" + element);
      double error = Math.abs(outcome.get("power") / 10 + 1);
      if (error > 0.02) {
        outcome.assertWarned("heat_flux", "zmax", "refine");
      } else if (error < 0.01) {
        assertThat(outcome.warnings()).isEmpty();
      }
      assertThat(element.equals("tet4") || (error > 0.02) == missed).isTrue();
    }
  }

  @Test
  void aThinLayerAndASpeciesSource() {
    Outcome.run(scratch, PLATE, FLUX + 0, "materials.steel.heat_source=1e9*exp((z - 0.004)/2e-5)")
        .assertWarned("heat_source", "box");
    Outcome.run(
            scratch,
            PLATE,
            FLUX + 0,
            "subsystems.transport.species.c={diffusivity: 1, source: beam, boundaries: {where:"
                + " zmin, value: 0}}")
        .assertWarned("source of c");
  }

  @Test
  void aLargeMeshIsSampled() {
    String fine = "mesh.box.cells=[70, 70, 1]";
    assertThat(Outcome.run(scratch, PLATE, fine, FLUX + "1e4*sin(3000*x)*cos(2000*y)").warnings())
        .isEmpty();
    Outcome.run(
            scratch, PLATE, fine, FLUX + 0, "materials.steel.heat_source=1e9*exp((z - 0.004)/2e-5)")
        .assertWarned("heat_source");
  }

  @Test
  void aShortPulseIsExaminedToo() {
    Outcome.run(
            scratch,
            PLATE,
            FLUX + "if(r2 < w^2 and t < 1e-3, 1e7, 0)",
            "solve.time={end: 1, step: 0.5}")
        .assertWarned("heat_flux");
  }

  @Test
  void checkFindsASourceThatMovesInLater() {
    Path file =
        Outcome.write(
            scratch.resolve("case.yaml"),
            PLATE.replace("x - 0.0103", "x + 0.01 - 0.02*t")
                + "solve: {time: {end: 1, step: 0.1}}");
    Outcome outcome = Outcome.of(scratch, List.of("check", file.toString()));
    assertThat(outcome.out() + outcome.err()).contains("heat_flux", "at t = ");
  }
}
