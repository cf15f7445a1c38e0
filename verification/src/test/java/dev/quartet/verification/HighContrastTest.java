package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Conductivities up to 1e30 apart, judged by resistances in series. */
class HighContrastTest {
  /** Copper, 10 mm of polymer, a copper island, 30 mm of polymer, and copper. */
  private static final String LAYERS =
      """
      parameters: {s: 1.0e-16}
      mesh:
        box: {from: [0, 0], to: [0.07, 0.01], cells: [28, 5]}
        regions: {copper: x > -1, polymer: 0.01 < x < 0.02 or 0.03 < x < 0.06}
        map: [x, y*(0.3 + 70*y)]
      materials:
        copper: {electrical_conductivity: 5.8e+7}
        polymer: {electrical_conductivity: s}
      subsystems:
        electric: {boundaries: [{where: xmin, potential: 1100.1}, {where: xmax, potential: 100.1}]}
      monitors:
        island: {probe: V - 100.1, at: [0.025, 0.005]}
        in: {current: xmin}
        out: {current: xmax}
      """;

  @TempDir Path scratch;

  private Outcome run(String... settings) {
    return Outcome.run(scratch, LAYERS, settings);
  }

  private static void assertInSeries(Outcome outcome, double conductivity) {
    assertThat(outcome.get("island")).isCloseTo(750, withinPercentage(1e-3));
    assertThat(outcome.get("in")).isCloseTo(250 * conductivity, withinPercentage(1e-2));
    assertThat(outcome.get("out")).isCloseTo(-250 * conductivity, withinPercentage(1e-2));
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{linear: {method: cg}}",
        "{linear: {method: gmres}}",
        "{linear: {method: bicgstab, preconditioner: ilu}}",
        "{linear: {method: cg, preconditioner: jacobi}}",
        "{jacobian: block}",
        "{scheme: iterated}"
      })
  @Tag("slow")
  void everySolverFindsTheIslandAndTheCurrents(String solve) {
    for (double conductivity : new double[] {70, 1, 1e-3, 1e-6, 1e-9, 1e-16, 1e-22}) {
      assertInSeries(
          run("parameters.s=" + conductivity, "solve=" + solve, "mesh.box.cells=[56, 12]"),
          conductivity);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tri3", "tri6", "quad8", "quad9"})
  void everyElementDoes(String element) {
    assertInSeries(run("mesh.box.element=" + element), 1e-16);
  }

  /** Large enough for multigrid to be chosen. */
  @Test
  void aSolidMeshDoes() {
    assertInSeries(
        run(
            "mesh.box={from: [0, 0, 0], to: [0.07, 0.01, 1], cells: [56, 12, 12], element: tet4}",
            "mesh.map=[x, y*(0.3 + 70*y), z/100]",
            "monitors={island: {probe: V - 100.1, at: [0.025, 0.005, 0.005]}, in: {current: xmin,"
                + " scale: 100}, out: {current: xmax, scale: 100}}"),
        1e-16);
  }

  @Test
  void periodicSidesChangeNothing() {
    assertInSeries(run("subsystems.electric.periodic=[{between: [ymin, ymax]}]"), 1e-16);
  }

  @Test
  void theContrastMayBeWithinOneRegion() {
    assertInSeries(
        run(
            "mesh.regions={all: x > -1}",
            "materials={all: {electrical_conductivity: 'if(0.01 < x < 0.02 or 0.03 < x < 0.06, s,"
                + " 5.8e7)'}}"),
        1e-16);
  }

  @Test
  void theContrastMayAriseDuringARun() {
    assertInSeries(
        run(
            "materials.polymer.electrical_conductivity=if(t < 1.5, 1e6, s)",
            "solve.time={end: 2, step: 1}"),
        1e-16);
  }

  @Test
  void anIslandMayHoldBetterIslands() {
    assertInSeries(
        run(
            "materials.copper.electrical_conductivity=if(0.0225 < x < 0.025 or 0.0275 < x < 0.03 or"
                + " x < 0.005, 5.8e7, 1e-4)"),
        1e-16);
  }

  /** Two terminals on one electrode share its current as they do at a mild contrast. */
  @Test
  void terminalsAtOnePotentialShareTheCurrent() {
    String[] settings = {
      "mesh.boundaries={tab: y < 1e-9 and x < 0.0051}",
      "subsystems.electric.boundaries=[{where: [xmin, tab], potential: 1100.1}, {where: xmax,"
          + " potential: 100.1}]",
      "monitors={end: {current: xmin, scale: 1/s}, tab: {current: tab, scale: 1/s}}",
      "parameters.s=1e3"
    };
    double mild = run(settings).get("tab");
    settings[3] = "parameters.s=1e-16";
    Outcome outcome = run(settings);
    assertThat(outcome.get("tab")).isCloseTo(mild, withinPercentage(1));
    assertThat(outcome.get("tab") + outcome.get("end")).isCloseTo(250, withinPercentage(1e-3));
  }

  @Test
  void theCurrentCrossesTheIsland() {
    Outcome outcome =
        run(
            "mesh.regions={copper: x > -1, far: 0.025 < x < 0.03, polymer: 0.01 < x < 0.02 or 0.03"
                + " < x < 0.06}",
            "mesh.boundaries={cut: abs(x - 0.025) < 1e-9}",
            "materials.far={electrical_conductivity: 5.8e7}",
            "monitors={through: {current: cut, into: far}}");
    assertThat(outcome.get("through")).isCloseTo(250e-16, withinPercentage(1e-3));
  }

  @Test
  void aFloatingElectrodeTakesTheCurrentThatItIsFed() {
    Outcome outcome = run("subsystems.electric.boundaries.0={where: xmin, current_flux: 25000*s}");
    assertInSeries(outcome, 1e-16);
  }

  @Test
  void aTerminalMayHaveAContactResistance() {
    assertInSeries(
        run(
            "subsystems.electric.boundaries.0={where: xmin, leakage: {coefficient: 1e7, ambient:"
                + " 1100.1}}"),
        1e-16);
  }

  @Test
  void theJouleHeatIsTheCurrentTimesTheVoltage() {
    Outcome outcome =
        run(
            "parameters.s=1e-9",
            "materials.copper.conductivity=400",
            "materials.polymer={conductivity: 0.2, electrical_conductivity: s*exp((T - 300)/50)}",
            "subsystems.heat.boundaries=[{where: [xmin, xmax], temperature: 300}]",
            "monitors.cooling={heat_flow: [xmin, xmax]}");
    assertInSeries(outcome, 1e-9);
    assertThat(outcome.get("cooling")).isCloseTo(-250e-9 * 1000, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "{end: 1e4, step: 500}"})
  void heatDoesLikewise(String time) throws IOException {
    String[] settings = {
      "materials={copper: {conductivity: 1e15, density: 1, specific_heat: 100}, polymer:"
          + " {conductivity: 0.02, density: 1, specific_heat: 100}}",
      "subsystems={heat: {initial: 300, boundaries: [{where: xmin, temperature: 1100.1}, {where:"
          + " xmax, temperature: 100.1}]}}",
      "monitors={island: {probe: T - 100.1, at: [0.025, 0.005]}, in: {heat_flow: xmin}, out:"
          + " {heat_flow: xmax}}",
      "solve.time=" + time
    };
    assertInSeries(run(settings), 0.02);
    if (!time.equals("null")) {
      Restarts.assertSeamless(scratch, LAYERS, settings);
    }
  }

  /** The polymer stores nothing to speak of, so the island warms as a lumped body. */
  @Test
  void aFloatingBodyWarmsAtItsLumpedRate() {
    Outcome outcome =
        run(
            "materials={copper: {conductivity: 1e18, density: 1e3, specific_heat: 1e3}, polymer:"
                + " {conductivity: 0.75, density: 1e-3, specific_heat: 1}}",
            "subsystems={heat: {initial: 300, boundaries: [{where: [xmin, xmax], temperature:"
                + " 400}]}}",
            "monitors={island: {probe: T - 300, at: [0.025, 0.005]}}",
            "solve.time={end: 100, step: 1}");
    assertThat(outcome.get("island")).isCloseTo(100 * (1 - Math.exp(-1)), withinPercentage(0.01));
  }

  @Test
  void aSpeciesDoesLikewise() {
    assertInSeries(
        run(
            "materials={copper: {}, polymer: {}}",
            "subsystems={transport: {species: {c: {diffusivity: {by_region: {copper: 1e-5, polymer:"
                + " 1e-21}}, boundaries: [{where: xmin, value: 1100.1}, {where: xmax, value:"
                + " 100.1}]}}}}",
            "monitors={island: {probe: c - 100.1, at: [0.025, 0.005]}, in: {species_flow: xmin,"
                + " species: c}, out: {species_flow: xmax, species: c}}"),
        1e-21);
  }
}
