package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The three kinds of pressure, and its level. */
class PressureTest {
  /** The elements stay as far from parallelograms however fine they are. */
  private static final String KOVASZNAY =
      """
      parameters: {n: 8, L: 5 - sqrt(25 + 4*pi^2), U: 1 - exp(L*x)*cos(2*pi*y), W: L/(2*pi)*exp(L*x)*sin(2*pi*y), P: -exp(2*L*x)/2, skew: 0.2}
      mesh:
        box: {from: [0, 0], to: [1, 1], cells: [n, n], element: quad9}
        map: [x + skew/n*cos(n*pi*x)*cos(n*pi*y), y]
      materials: {m: {density: 1, viscosity: 0.1}}
      subsystems: {flow: {boundaries: [{where: all, velocity: [U, W]}]}}
      output: {fields: false}
      monitors: {velocity: {integral: (u - U)^2 + (v - W)^2}, square: {mean: (p - P)^2}, offset: {mean: p - P}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "quad9, discontinuous, 0.2",
    "quad9, penalty, 0.2",
    "quad8, discontinuous, 0",
    "quad8, penalty, 0",
    "tri6, discontinuous, 0",
    "tri6, penalty, 0"
  })
  void aPressureThatJumpsKeepsTheOrder(String element, String pressure, double skew) {
    double[][] errors =
        IntStream.of(10, 20)
            .mapToObj(
                n ->
                    Outcome.run(
                        scratch,
                        KOVASZNAY,
                        "parameters.n=" + n,
                        "parameters.skew=" + skew,
                        "mesh.box.element=" + element,
                        "subsystems.flow.pressure=" + pressure))
            .map(
                outcome ->
                    new double[] {
                      outcome.get("velocity"),
                      outcome.get("square") - Math.pow(outcome.get("offset"), 2)
                    })
            .toArray(double[][]::new);
    assertThat(Math.log(errors[0][0] / errors[1][0]) / Math.log(4)).isGreaterThan(2.8);
    assertThat(Math.log(errors[0][1] / errors[1][1]) / Math.log(4)).isGreaterThan(1.7);
  }

  @ParameterizedTest
  @CsvSource({
    "tet10, continuous",
    "tet10, discontinuous",
    "hex27, continuous",
    "hex27, penalty",
    "hex20, discontinuous",
    "wedge15, discontinuous",
    "wedge18, discontinuous"
  })
  void aQuadraticFlowInThreeDimensionsIsExact(String element, String pressure) {
    String text =
        """
        parameters: {U: y^2 + z^2, W: z^2 + 2*x^2, S: x*y}
        mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [2, 2, 2], element: hex27}, map: [x + 0.2*y, y + 0.1*z, z]}
        materials: {m: {viscosity: 0.5}}
        subsystems: {flow: {inertia: false, pressure_reference: {at: [0.6, 0.3, 0.2], value: 7}, boundaries: [{where: all, velocity: [U, W, S]}]}}
        monitors: {error: {max: abs(u - U) + abs(v - W) + abs(w - S) + abs(p - 7 - 2*(x - 0.6) - 3*(y - 0.3))}}
        """;
    assertThat(
            Outcome.run(
                    scratch,
                    text,
                    "mesh.box.element=" + element,
                    "subsystems.flow.pressure=" + pressure)
                .get("error"))
        .isLessThan(1e-6);
  }

  /** A hexahedron, two wedges beside it, and tetrahedra on a pyramid above it. */
  private Outcome onMixedMesh(String nodes, String pressure, String boundaries) {
    String text =
        """
        mesh: {boundaries: {left: x < 0.01, right: x > 1.99 or (x > 0.99 and z > 1.01), front: y < 0.01, back: y > 0.99, top: z > 1.99 or (z > 0.99 and x > 1.01)}}
        materials: {m: {viscosity: 0.5}}
        subsystems: {flow: {inertia: false}}
        monitors: {error: {max: abs(u - y^2) + abs(v) + abs(w)}, low: {min: p - x}, high: {max: p - x}}
        """;
    return Outcome.run(
        scratch,
        text,
        "mesh.file=" + Outcome.ROOT.resolve("formats/src/test/fixtures/mixed-" + nodes + ".msh"),
        "subsystems.flow.pressure=" + pressure,
        "subsystems.flow.boundaries=" + boundaries);
  }

  private static void assertExact(Outcome outcome) {
    assertThat(outcome.get("error")).isLessThan(1e-6);
    assertThat(outcome.get("high")).isCloseTo(outcome.get("low"), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "complete, continuous",
    "complete, discontinuous",
    "serendipity, discontinuous",
    "serendipity, penalty"
  })
  void aQuadraticFlowIsExactWhereShapesMix(String nodes, String pressure) {
    assertExact(onMixedMesh(nodes, pressure, "{where: all, velocity: [y^2, 0, 0]}"));
  }

  /**
   * All nodes of the hex20 are on the boundary. If that is prescribed, no equation holds the
   * pressure at the corners that it shares with no other element.
   */
  @Test
  void aContinuousPressureNeedsAFreeVelocityBesideEachCorner() {
    onMixedMesh("serendipity", "continuous", "{where: all, velocity: [y^2, 0, 0]}")
        .assertFailed(3, "do not determine pressure");
    assertExact(
        onMixedMesh(
            "serendipity",
            "continuous",
            """
            [{where: left, velocity: [y^2, 0, 0]}, {where: right, traction: [-x, y, 0]}, {where: front, traction: [-y, x, 0]}, \
            {where: back, traction: [y, -x, 0]}, {where: floor, traction: [0, 0, x]}, {where: top, traction: [0, 0, -x]}]\
            """));
  }

  @ParameterizedTest
  @ValueSource(strings = {"quad9", "quad8", "tri6"})
  void withJumpsEachElementConservesMass(String element) {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [4, 4], element: quad9}, regions: {left: x < 0.25}, boundaries: {cut: abs(x - 0.25) < 0.01}}
        materials: {m: {density: 100, viscosity: 1}}
        subsystems: {flow: {boundaries: [{where: ymax, velocity: [1, 0]}]}}
        monitors: {leak: {integral: u, over: cut}}
        """;
    assertThat(Math.abs(Outcome.run(scratch, text, "mesh.box.element=" + element).get("leak")))
        .isGreaterThan(1e-4);
    assertThat(
            Outcome.run(
                    scratch,
                    text,
                    "mesh.box.element=" + element,
                    "subsystems.flow.pressure=discontinuous")
                .get("leak"))
        .isCloseTo(0, within(1e-12));
  }

  @Test
  void aPenaltyLetsTheFluidYieldByItsLawAndIgnoresTheLevelOfPressure() {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 4], element: quad9}}
        materials: {m: {viscosity: 2}}
        subsystems:
          flow: {inertia: false, pressure: penalty, penalty: 0.01, body_force: [0, -1], boundaries: [{where: [xmin, xmax], slip: true}, {where: ymax, pressure: 1e5}]}
        monitors: {sag: {probe: v, at: [0.5, 0.5]}}
        """;
    assertThat(Outcome.run(scratch, text).get("sag"))
        .isCloseTo(-0.01 / 1.04 * 0.375, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.to=[1, 1e-4]",
        "materials.plug.porous={permeability: 1e-12, porosity: 0.3}"
      })
  void theUsualPenaltyLosesNothingWhereThePressureIsHigh(String setting) {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [10, 2], element: quad9}, regions: {water: x < 0.5, plug: x > 0.5}}
        materials: {water: {density: 1000, viscosity: 1e-3}, plug: {density: 1000, viscosity: 1e-3}}
        subsystems: {flow: {pressure: penalty, boundaries: [{where: xmin, velocity: [1e-4, 0]}, {where: xmax, outflow: 1e5}]}}
        monitors: {in: {mean: u, over: xmin}, out: {mean: u, over: xmax}}
        """;
    Outcome outcome = Outcome.run(scratch, text, setting);
    assertThat(outcome.get("out")).isCloseTo(outcome.get("in"), withinPercentage(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "subsystems.flow.penalty=1e-6|is for pressure: penalty",
        "subsystems.flow={pressure_reference: {at: [0.5, 0.5]}, boundaries: {where: xmax, outflow:"
            + " 0}}|a boundary that is open",
        "subsystems.flow.pressure_reference=[{at: [0.5, 0.5]}, {at: [0.2, 0.5]}]|another reference"
      })
  void faultsAreNamed(String setting, String words) {
    Outcome.run(scratch, KOVASZNAY, setting).assertFailed(2, words);
  }
}
