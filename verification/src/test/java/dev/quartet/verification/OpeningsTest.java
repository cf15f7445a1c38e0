package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inlets deliver what they state, and outlets stay stable. */
class OpeningsTest {
  private static final String CHANNEL =
      """
      parameters: {a: 0}
      mesh: {box: {from: [0, 0], to: [3, 1], cells: [6, 3], element: quad9}, map: [x*cos(a) - y*sin(a), x*sin(a) + y*cos(a)]}
      materials: {m: {density: 1, viscosity: 0.1}}
      subsystems: {flow: {boundaries: [{where: xmin, velocity: [cos(a), sin(a)]}, {where: xmax, outflow: 0}]}}
      monitors: {delivered: {integral: u*cos(a) + v*sin(a), over: xmax}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0|{where: xmin, velocity: [1, 0]}|1",
        "0.5|{where: xmin, velocity: [cos(a), sin(a)]}|1",
        "0|{where: xmin, velocity: [1, 0.4]}|1",
        "0|{where: xmin, velocity: [1, null]}|1",
        "0|{where: xmin, inflow: 1}|1",
        "0.5|{where: xmin, inflow: 1}|1",
        "0|{where: xmin, velocity: [1 + y, 0]}|1.5"
      })
  void anInletBetweenWallsDeliversSpeedTimesArea(double angle, String inlet, double flow) {
    Outcome outcome =
        Outcome.run(
            scratch, CHANNEL, "parameters.a=" + angle, "subsystems.flow.boundaries.0=" + inlet);
    assertThat(outcome.get("delivered")).isCloseTo(flow, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{where: jet, velocity: [3, 0]}, {where: xmax, outflow: 0}]",
        "[{where: all, velocity: [0, 0]}, {where: jet, velocity: [3, 0]}, {where: xmax, velocity:"
            + " [1, 0]}]",
        "[{where: [jet, ymax], velocity: [3, 0]}, {where: xmax, outflow: 0}]",
        "[{where: jet, velocity: [3, 0]}, {where: xmax, velocity: [1, 0]}]"
      })
  void soDoesOneInAWallInWhicheverOrderTheyAreListed(String boundaries) {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "mesh.boundaries={jet: x < 1e-9 and 0.33 < y < 0.67}",
            "subsystems.flow.boundaries=" + boundaries,
            "monitors={middle: {integral: u/3}}");
    assertThat(outcome.get("middle")).isCloseTo(1, within(1e-7));
  }

  @Test
  void soDoesOneAroundAnAxisThatChangesInTime() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "geometry=axisymmetric",
            "subsystems.flow.boundaries=[{where: ymin, velocity: [0, t]}, {where: ymax, outflow:"
                + " 0}]",
            "solve.time={end: 1, step: 0.5}",
            "monitors={mean: {mean: v, over: ymax}}");
    assertThat(outcome.history("mean")).containsExactly(new double[] {0.5, 1}, within(1e-7));
  }

  @Test
  void aFlowThatPressureDrivesToAndFroIsNotDisturbed() {
    // Womersley's flow reverses in part of each end. It stays the same all along the channel.
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "mesh.box.cells=[3, 8]",
            "materials.m.viscosity=0.01",
            "subsystems.flow.stabilised=false",
            "subsystems.flow.boundaries=[{where: xmin, outflow: 10*cos(2*t)}, {where: xmax,"
                + " outflow: 0}]",
            "solve.time={end: 3, step: 0.1}",
            "monitors={across: {max: abs(v)}}");
    assertThat(Arrays.stream(outcome.history("across")).max().orElseThrow()).isLessThan(1e-7);
  }

  @Test
  void anInflowValueIsDanckwertsCondition() {
    // A first-order reaction in a tube, at a Péclet number of 4 and a Damköhler number of 2.
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [20, 1], element: quad9}}
        materials: {m: {}}
        subsystems: {transport: {velocity: [1, 0], species: {c: {diffusivity: 0.25, source: -2*c, boundaries: {where: all, inflow_value: 1}}}}}
        monitors: {left: {probe: c, at: [1, 0]}}
        """;
    double a = Math.sqrt(3);
    double exact =
        4
            * a
            * Math.exp(2)
            / ((1 + a) * (1 + a) * Math.exp(2 * a) - (1 - a) * (1 - a) * Math.exp(-2 * a));
    assertThat(Outcome.run(scratch, text).get("left")).isCloseTo(exact, within(1e-5));
  }

  @Test
  void shortStepsAreStableAtAnInletWithoutADirichletCondition() {
    String text =
"""
mesh: {box: {from: [0, 0], to: [1, 0.4], cells: [5, 2], element: tri6}}
materials: {m: {}}
subsystems: {transport: {velocity: [1, 0], species: {c: {diffusivity: 1.0e-7, boundaries: {where: xmin, inflow_value: 1}}}}}
solve: {time: {end: 0.1, step: 0.001}}
monitors: {least: {min: c}, most: {max: c}, amount: {integral: c}}
output: {fields: false}
""";
    Outcome outcome = Outcome.run(scratch, text);
    assertThat(outcome.get("amount")).isCloseTo(0.04, within(1e-6));
    assertThat(outcome.get("rejected_steps")).isZero();
    assertThat(Arrays.stream(outcome.history("least")).min().orElseThrow()).isGreaterThan(-0.03);
    assertThat(Arrays.stream(outcome.history("most")).max().orElseThrow()).isLessThan(1.02);
  }

  @Test
  void anInflowTemperatureDrainsNothingFromASolidBesideIt() {
    Outcome outcome =
        Outcome.run(
            scratch,
            ConservationTest.RIB,
            "mesh.remove=null",
            "mesh.boundaries.outlet=x > 0.04 - 1e-9 and y > 0",
            "monitors.drained={heat_flow: inlet}",
            "subsystems.heat.boundaries.1.heat_flux=500/0.04");
    assertThat(outcome.get("drained")).isZero();
    assertThat(outcome.get("carried")).isCloseTo(500, withinPercentage(0.01));
  }

  @Test
  void aChimneyNeedsNoOtherLevelOfTemperature() {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [0.01, 0.1], cells: [6, 20], element: quad9}}
        materials: {air: {density: 1.18, viscosity: 1.85e-5, conductivity: 0.026, specific_heat: 1006, expansion: 1/300, reference_temperature: 300}}
        subsystems:
          flow: {gravity: [0, -9.81], boundaries: [{where: [ymin, ymax], outflow: 0}]}
          heat: {boundaries: [{where: ymin, inflow_temperature: 300}, {where: [xmin, xmax], heat_flux: 50}]}
        monitors: {carried: {integral: 1.18*1006*v*(T - 300), over: ymax}}
        """;
    assertThat(Outcome.run(scratch, text).get("carried")).isCloseTo(10, withinPercentage(0.01));
  }

  @Test
  void anInflowTemperatureWithoutAVelocityIsRefused() {
    Outcome.run(
            scratch,
            HeatTest.SLAB,
            "subsystems.heat.boundaries={where: xmin, inflow_temperature: 1}")
        .assertFailed(2, "inflow_temperature", "no velocity");
  }
}
