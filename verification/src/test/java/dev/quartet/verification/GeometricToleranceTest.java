package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What counts as touching or as on the axis does not depend on units or on the origin. */
class GeometricToleranceTest {
  /** Two blocks with a gap, whose nodes match unless {@code shear} moves those of one. */
  private static final String BLOCKS =
      """
      parameters: {L: 1, o: 0, apart: 0, shear: 0, bend: 0, X: x - (x > 1.5)*(1 - apart) + bend*Y*(1 - Y), Y: y + (x > 1.5)*shear*y*(1 - y)}
      mesh:
        box: {from: [0, 0], to: [3, 1], cells: [9, 6]}
        regions: {left: x < 1.5, right: x > 1.5}
        remove: abs(x - 1.5) < 0.5
        boundaries: {a: abs(x - 1) < 0.01, b: abs(x - 2) < 0.01}
        map: [o + L*(0.8*X - 0.6*Y), o + L*(0.6*X + 0.8*Y)]
      materials: {m: {conductivity: 1}}
      subsystems: {heat: {boundaries: [{where: xmin, temperature: 1}, {where: xmax, temperature: 0}]}}
      monitors: {flow: {heat_flow: xmin}, corner: {probe: T, at: [o, o]}}
      """;

  private static final String ROD =
      """
      geometry: axisymmetric
      parameters: {L: 1, hole: 0}
      mesh: {box: {from: [hole*L, 0], to: [L, 10*L], cells: [8, 10], element: quad9}}
      materials: {m: {density: 1e-6, viscosity: L}}
      subsystems: {flow: {boundaries: [{where: ymin, outflow: 40}, {where: ymax, outflow: 0}]}}
      monitors: {centre: {probe: v, at: [hole*L, 5*L]}}
      """;

  @TempDir Path scratch;

  static Stream<Arguments> placements() {
    return Stream.of(
        Arguments.of(1, 0),
        Arguments.of(1e-6, 0),
        Arguments.of(1e3, 0),
        Arguments.of(1, 5e6),
        Arguments.of(1e-6, 1));
  }

  private Outcome run(String text, double unit, double origin, String... settings) {
    return Outcome.run(
        scratch,
        text,
        Stream.concat(
                Stream.of("parameters.L=" + unit, "parameters.o=" + origin), Stream.of(settings))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e3})
  void anAxisThatCadLeftAsideIsAnAxis(double unit) {
    for (double hole : new double[] {1e-7, -1e-7, 5e-5, -5e-5}) {
      Outcome outcome =
          Outcome.run(scratch, ROD, "parameters.L=" + unit, "parameters.hole=" + hole);
      assertThat(outcome.get("centre")).isCloseTo(1, within(1e-4));
      assertThat(outcome.warnings()).isEmpty();
    }
    Outcome.run(scratch, ROD, "parameters.L=" + unit, "parameters.hole=5e-4").assertWarned("axis");
    Outcome.run(scratch, ROD, "parameters.L=" + unit, "parameters.hole=-0.01")
        .assertFailed(2, "x >= 0");
  }

  @Test
  void aThinWireThatTheMeshResolvesIsKept() {
    String text =
        """
        geometry: axisymmetric
        mesh: {box: {from: [log(1e-7), 0], to: [0, 1], cells: [40, 1], element: quad9}, map: [exp(x), y]}
        materials: {m: {conductivity: 1}}
        subsystems: {heat: {boundaries: [{where: xmin, temperature: 1}, {where: xmax, temperature: 0}]}}
        monitors: {flow: {heat_flow: xmin}}
        """;
    Outcome outcome = Outcome.run(scratch, text);
    assertThat(outcome.get("flow")).isCloseTo(2 * Math.PI / Math.log(1e7), withinPercentage(0.1));
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("placements")
  void bodiesThatTouchAreNamed(double unit, double origin) {
    run(BLOCKS, unit, origin).assertWarned("left", "right", "share no nodes");
    run(BLOCKS, unit, origin, "parameters.shear=0.3", "parameters.apart=1e-6")
        .assertWarned("left", "right");
    run(BLOCKS, unit, origin, "parameters.shear=0.3", "parameters.bend=0.5")
        .assertWarned("left", "right");
    run(BLOCKS, unit, origin, "mesh.regions=null").assertWarned("two bodies");
    assertThat(run(BLOCKS, unit, origin, "parameters.apart=0.002").warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("placements")
  void aContactConducts(double unit, double origin) {
    for (String gap : List.of("0", "1e-7", "-1e-7")) {
      Outcome outcome =
          run(
              BLOCKS,
              unit,
              origin,
              "parameters.shear=0.3",
              "parameters.apart=" + gap,
              "subsystems.heat.contacts={between: [a, b], conductance: 1/L}");
      assertThat(outcome.get("flow")).isCloseTo(1.0 / 3, within(1e-6));
      assertThat(outcome.get("corner")).isCloseTo(1, within(1e-6));
      assertThat(outcome.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("placements")
  void anInterfaceAndAPeriodicPairConduct(double unit, double origin) {
    String text =
        """
        parameters: {L: 1, o: 0}
        materials: {m: {conductivity: 1/L}}
        subsystems:
          a:
            physics: heat
            mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [2, 3, 2]}, map: [o + L*(0.8*x - 0.6*y), o + L*(0.6*x + 0.8*y), o + L*z]}
            periodic: {between: [ymin, ymax]}
            boundaries: {where: xmin, temperature: 1}
          b:
            physics: heat
            mesh: {box: {from: [1 + 1e-7, 0, 0], to: [2, 1, 1], cells: [2, 2, 3], element: tet4}, map: [o + L*(0.8*x - 0.6*y), o + L*(0.6*x + 0.8*y), o + L*z]}
            boundaries: {where: xmax, temperature: 0}
        interfaces: {between: [a.xmax, b.xmin]}
        monitors: {flow: {heat_flow: xmin, in: a}}
        """;
    assertThat(run(text, unit, origin).get("flow")).isCloseTo(0.5, within(1e-6));
  }

  /** A quarter of a cube between two mirrors. Its opposite faces have a view factor of 0.199825. */
  @ParameterizedTest
  @MethodSource("placements")
  void mirrorsMayBeSlightlyUneven(double unit, double origin) {
    String text =
        """
        parameters: {L: 1, o: 0, noise: 0, X: x + noise*sin(40*y + 7*z), Y: y + noise*sin(30*x + 9*z)}
        mesh:
          box: {from: [0, 0, 0], to: [0.5, 1, 0.5], cells: [2, 3, 2]}
          map: [o + L*(0.8*X - 0.6*Y), o + L*(0.6*X + 0.8*Y), o + L*z]
        materials: {m: {conductivity: 1}}
        subsystems:
          heat: {boundaries: {where: all, temperature: 300}}
          radiation: {enclosures: [{region: box, emissivity: 1, mirrors: [xmax, zmax]}]}
        monitors: {facing: {view_factor: [ymin, ymax]}}
        """;
    for (String noise : List.of("0", "1e-6")) {
      Outcome outcome = run(text, unit, origin, "parameters.noise=" + noise);
      assertThat(outcome.get("facing")).isCloseTo(0.199825, withinPercentage(0.05));
      assertThat(outcome.warnings()).isEmpty();
    }
  }

  /** Half a cylinder beside a mirror. Its ends, a radius apart, have a view factor of 0.381966. */
  @ParameterizedTest
  @MethodSource("placements")
  void soMayThoseOfAnAxisymmetricEnclosure(double unit, double origin) {
    String text =
        """
        geometry: axisymmetric
        parameters: {L: 1, o: 0, noise: 0}
        mesh:
          box: {from: [0, 0], to: [1, 0.5], cells: [6, 4]}
          map: [L*(x + noise*cos(40*y)), o + L*(y + noise*sin(30*x))]
        materials: {m: {conductivity: 1}}
        subsystems:
          heat: {boundaries: {where: all, temperature: 300}}
          radiation: {enclosures: [{region: box, emissivity: 1, mirrors: ymax}]}
        monitors: {facing: {view_factor: [ymin, ymin]}}
        """;
    for (String noise : List.of("0", "1e-6")) {
      Outcome outcome = run(text, unit, origin, "parameters.noise=" + noise);
      assertThat(outcome.get("facing")).isCloseTo(0.381966, withinPercentage(0.05));
      assertThat(outcome.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("placements")
  void aMeshThatIsAlmostFlatIsPlanar(double unit, double origin) {
    StringBuilder mesh = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n");
    for (int node = 0; node < 4; node++) {
      mesh.append(
          "%d %s %s %s\n"
              .formatted(
                  node + 1,
                  origin + unit * (node % 2),
                  origin + unit * (node >> 1),
                  origin + unit * 1e-5 * (node % 3)));
    }
    Outcome.write(
        scratch.resolve("square.msh"),
        mesh + "$EndNodes\n$Elements\n1\n1 3 2 1 1 1 2 4 3\n$EndElements\n");
    String text =
        """
        parameters: {L: 1, o: 0}
        mesh: square.msh
        materials: {m: {conductivity: 1}}
        subsystems: {heat: {boundaries: {where: all, temperature: (x - o)/L}}}
        monitors: {middle: {probe: T, at: [o + L/2, o + L/2]}}
        """;
    assertThat(run(text, unit, origin).get("middle")).isCloseTo(0.5, within(1e-6));
  }
}
