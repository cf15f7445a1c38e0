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

/** Slip, stresses, point forces and periodic boundaries. */
class WallsTest {
  private static final String RING =
      """
      parameters: {r: "hypot(x, y)", turn: pi/3}
      mesh: {box: {from: [1, 0], to: [2, 1], cells: [6, 6], element: quad9}, map: [x*cos(turn*y), x*sin(turn*y)]}
      materials: {m: {density: 1, viscosity: 1}}
      subsystems:
        flow: {periodic: {between: [ymin, ymax]}, boundaries: [{where: xmin, velocity: [-y, x]}, {where: xmax, slip: true}]}
      monitors: {error: {max: abs(u + y) + abs(v - x)}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=quad9",
        "mesh.box.element=tri6",
        "subsystems.flow.pressure=discontinuous",
        "parameters.turn=pi/12",
        "mesh.box.cells=[6, 16]"
      })
  void fluidTurnsAsABodyWithinARoundWallThatSlips(String setting) {
    assertThat(Outcome.run(scratch, RING, setting).get("error")).isLessThan(1e-3);
  }

  @Test
  void aShearStressOnARoundWallDrivesCouetteFlow() {
    Outcome outcome =
        Outcome.run(
            scratch,
            RING,
            "subsystems.flow.boundaries=[{where: xmax, slip: true, shear_stress: 1}]",
            "monitors.error={max: 'abs(hypot(u, v) - 2*(r - 1/r))'}",
            "monitors.along={force: xmax, component: y}",
            "monitors.stream={max: abs(stream_function)}",
            "subsystems.flow.inertia=false");
    assertThat(outcome.get("error")).isLessThan(1e-3);
    assertThat(outcome.get("along")).isCloseTo(-2 * Math.sin(Math.PI / 3), withinPercentage(0.1));
    assertThat(outcome.get("stream")).isCloseTo(3 - 2 * Math.log(2), withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource({"0, hex27", "0.5, hex27", "0.5, tet10", "0.5, hex20"})
  void aBoxWithWallsThatSlipGivesOneFlowHoweverItIsTurned(double angle, String element) {
    String text =
        """
        parameters: {a: 0, X: x*cos(a) + y*sin(a), Y: (y*cos(a) - x*sin(a))*cos(a) + z*sin(a), F: sin(pi*X)*cos(pi*Y), G: -cos(pi*X)*sin(pi*Y)}
        mesh:
          box: {from: [0, 0, 0], to: [1, 1, 0.3], cells: [6, 6, 1], element: hex27}
          map: [x*cos(a) - (y*cos(a) - z*sin(a))*sin(a), x*sin(a) + (y*cos(a) - z*sin(a))*cos(a), y*sin(a) + z*cos(a)]
        materials: {m: {viscosity: 1/(2*pi^2)}}
        subsystems: {flow: {inertia: false, body_force: [F*cos(a) - G*cos(a)*sin(a), F*sin(a) + G*cos(a)^2, G*sin(a)], boundaries: {where: all, slip: true}}}
        monitors: {energy: {mean: u^2 + v^2 + w^2}}
        """;
    assertThat(
            Outcome.run(scratch, text, "parameters.a=" + angle, "mesh.box.element=" + element)
                .get("energy"))
        .isCloseTo(0.5, withinPercentage(0.3));
  }

  @Test
  void aSphereThatSlipsHasTwoThirdsOfStokesDrag() {
    String text =
        """
        geometry: axisymmetric
        parameters: {r: "hypot(x, y)"}
        mesh: {box: {from: [0, 0], to: [1, pi], cells: [8, 12], element: quad9}, map: [4^x*sin(y), -4^x*cos(y)]}
        materials: {m: {viscosity: 1}}
        subsystems:
          flow: {inertia: false, boundaries: [{where: xmin, slip: true}, {where: xmax, velocity: [-x*y/(2*r^3), 1 - (1 + y^2/r^2)/(2*r)]}]}
        monitors: {drag: {force: xmin, component: y}, through: {min: stream_function}}
        """;
    Outcome outcome = Outcome.run(scratch, text);
    assertThat(outcome.get("drag")).isCloseTo(4 * Math.PI, withinPercentage(0.05));
    assertThat(outcome.get("through")).isCloseTo(-Math.PI * 4 * 3, withinPercentage(0.05));
  }

  @Test
  void aFacetedWallLeaksNothingAndAnInflowMayChange() {
    Outcome outcome =
        Outcome.run(
            scratch,
            RING,
            "mesh={box: {from: [0, 0], to: [3, 1], cells: [9, 3], element: quad9}, map: [x, 'y*(1 +"
                + " 0.3*abs(x - 1))']}",
            "solve.time={end: 2, step: 1}",
            "subsystems.flow={boundaries: [{where: [ymin, ymax], slip: true}, {where: xmin, inflow:"
                + " t}, {where: xmax, outflow: 0}]}",
            "monitors={out: {integral: u, over: xmax}}");
    assertThat(outcome.history("out")).containsExactly(new double[] {1.3, 2.6}, within(1e-9));
  }

  @Test
  void theWallsCarryPointForces() {
    Outcome outcome =
        Outcome.run(
            scratch,
            RING,
            "subsystems.flow={inertia: false, point_forces: {at: [1.3, 0.6], force: [2, -3]},"
                + " boundaries: {where: xmax, slip: true}}",
            "monitors={across: {force: all, component: x}, up: {force: all, component: y}}");
    assertThat(new double[] {outcome.get("across"), outcome.get("up")})
        .containsExactly(new double[] {2, -3}, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"[x, y]|2.7", "[x, y + 0.05*x*sin(2*pi*y)]|1.8"})
  void aVortexDriftsThroughADoublyPeriodicBoxWhoseSidesNeedNotMatch(String map, double order) {
    String text =
        """
        parameters: {X: 2*pi*(x - t), Y: 2*pi*(y - t/2), E: exp(-0.08*pi^2*t), U: 1 + sin(X)*cos(Y)*E, W: 0.5 - cos(X)*sin(Y)*E}
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [12, 12], element: quad9}}
        materials: {m: {density: 1, viscosity: 0.01}}
        subsystems: {flow: {stabilised: false, initial: [U, W], periodic: [{between: [xmin, xmax]}, {between: [ymin, ymax]}]}}
        solve: {time: {end: 0.3, step: 0.01}}
        output: {fields: false}
        monitors: {error: {mean: (u - U)^2 + (v - W)^2}}
        """;
    double coarse =
        Outcome.run(scratch, text, "mesh.map=" + map, "mesh.box.cells=[8, 8]").get("error");
    assertThat(
            Outcome.run(scratch, text, "mesh.map=" + map, "mesh.box.cells=[16, 16]").get("error"))
        .isLessThan(coarse / Math.pow(4, order));
  }

  @Test
  void theStreamFunctionIsZeroOnTheOuterWallAndHasALevelOfItsOwnOnAHole() {
    String text =
        """
        mesh: {box: {from: [-2, -2], to: [2, 2], cells: [12, 12], element: quad9}, remove: abs(x) < 1 and abs(y) < 1, boundaries: {hole: abs(x) < 1.1 and abs(y) < 1.1}}
        materials: {m: {viscosity: 3}}
        subsystems: {flow: {inertia: false, boundaries: {where: all, velocity: [2*y, 2*x + 1]}}}
        monitors:
          error: {max: abs(stream_function - (y^2 - x^2 - x - 2)) + abs(stress_xy - 12) + abs(vorticity) + abs(stress_xx)}
        """;
    assertThat(Outcome.run(scratch, text).get("error")).isLessThan(1e-9);
  }

  @Test
  void stabilisationCalmsACoarseMeshAndKeepsAnExactFlowExact() {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [6, 6], element: quad9}}
        materials: {m: {density: 1, viscosity: 1e-4}}
        subsystems: {flow: {stabilised: true, boundaries: [{where: [xmin, ymin, ymax], velocity: [1, 0]}, {where: xmax, velocity: [1, 0.1*sin(pi*y)]}]}}
        monitors: {wiggle: {max: (x < 0.5)*abs(v)}, error: {max: abs(v - 1 + x^2)}}
        """;
    assertThat(Outcome.run(scratch, text).get("wiggle"))
        .isLessThan(
            Outcome.run(scratch, text, "subsystems.flow.stabilised=false").get("wiggle") / 10);
    assertThat(
            Outcome.run(
                    scratch,
                    text,
                    "geometry=axisymmetric",
                    "materials.m.viscosity=0.01",
                    "subsystems.flow.boundaries=[{where: ymin, velocity: [0, 1 - x^2]}, {where:"
                        + " ymax, outflow: 0}]")
                .get("error"))
        .isLessThan(1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "subsystems.flow.periodic.between=[xmin, xmax]|not of one shape",
        "subsystems.flow.periodic.between=[ymin]|two different boundaries",
        "subsystems.flow.boundaries={where: xmax, slip: true, pressure: 1}|no effect",
        "subsystems.flow.boundaries={where: xmax, inflow: 1}|enclosed",
        "subsystems.flow.boundaries={where: xmax, pressure: 1, release: true}|needs a velocity"
      })
  void faultsAreNamed(String setting, String words) {
    Outcome.run(scratch, RING, setting).assertFailed(2, words);
  }
}
