package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What enters must leave, on a mesh far too coarse for the flow. Monitors integrate the outflow
 * themselves.
 */
class ConservationTest {
  /** Water over a heated rib. 500 W for each metre enter, and the inlet is at T0. */
  static final String RIB =
      """
      parameters: {U: 0.03, H: 0.006, T0: 293.15, h: 4182*(T - T0)}
      mesh:
        box: {from: [0, -0.002], to: [0.04, 0.006], cells: [20, 4], element: tri6}
        regions: {water: y > 0, metal: y < 0 or (0.014 < x < 0.018 and y < 0.002)}
        remove: y < 0 and (x < 0.01 or x > 0.02)
        boundaries: {inlet: x < 1e-9, outlet: x > 0.04 - 1e-9, heated: y < -0.002 + 1e-9}
      materials:
        water: {density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182}
        metal: {density: 7900, conductivity: 16, specific_heat: 500}
      subsystems:
        flow: {boundaries: [{where: inlet, velocity: [U, 0]}, {where: outlet, outflow: 0}]}
        heat: {boundaries: [{where: inlet, inflow_temperature: T0}, {where: heated, heat_flux: 500/0.01}]}
      output: {fields: false}
      monitors:
        carried: {integral: 998*u*h, over: outlet, in: heat}
        least: {min: T - T0}
        peak: {max: T - T0}
      """;

  @TempDir Path scratch;

  private Outcome run(String settings) {
    return Outcome.run(
        scratch, RIB, settings.isEmpty() ? new String[0] : settings.split(" & ", -1));
  }

  private static void assertCloses(Outcome outcome, String balance, double turnover) {
    assertThat(outcome.warnings())
        .noneMatch(warning -> warning.contains("balance") || warning.contains("range"));
    JsonNode remainder = outcome.summary().at(balance + "/remainder");
    assertThat(remainder.isNumber()).as(balance).isTrue();
    assertThat(remainder.doubleValue()).isCloseTo(0, within(1e-5 * turnover));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "mesh.box.element=quad9",
        "mesh.box.element=quad8",
        "solve.scheme=iterated",
        "subsystems.flow.pressure=discontinuous",
        "subsystems.flow.stabilised=false & parameters.U=0.01",
        "materials.water.viscosity=1e-3*exp((T0 - T)/45)",
        "materials.water.viscosity=1e-3*exp((T0 - T)/45) & solve.scheme=iterated",
        "materials.water.expansion=2.1e-4 & materials.water.reference_temperature=T0 &"
            + " subsystems.flow.gravity=[0, -9.81]",
        "materials.water.specific_heat=4182 + 20*(T - T0) & parameters.h=4182*(T - T0) + 10*(T -"
            + " T0)^2",
        "materials.water.porous={permeability: 1e-8, porosity: 0.4}",
        "materials.water.porous={permeability: 1e-7, porosity: 0.4, effective_viscosity: 1e-3}",
      })
  void theOutletCarriesOffWhatIsPutIn(String settings) {
    Outcome outcome = run(settings);
    assertThat(outcome.get("carried")).isCloseTo(500, withinPercentage(0.1));
    assertThat(outcome.get("least")).isGreaterThan(-0.02 * outcome.get("peak"));
    assertCloses(outcome, "/energy_balance/heat", 500);
    assertCloses(outcome, "/mass_balance/flow", 998 * 0.01 * 0.006);
  }

  @Test
  void theZeroOfTemperatureMakesNoDifference() {
    assertThat(run("parameters.T0=20").get("peak"))
        .isCloseTo(run("").get("peak"), withinPercentage(1e-3));
  }

  @Test
  void aUniformFieldStaysUniform() {
    Outcome outcome =
        run(
            "subsystems.heat.boundaries.1.heat_flux=0 & subsystems.heat.initial=T0 &"
                + " solve.time={end: 1, step: 0.25}");
    assertThat(outcome.get("peak") - outcome.get("least")).isLessThan(1e-8);
    assertThat(outcome.warnings()).isEmpty();
  }

  @Test
  void aroundAnAxis() {
    String text =
        """
        geometry: axisymmetric
        mesh:
          box: {from: [0, 0], to: [0.004, 0.03], cells: [4, 15], element: tri6}
          remove: x > 0.002 and 0.01 < y < 0.014
          boundaries: {wall: x > 0.004 - 1e-9 and 0.014 < y < 0.024}
        materials: {water: {density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182}}
        subsystems:
          flow: {boundaries: [{where: ymin, velocity: [0, 0.005]}, {where: ymax, outflow: 0}]}
          heat: {boundaries: [{where: ymin, inflow_temperature: 300}, {where: wall, heat_flux: 2/(2*pi*0.004*0.01)}]}
          transport: {species: {c: {diffusivity: 1.0e-9, boundaries: [{where: ymin, inflow_value: 1}, {where: wall, flux: 1e-9/(2*pi*0.004*0.01)}]}}}
        monitors:
          carried: {integral: 998*4182*v*(T - 300), over: ymax}
          dissolved: {integral: v*(c - 1), over: ymax}
        """;
    Outcome outcome = Outcome.run(scratch, text);
    assertThat(outcome.get("carried")).isCloseTo(2, withinPercentage(0.1));
    assertThat(outcome.get("dissolved")).isCloseTo(1e-9, withinPercentage(0.1));
    assertCloses(outcome, "/species_balance/transport/c", 1e-9);
  }

  @Test
  void inThreeDimensions() {
    Outcome outcome =
        run(
            "mesh.box={from: [0, -0.002, 0], to: [0.04, 0.006, 0.004], cells: [8, 4, 2], element:"
                + " tet10} & mesh.regions.metal=y < 0 or (0.01 < x < 0.015 and y < 0.002) &"
                + " subsystems.flow.boundaries.0.velocity=[U, 0, 0]");
    assertThat(outcome.get("carried")).isCloseTo(500 * 0.004, withinPercentage(0.1));
    assertThat(outcome.get("least")).isGreaterThan(-0.02 * outcome.get("peak"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated", "staggered"})
  void inTimeWhatHasNotLeftIsStored(String scheme) {
    Outcome outcome =
        run(
            "solve={scheme: "
                + scheme
                + ", time: {end: 3, step: 0.25, method: euler}} & subsystems.heat.initial=T0 &"
                + " monitors.water={integral: 998*h, over: water, in: heat} &"
                + " monitors.metal={integral: 7900*500*(T - T0), over: metal}");
    double left = 0.25 * Arrays.stream(outcome.history("carried")).sum();
    assertThat(left).isGreaterThan(50);
    assertThat(left + outcome.get("water") + outcome.get("metal"))
        .isCloseTo(1500, withinPercentage(0.01));
    assertCloses(outcome, "/energy_balance/heat", 1500);
  }

  @Test
  void withMelting() {
    Outcome outcome =
        run(
            "materials.water.latent_heat=2e4 & materials.water.solidus=293.5 &"
                + " materials.water.liquidus=295 & parameters.h=4182*(T - T0) +"
                + " 2e4*liquid_fraction");
    assertThat(outcome.get("carried")).isCloseTo(500, withinPercentage(0.1));
    assertCloses(outcome, "/energy_balance/heat", 500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[13, 5], element: quad9", "[31, 7], element: tri6", "[30, 4], element: quad4"})
  void whereFlowHasAMeshOfItsOwn(String heatMesh) {
    String text =
        """
        materials: {water: {density: 998, viscosity: 1.0e-3, conductivity: 0.6, specific_heat: 4182}}
        subsystems:
          flow:
            mesh: {box: {from: [0, 0], to: [1, 1], cells: [20, 6], element: tri6}, map: [0.04*x, 0.006*y*(1 - 0.4*sin(pi*x)^2)]}
            boundaries: [{where: xmin, velocity: [0.02, 0]}, {where: xmax, outflow: 0}]
          heat:
            mesh: {box: {from: [0, 0], to: [1, 1], cells: MESH}, map: [0.04*x, 0.006*y*(1 - 0.4*sin(pi*x)^2)]}
            boundaries: [{where: xmin, inflow_temperature: 300}, {where: ymin, heat_flux: 500/0.04}]
        monitors:
          carried: {integral: 998*4182*u*(T - 300), over: xmax, in: heat}
          flow: {integral: u, over: xmax, in: heat}
        """;
    Outcome outcome = Outcome.run(scratch, text.replace("MESH", heatMesh));
    assertThat(outcome.get("carried")).isCloseTo(500, withinPercentage(0.1));
    assertThat(outcome.get("flow")).isCloseTo(0.02 * 0.006, withinPercentage(0.1));
    assertCloses(outcome, "/energy_balance/heat", 500);
  }

  @Test
  void nothingLeaksThroughACurvedWallThatSlips() {
    String text =
        """
        mesh: {box: {from: [1, 0], to: [2, 1.5], cells: [3, 4], element: tri6}, map: [x*cos(y), x*sin(y)]}
        materials: {m: {density: 1, viscosity: 0.1, conductivity: 0.01, specific_heat: 1}}
        subsystems:
          flow: {boundaries: [{where: [xmin, xmax], slip: true}, {where: ymin, inflow: 1}, {where: ymax, outflow: 0}]}
          heat: {boundaries: [{where: ymin, inflow_temperature: 300}, {where: xmax, heat_flux: 1}]}
        monitors: {given: {heat_flow: xmax}, carried: {integral: (v*cos(1.5) - u*sin(1.5))*(T - 300), over: ymax}}
        """;
    Outcome outcome = Outcome.run(scratch, text);
    assertThat(outcome.get("carried")).isCloseTo(outcome.get("given"), withinPercentage(1e-3));
  }

  @Test
  void aBalanceThatIsBrokenOnPurposeSaysSo() {
    // The fluid doubles its capacity half way along, so twice what was put in leaves.
    String text =
        """
        mesh: {box: {from: [0, 0], to: [4, 1], cells: [40, 1], element: quad9}}
        materials: {m: {density: 1, specific_heat: "if(x < 2, 1, 2)", conductivity: 0.01, heat_source: "if(x < 1, 1, 0)"}}
        subsystems: {heat: {velocity: [1, 0], boundaries: [{where: xmin, inflow_temperature: 300}]}}
        """;
    Outcome outcome = Outcome.run(scratch, text);
    outcome.assertWarned("balance of energy", "gained");
    assertThat(outcome.summary().at("/energy_balance/heat/remainder").doubleValue())
        .isCloseTo(-1, within(0.02));
  }

  @ParameterizedTest
  @ValueSource(strings = {"quad4", "tri3", "quad9", "tri6"})
  void aSlantedLayerStaysWithinTwoPercentOfItsRange(String element) {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [12, 12]}}
        materials: {m: {}}
        subsystems:
          transport:
            velocity: [cos(1), sin(1)]
            species: {c: {diffusivity: 1.0e-7, boundaries: [{where: all, value: 0}, {where: xmin, value: "if(y > 0.3 and y < 0.99, 1, 0)"}]}}
        monitors: {least: {min: c}, most: {max: c}, inside: {probe: c, at: [0.1, 0.8]}}
        """;
    for (String time : List.of("null", "{end: 0.3, step: 0.01}")) {
      Outcome outcome =
          Outcome.run(scratch, text, "mesh.box.element=" + element, "solve.time=" + time);
      assertThat(Arrays.stream(outcome.history("least")).min().orElseThrow()).isGreaterThan(-0.02);
      assertThat(Arrays.stream(outcome.history("most")).max().orElseThrow()).isLessThan(1.02);
      assertThat(outcome.get("inside")).isGreaterThan(0.75);
    }
  }

  @Test
  void aSinkMayTakeTheFieldBelowItsData() {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [20, 1], element: quad9}}
        materials: {m: {density: 1, specific_heat: 1, conductivity: 1.0e-4, heat_source: "if(x < 0.2, -0.05, 10)"}}
        subsystems: {heat: {velocity: [1, 0], boundaries: [{where: xmin, temperature: 1}]}}
        monitors: {cooled: {probe: T, at: [0.1, 0]}}
        """;
    assertThat(Outcome.run(scratch, text).get("cooled")).isCloseTo(0.995, within(3e-4));
  }

  @ParameterizedTest
  @CsvSource({"tri6", "quad9"})
  void aSmoothFieldInASolvedFlowKeepsThirdOrder(String element) {
    String text =
        """
        parameters: {L: 20 - sqrt(400 + 4*pi^2), U: 1 - exp(L*x)*cos(2*pi*y), W: L/(2*pi)*exp(L*x)*sin(2*pi*y), exact: cos(x)*exp(y)}
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [8, 8]}, map: [x + 0.05*sin(pi*x)*sin(2*pi*y), y]}
        materials: {m: {density: 1, viscosity: 1/40, conductivity: 0.1, specific_heat: 1 + T, heat_source: (1 + exact)*(W*cos(x) - U*sin(x))*exp(y)}}
        subsystems:
          flow: {boundaries: [{where: all, velocity: [U, W]}]}
          heat: {boundaries: [{where: all, temperature: exact}]}
        monitors: {error: {integral: (T - exact)^2}}
        """;
    double coarse = Outcome.run(scratch, text, "mesh.box.element=" + element).get("error");
    double fine =
        Outcome.run(scratch, text, "mesh.box.element=" + element, "mesh.box.cells=[16, 16]")
            .get("error");
    assertThat(Math.log(coarse / fine) / Math.log(4)).isGreaterThan(2.85);
  }
}
