package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the keys of a case mean, each against an exact answer or a conservation law. */
class CaseFeaturesTest {
  private static final String PLATE =
      """
      mesh: {box: {from: [0, 0], to: [2, 1], cells: [8, 3], element: quad4}}
      materials: {m: {conductivity: 3, density: 2, specific_heat: 5}}
      subsystems: {heat: {boundaries: [{where: all, temperature: x + 2*y}]}}
      """;

  @TempDir Path scratch;

  @Test
  void heatFlowsAreExactAtCornersBetweenHeldSides() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "monitors={left: {heat_flow: xmin}, top: {heat_flow: ymax}, net: {heat_flow: all}}");
    assertThat(outcome.get("left")).isCloseTo(-3, within(1e-10));
    assertThat(outcome.get("top")).isCloseTo(12, within(1e-10));
    assertThat(outcome.get("net")).isCloseTo(0, within(1e-10));
  }

  @Test
  void heatFlowsAddUpToWhatIsStored() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "materials.m.specific_heat=1 + T",
            "materials.m.heat_source=7",
            "solve.time={end: 0.5, step: 0.5, method: euler}",
            "subsystems.heat.boundaries=[{where: [xmin, ymin], temperature: 1 + x}, {where: all,"
                + " heat_flux: y}, {where: ymax, convection: {coefficient: 2, ambient: 5}}]",
            "monitors={a: {heat_flow: xmin}, b: {heat_flow: ymin}, c: {heat_flow: [xmax, ymax]},"
                + " stored: {integral: 2*(T + T^2/2)}}");
    assertThat(0.5 * (outcome.get("a") + outcome.get("b") + outcome.get("c") + 14))
        .isCloseTo(outcome.get("stored"), withinPercentage(1e-6));
  }

  @Test
  void regionsLayersAndSurfacesBetweenThem() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "mesh.regions={a: x < 9, b: x > 1}",
            "mesh.remove=x > 1.5",
            "mesh.boundaries={joint: abs(x - 1) < 1e-9, end: x > 1.49}",
            "materials.m.conductivity={by_region: {a: 1, b: 0.25}}",
            "subsystems.heat.boundaries=[{where: xmin, temperature: 3}, {where: end, temperature:"
                + " 0}]",
            "monitors={onward: {heat_flow: joint}, back: {heat_flow: joint, into: a}, joint: {mean:"
                + " T, over: joint}, area: {integral: 1, over: b}}");
    assertThat(outcome.get("onward")).isCloseTo(1, within(1e-10));
    assertThat(outcome.get("back")).isCloseTo(-1, within(1e-10));
    assertThat(outcome.get("joint")).isCloseTo(2, within(1e-10));
    assertThat(outcome.get("area")).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void mapsBendScaleAndMirror() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "mesh={box: {from: [1000, 0], to: [2000, 1000], cells: [8, 16]}, order: 2, scale:"
                + " 0.001, map: [x*sin(pi*y), x*cos(pi*y)]}",
            "subsystems.heat.boundaries=[{where: xmin, temperature: 1}, {where: xmax, temperature:"
                + " 0}]",
            "monitors={flow: {heat_flow: xmin}, rim: {probe: T, at: [sqrt(2), sqrt(2) + 1e-7]}}");
    assertThat(outcome.get("flow")).isCloseTo(3 * Math.PI / Math.log(2), withinPercentage(1e-3));
    assertThat(outcome.get("rim")).isCloseTo(0, within(1e-6));
  }

  @Test
  void heatCrossesASolidWallIntoAFlowThatDoesNotEnterIt() {
    // Couette flow carries nothing across, so the two layers conduct in series.
    Outcome outcome =
        Outcome.run(
            scratch,
            """
            mesh: {box: {from: [0, 0], to: [1, 2], cells: [2, 4]}, regions: {wall: y < 1, oil: y > 1}}
            materials: {wall: {conductivity: 3}, oil: {conductivity: 1, viscosity: 1, density: 1, specific_heat: 1}}
            subsystems:
              heat: {boundaries: [{where: ymin, temperature: 4}, {where: ymax, temperature: 0}]}
              flow: {boundaries: [{where: [xmin, xmax], velocity: [null, 0]}, {where: ymax, velocity: [2, 0]}]}
            monitors: {flow: {heat_flow: ymin}, carried: {integral: u*T}, shear: {mean: shear_rate}, drag: {force: ymax, component: x}, spin: {max: vorticity}, volume: {integral: 1}}
            """);
    assertThat(
            Stream.of("flow", "carried", "shear", "drag", "spin", "volume")
                .mapToDouble(outcome::get)
                .toArray())
        .containsExactly(new double[] {3, 1, 2, -2, -2, 2}, within(1e-8));
  }

  @Test
  void eachClosedBodyOfFluidHasItsOwnPressureLevel() {
    Outcome outcome =
        Outcome.run(
            scratch,
            """
            mesh: {box: {from: [0, 0], to: [3, 1], cells: [6, 2]}, regions: {a: x < 1, b: x > 2}, remove: 1 < x < 2}
            materials: {m: {density: 1, viscosity: 1}}
            subsystems: {flow: {body_force: [2, 0]}}
            monitors: {a: {max: p, over: a}, b: {min: p, over: b}}
            """);
    assertThat(outcome.get("a")).isCloseTo(1, within(1e-9));
    assertThat(outcome.get("b")).isCloseTo(-1, within(1e-9));
  }

  @Test
  void tablesInterpolateAndSayWhatHappensOutside() {
    String[] settings = {
      "subsystems.heat={}",
      "solve.time={end: 2, step: 0.25}",
      "monitors.T={mean: T}",
      "materials.m.heat_source={of: t, table: [[0, 10], [1, 30]]}",
      "materials.m.heat_source.outside=error"
    };
    Outcome.run(scratch, PLATE, settings).assertFailed(2, "heat_source", "table", "outside");
    settings[4] = "materials.m.heat_source.outside=hold";
    assertThat(Outcome.run(scratch, PLATE, settings).get("T")).isCloseTo(5, within(1e-9));
    settings[4] = "materials.m.heat_source.outside=extrapolate";
    assertThat(Outcome.run(scratch, PLATE, settings).get("T")).isCloseTo(6, within(1e-9));
  }

  @Test
  void aTableNeedCoverOnlyTheSolutionAndNotTheWayThere() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "materials.m.conductivity={of: T, table: [[300, 1], [400, 2]]}",
            "monitors.q={heat_flow: xmax}",
            "subsystems.heat={initial: 0, boundaries: [{where: xmin, temperature: 300}, {where:"
                + " xmax, temperature: 400}]}");
    assertThat(outcome.get("q")).isCloseTo(75, within(1e-6));
  }

  @Test
  void stagesStartFromOneAnotherAndKeepAContinuedParameter() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "parameters={q: 1, source: 10*q}",
            "materials.m.heat_source=if(t > 0, 0, source) - 10*T",
            "subsystems.heat={}",
            "monitors={T: {mean: T}, q: {max: q}}",
            "solve=[{continuation: {parameter: q, values: [2, 4*q]}}, {time: {end: 1, step: 0.01}},"
                + " {time: {end: 2, step: 0.02, method: bdf2}}]");
    assertThat(outcome.history("T")[0]).isCloseTo(4, within(1e-9));
    assertThat(outcome.get("T")).isCloseTo(4 * Math.exp(-2), withinPercentage(0.05));
    assertThat(outcome.get("q")).isEqualTo(4);
    assertThat(outcome.get("steps")).isEqualTo(151);
  }

  @Test
  void aWireCanBeCut() {
    String[] settings = {
      "materials.m.viscosity=1",
      "subsystems.flow.boundaries=[{where: all, velocity: [1, 0]}]",
      "monitors.off={max: abs(T - x - 2*y)}",
      "subsystems.heat.inputs.velocity=flow"
    };
    assertThat(Outcome.run(scratch, PLATE, settings).get("off")).isGreaterThan(0.1);
    settings[3] = "subsystems.heat.inputs.velocity=none";
    assertThat(Outcome.run(scratch, PLATE, settings).get("off")).isLessThan(1e-10);
  }

  @Test
  void creepingFlowIsSolvedAtTheStartingTime() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PLATE,
            "materials.m={viscosity: 1, conductivity: 1, density: 1, specific_heat: 1}",
            "solve={scheme: staggered, time: {end: 0.1, step: 0.1}}",
            "subsystems={heat: {initial: x, boundaries: [{where: all, temperature: x - t}]}, flow:"
                + " {inertia: false, boundaries: [{where: all, velocity: [1 + 0*T, 0]}],"
                + " body_force: [0*T, 1e-9*T]}}",
            "monitors.off={max: abs(T - x + t)}");
    assertThat(outcome.get("off")).isLessThan(1e-8);
  }

  @Test
  void theMergeKeySharesValuesAndOwnKeysWin() {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [3, 1], cells: [3, 1]}, regions: {a: x < 1, b: 1 < x < 2, c: x > 2}}
        materials:
          a: &first {conductivity: 1, density: 2}
          b: &second {conductivity: 2, <<: *first}
          c: {<<: [*second, *first]}
        subsystems: {heat: {boundaries: [{where: xmin, temperature: 1}, {where: xmax, temperature: 0}]}}
        monitors: {through: {heat_flow: xmin}}
        """;
    assertThat(Outcome.run(scratch, text).get("through"))
        .isCloseTo(1 / (1 + 0.5 + 0.5), within(1e-9));
    String table =
        "materials.c.conductivity={of: x, table: [[9, 0, 1], [7, 3, 1]], columns: [2, 3]}";
    assertThat(Outcome.run(scratch, text, table).get("through")).isCloseTo(1 / 2.5, within(1e-9));
    Outcome.run(scratch, text.replace("[*second, *first]", "first"))
        .assertFailed(2, "case.yaml:5", "<<: *name");
  }
}
