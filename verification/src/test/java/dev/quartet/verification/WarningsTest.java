package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A doubtful answer says so, wherever the user looks; a sound one does not. */
class WarningsTest {
  private static final String STRIP =
      """
      mesh: {box: {from: [0, 0], to: [2, 1], cells: [8, 2], element: quad9}}
      materials: {m: {density: 1, specific_heat: 1, conductivity: 1, heat_source: 1}}
      subsystems: {heat: {velocity: [1, 0], boundaries: [{where: xmax, temperature: 0}]}}
      monitors: {warmth: {mean: T}}
      """;

  @TempDir Path scratch;

  private Outcome command(String... arguments) {
    return Outcome.ofFile(
        Outcome.write(scratch.resolve("case.yaml"), STRIP),
        scratch.resolve("out"),
        List.of(arguments));
  }

  @Test
  void aWarningIsInTheSummaryTheLastLineAndTheReport() {
    Outcome outcome = command("--quiet");
    outcome.assertWarned("case.yaml:3", "xmin", "inflow_temperature");
    assertThat(outcome.err().strip()).isEqualTo("warning: " + outcome.warnings().get(0));
    assertThat(outcome.text("report.html")).contains("which has no value of temperature");
  }

  @Test
  void aSweepNamesTheRunOfEach() {
    assertThat(command("--quiet", "--sweep", "materials.m.conductivity=1,2").err().lines().toList())
        .hasSize(2)
        .allMatch(line -> line.startsWith("warning: with materials.m.conductivity"));
  }

  @Test
  void aRestartRemembersThoseBeforeIt() {
    String inflow = "subsystems.heat.velocity=[\"if(t < 0.5, 1, -1)\", 0]";
    command("--set", inflow, "--set", "solve.time={end: 0.75, step: 0.25}").assertWarned("xmin");
    command("--set", inflow, "--set", "solve.time={end: 1.5, step: 0.25}", "--restart")
        .assertWarned("xmin");
  }

  @Test
  void aVelocityWithADivergenceIsFoundWithoutSolving() {
    Path file = Outcome.write(scratch.resolve("case.yaml"), STRIP);
    assertThat(
            Outcome.of(
                    scratch,
                    List.of(
                        "check", file.toString(), "--set", "subsystems.heat.velocity=[1 + x, 0]"))
                .out())
        .contains("not free of divergence");
    assertThat(
            Outcome.of(
                    scratch,
                    List.of(
                        "check", file.toString(), "--set", "subsystems.heat.velocity=[1 + x, -y]"))
                .out())
        .doesNotContain("warning");
    command(
            "--set",
            "subsystems.heat.velocity=[1 + x*t, 0]",
            "--set",
            "solve.time={end: 1, step: 1}")
        .assertWarned("velocity", "divergence");
  }

  @Test
  void anUndershootInTheResultIsNamedWithItsPlace() {
    String shock = "subsystems.heat={initial: 20, boundaries: {where: xmin, temperature: 100}}";
    Outcome.run(scratch, HeatTest.SLAB, shock, "solve.time={end: 1e-4, step: 1e-4}")
        .assertWarned("(1.125, ", "below 20", "lumped");
    assertThat(
            Outcome.run(
                    scratch,
                    HeatTest.SLAB,
                    shock,
                    "solve.time={end: 1e-4, step: 1e-4}",
                    "subsystems.heat.lumped=true")
                .warnings())
        .isEmpty();
  }

  @Test
  void aBoundaryLayerInsideOneCellIsNamedUntilTheMeshResolvesIt() {
    // Lévêque's problem: a shear flow along a wall with a uniform flux.
    String text =
        """
        parameters: {s: 1}
        mesh: {box: {from: [0, 0], to: [0.05, 1], cells: [20, 4], element: quad9}, map: [x, 0.005*y^s]}
        materials: {water: {density: 998, conductivity: 0.6, specific_heat: 4182}}
        subsystems: {heat: {velocity: [1000*y, 0], boundaries: [{where: xmin, inflow_temperature: 0}, {where: ymin, heat_flux: 1.0e+4}]}}
        monitors: {wall: {probe: T, at: [0.04, 0]}}
        """;
    double exact = 1e4 / 0.6 * Math.cbrt(9 * 0.6 / (998 * 4182) * 0.04 / 1000) / 1.3541179;
    Outcome coarse = Outcome.run(scratch, text);
    assertThat(coarse.get("wall")).isNotCloseTo(exact, withinPercentage(5));
    coarse.assertWarned("boundary layer", "ymin", "refine");
    Outcome graded = Outcome.run(scratch, text, "parameters.s=1.5", "mesh.box.cells=[20, 16]");
    assertThat(graded.get("wall")).isCloseTo(exact, withinPercentage(2));
    assertThat(graded.warnings()).isEmpty();
  }

  @Test
  void aFlowThatNeedsTheStabilisationThatIsTurnedOff() {
    Outcome.run(
            scratch,
            ConservationTest.RIB,
            "subsystems.flow.stabilised=false",
            "mesh.regions.metal=y < 0",
            "parameters.U=0.2")
        .assertWarned("stabilised", "cell Reynolds");
  }

  @Test
  void soIsThatOfNaturalConvection() {
    // Water at Ra 1e7 and Pr 7, where Nu is about 17.
    String text =
"""
mesh: {box: {from: [0, 0], to: [0.05, 0.05], cells: [8, 8], element: tri6}}
materials: {water: {density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4180, expansion: 2.0e-4, reference_temperature: 23}}
subsystems:
  flow: {gravity: [0, -9.81]}
  heat: {boundaries: [{where: xmin, temperature: 26}, {where: xmax, temperature: 20}]}
monitors: {nusselt: {heat_flow: xmin, scale: 1/(0.6*6)}}
""";
    Outcome coarse = Outcome.run(scratch, text);
    assertThat(coarse.get("nusselt")).isNotCloseTo(17.3, withinPercentage(10));
    coarse.assertWarned("boundary layer", "xmin");
  }

  @Test
  void aGasWhoseDensityHalvesAndOneWithoutAReferenceTemperature() {
    String text =
"""
mesh: {box: {from: [0, 0], to: [0.1, 0.004], cells: [10, 4], element: quad9}}
materials: {air: {density: 1.18, viscosity: 2.0e-5, conductivity: 0.03, specific_heat: 1005}}
subsystems:
  flow: {boundaries: [{where: xmin, velocity: [0.5, 0]}, {where: xmax, outflow: 0}]}
  heat: {boundaries: [{where: [xmin, xmax], inflow_temperature: 300}, {where: ymax, heat_flux: 3000}]}
""";
    assertThat(Outcome.run(scratch, text).warnings()).isEmpty();
    Outcome.run(scratch, text, "materials.air.density=353/T").assertWarned("mass", "density");
    String[] buoyant = {"subsystems.flow.gravity=[0, -9.81]", "materials.air.expansion=1/300"};
    Outcome.run(scratch, text, buoyant).assertWarned("materials.air", "reference_temperature");
    assertThat(
            Outcome.run(
                    scratch,
                    text,
                    buoyant[0],
                    buoyant[1],
                    "materials.air.reference_temperature=300")
                .warnings())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"2000, 0", "20000, 1"})
  void aLaminarPipeFarBeyondTransition(double reynolds, int warnings) {
    String text =
        """
        geometry: axisymmetric
        parameters: {Re: 1, U: Re*1.0e-6/0.02}
        mesh: {box: {from: [0, 0], to: [0.01, 0.2], cells: [4, 10], element: quad9}}
        materials: {water: {density: 1000, viscosity: 1.0e-3}}
        subsystems: {flow: {boundaries: [{where: ymin, velocity: [0, 2*U*(1 - (x/0.01)^2)]}, {where: ymax, outflow: 0}]}}
        """;
    assertThat(Outcome.run(scratch, text, "parameters.Re=" + reynolds).warnings())
        .hasSize(warnings)
        .allMatch(warning -> warning.contains("laminar") && warning.contains("20000"));
  }
}
