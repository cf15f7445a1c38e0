package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RadiationTest {
  static final double SIGMA = 5.670374419e-8;

  /** Two plates a width apart, of so high a conductivity that their temperatures are known. */
  static final String STRIPS =
      """
      mesh:
        box: {from: [0, -0.25], to: [1, 1.25], cells: [8, 6], element: quad4}
        remove: y > 0 and y < 1
        boundaries: {floor: abs(y) < 1e-6, ceiling: abs(y - 1) < 1e-6}
      materials: {m: {conductivity: 1e10, emissivity: 1, density: 1, specific_heat: 1}}
      subsystems:
        heat: {initial: 700, boundaries: [{where: ymin, temperature: 1000}, {where: ymax, temperature: 500}]}
        radiation: {enclosures: [{where: [floor, ceiling], ambient: 300}]}
      monitors: {facing: {view_factor: [floor, ceiling]}, supplied: {heat_flow: ymin}}
      """;

  /** A heated block in a room, off its centre in y alone. */
  private static final String ROOM =
      """
      mesh:
        box: {from: [0, 0], to: [1, 1], cells: [12, 12], element: quad4}
        regions: {air: 1 > 0, floor: y < 0.08, block: "abs(x - 0.5) < 0.17 and y > 0.5 and y < 0.75"}
      materials:
        air: {conductivity: 0.05, density: 1, specific_heat: 1000}
        floor: {conductivity: 20, density: 1, specific_heat: 1000}
        block: {conductivity: 20, heat_source: 1.2e5, density: 100, specific_heat: 1000}
      subsystems:
        heat: {initial: 300, boundaries: [{where: ymin, temperature: 300}]}
        radiation: {enclosures: [{region: air, emissivity: 0.6}]}
      monitors: {lost: {heat_flow: ymin}, block: {mean: T, over: block}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated", "staggered"})
  void whatIsMadeLeavesWhateverTheEmissivity(String scheme) {
    Outcome outcome =
        Outcome.run(
            scratch,
            ROOM,
            "solve.scheme=" + scheme,
            "subsystems.radiation.enclosures.0.emissivity=0.2 + 0.3*x + T/5000");
    assertThat(outcome.get("lost")).isCloseTo(-1e4, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated"})
  void aClosedRoomKeepsItsEnergy(String scheme) {
    Outcome outcome =
        Outcome.run(
            scratch,
            ROOM,
            "subsystems.heat={initial: 300 + 700*x}",
            "materials.block.heat_source=null",
            "materials.block.density=1",
            "solve={scheme: " + scheme + ", time: {end: 1, step: 0.25}}",
            "monitors={mean: {mean: T}, spread: {mean: (T - 650)^2}}");
    assertThat(outcome.get("mean")).isCloseTo(650, within(1e-3));
    assertThat(outcome.get("spread")).isLessThan(0.9 * 700 * 700 / 12);
  }

  @Test
  void staggeredStepsFarLongerThanTheResponseAreStable() {
    double steady = Outcome.run(scratch, ROOM).get("block");
    Outcome marched =
        Outcome.run(
            scratch, ROOM, "solve={scheme: staggered, time: {end: 2e6, step: 1e4, method: euler}}");
    assertThat(marched.err()).contains("staggered steps lag the radiation");
    assertThat(marched.get("block")).isCloseTo(steady, withinPercentage(0.1));
  }

  @Test
  void mirrorsStandForTheRestIn2dAnd3d() {
    assertThat(
            Outcome.run(
                    scratch,
                    ROOM,
                    "mesh.box.to=[0.5, 1]",
                    "mesh.box.cells=[6, 12]",
                    "subsystems.radiation.enclosures.0.mirrors=xmax")
                .get("block"))
        .isCloseTo(Outcome.run(scratch, ROOM).get("block"), withinPercentage(1e-3));
    Outcome quarter =
        Outcome.run(
            scratch,
            STRIPS,
            "mesh={box: {from: [0, 0, 0], to: [0.5, 1, 0.5], cells: [2, 3, 2], element: hex8}}",
            "subsystems.radiation.enclosures=[{region: box, mirrors: [xmax, zmax]}]",
            "monitors={facing: {view_factor: [ymin, ymax]}}");
    assertThat(quarter.get("facing")).isCloseTo(0.199825, withinPercentage(0.05));
  }

  @Test
  void coaxialDiscsAndTheShadowOfAShaft() {
    assertThat(Outcome.run(scratch, STRIPS, "geometry=axisymmetric").get("facing"))
        .isCloseTo((3 - Math.sqrt(5)) / 2, withinPercentage(0.05));
    // An annular gap of radii 1 and 2 and length 2, between the closed forms for finite cylinders.
    Outcome gap =
        Outcome.run(
            scratch,
            STRIPS,
            "geometry=axisymmetric",
            "mesh={box: {from: [1, 0], to: [2, 2], cells: [4, 8], element: quad4}}",
            "subsystems.radiation.enclosures=[{region: box}]",
            "monitors={inward: {view_factor: [xmax, xmin]}}");
    double a = 4 + 4 - 1;
    double b = 4 - 4 + 1;
    double exact =
        0.5
            - (Math.acos(b / a)
                    - (Math.sqrt((a + 2) * (a + 2) - 16) * Math.acos(b / (2 * a))
                            + b * Math.asin(0.5)
                            - Math.PI * a / 2)
                        / 4)
                / (2 * Math.PI);
    assertThat(gap.get("inward")).isCloseTo(exact, withinPercentage(0.1));
  }

  @Test
  void aShellRadiatesFromBothSides() {
    Path square =
        Outcome.write(
            scratch.resolve("square.msh"),
            """
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $Nodes
            4
            1 0 0 0
            2 1 0 0
            3 1 1 0
            4 0 1 0
            $EndNodes
            $Elements
            1
            1 3 2 1 1 1 2 3 4
            $EndElements
            """);
    Outcome plate =
        Outcome.run(
            scratch,
            STRIPS,
            "geometry=3d",
            "mesh='" + square + "'",
            "materials.m={conductivity: 1, emissivity: 0.5, thickness: 1e-3, heat_source: 1e7}",
            "subsystems={heat: {initial: 500}, radiation: {enclosures: [{where: all, ambient:"
                + " 0}]}}",
            "monitors={warmth: {mean: T}}");
    assertThat(plate.get("warmth"))
        .isCloseTo(Math.pow(1e4 / (2 * 0.5 * SIGMA), 0.25), withinPercentage(0.2));
  }

  @Test
  void coarserFacetsLoseNoHeat() {
    Outcome coarse =
        Outcome.run(
            scratch,
            ROOM,
            "mesh.box.cells=[36, 36]",
            "subsystems.radiation.mesh={box: {from: [0, 0], to: [1, 1], cells: [12, 12], element:"
                + " quad4}, regions: {air: 1 > 0, floor: y < 0.08, block: 'abs(x - 0.5) < 0.17 and"
                + " y > 0.5 and y < 0.75'}}");
    assertThat(coarse.get("lost")).isCloseTo(-1e4, withinPercentage(1e-3));
    assertThat(coarse.get("block"))
        .isCloseTo(
            Outcome.run(scratch, ROOM, "mesh.box.cells=[36, 36]").get("block"),
            withinPercentage(0.5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hot_face, cold_face", "near, far"})
  void coarseChordsStandForTheirWholeArcs(String names) throws IOException {
    List<String> walls = List.of(names.split(", "));
    Outcome outcome =
        Outcome.run(
            scratch,
            rings(),
            "subsystems.radiation={mesh: {box: {from: [1, 0], to: [2, 2*pi], cells: [5, 10],"
                + " element: quad4}, remove: x > 1.2 and x < 1.8, map: [x*cos(y), x*sin(y)],"
                + " boundaries: {"
                + walls.get(0)
                + ": abs(x - 1.2) < 1e-6, "
                + walls.get(1)
                + ": abs(x - 1.8) < 1e-6}}, enclosures: [{where: ["
                + names
                + "]}]}",
            "monitors.hottest={max: T, over: hot_face}");
    assertThat(outcome.get("inward")).isCloseTo(75529.1, withinPercentage(0.3));
    assertThat(outcome.get("hottest")).isCloseTo(780.834, withinPercentage(0.3));
  }

  @Test
  void coarseRingsAreClosedAndUnequalDepthsAndOddWedgesAreRefused() throws IOException {
    for (int cells = 9; cells < 15; cells++) {
      Outcome outcome =
          Outcome.run(
              scratch,
              rings(),
              "mesh.box.cells=[5, " + cells + "]",
              "mesh.box.element=quad4",
              "monitors.seen={view_factor: [cold_face, hot_face]}");
      assertThat(outcome.get("seen")).isCloseTo(1.2 / 1.8, within(1e-4));
    }
    Outcome.run(scratch, rings(), "materials.inner.thickness=2").assertFailed(2, "one thickness");
    Outcome.run(
            scratch,
            rings(),
            "mesh.box.to=[2, 2*pi/3]",
            "subsystems.radiation.enclosures.0.mirrors=[ymin, ymax]")
        .assertFailed(2, "120 degrees");
  }

  private static String rings() throws IOException {
    return Files.readString(
        Outcome.ROOT.resolve("verification/radiation/concentric-cylinders.yaml"));
  }

  @Test
  void aLongTubeNeedsNoShortFaces() {
    Outcome tube =
        Outcome.run(
            scratch,
            STRIPS,
            "geometry=axisymmetric",
            "mesh={box: {from: [0, 0], to: [1, 300], cells: [1, 3], element: quad4}}",
            "subsystems.radiation.enclosures=[{region: box}]",
            "monitors={facing: {view_factor: [ymin, ymax]}}");
    double x = 2 + 300 * 300;
    assertThat(tube.get("facing")).isCloseTo(2 / (x + Math.sqrt(x * x - 4)), withinPercentage(0.3));
  }

  @Test
  void twoEnclosuresInCelsiusActInSeries() {
    Outcome shielded =
        Outcome.run(
            scratch,
            STRIPS,
            "constants.absolute_zero=-273.15",
            "mesh={box: {from: [0, 0], to: [1e5, 5], cells: [1, 5], element: quad4}, remove:"
                + " 'abs(abs(y - 2.5) - 1) < 0.5', boundaries: {low: 'abs(y - 1.5) < 0.6', high:"
                + " 'abs(y - 3.5) < 0.6'}}",
            "materials.m.emissivity=0.5",
            "subsystems.radiation.enclosures=[{where: low, ambient: 900}, {where: high, ambient:"
                + " 700}]",
            "monitors={supplied: {heat_flow: ymin}}");
    assertThat(shielded.get("supplied") / 1e5)
        .isCloseTo(
            SIGMA * (Math.pow(1273.15, 4) - Math.pow(773.15, 4)) / 6, withinPercentage(0.05));
  }

  @Test
  void storedViewFactorsServeOnlyTheirOwnGeometry() throws IOException {
    Path file = scratch.resolve("strips.vf");
    String stored = "subsystems.radiation.enclosures.0.view_factors='" + file + "'";
    double first = Outcome.run(scratch, STRIPS, stored).get("supplied");
    FileTime mark = FileTime.fromMillis(1_000_000);
    Files.setLastModifiedTime(file, mark);
    assertThat(Outcome.run(scratch, STRIPS, stored).get("supplied")).isEqualTo(first);
    assertThat(Files.getLastModifiedTime(file)).isEqualTo(mark);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 20] ^= 64;
    Files.write(file, bytes);
    assertThat(Outcome.run(scratch, STRIPS, stored).get("supplied")).isEqualTo(first);
    assertThat(Outcome.run(scratch, STRIPS, stored, "mesh.map=[x, 2*y]").get("facing"))
        .isCloseTo(Math.sqrt(5) - 2, within(1e-6));
    Files.writeString(file, "someone's notes");
    Outcome.run(scratch, STRIPS, stored).assertFailed(2, "strips.vf");
    assertThat(file).hasContent("someone's notes");
  }

  @ParameterizedTest
  @CsvSource({"update_tolerance: 0.01, 2", "update_tolerance: 100, 1", "update_interval: 5, 1"})
  void viewFactorsFollowMotionAsTheyAreTold(String rule, double gap) throws IOException {
    Outcome outcome =
        Coupled.start(
                scratch,
                STRIPS,
                "--set=solve.time={end: 1, step: 0.5}",
                "--set=subsystems.radiation.enclosures=[{where: [floor, ceiling], ambient: 300, "
                    + rule
                    + "}]",
                "--set=subsystems.lift={physics: external, provides: [displacement]}")
            .serve(
                "lift",
                (points, step) ->
                    step.provide(
                        "displacement",
                        IntStream.range(0, points.length)
                            .mapToDouble(i -> i % 2 == 1 && points[i] > 0.5 ? step.end() : 0)
                            .toArray()));
    assertThat(outcome.get("facing")).isCloseTo(Math.hypot(1, gap) - gap, within(1e-6));
  }

  @Test
  void aRestartKeepsViewFactorsThatLagBehindTheGeometry() throws IOException {
    String stages = "solve.time={end: 1, step: 0.125, method: euler}";
    Outcome motion =
        Coupled.start(
                scratch,
                STRIPS,
                "--set=" + stages,
                "--set=subsystems.lift={physics: external, provides: [displacement]}")
            .serve(
                "lift",
                (points, step) ->
                    step.provide(
                        "displacement",
                        IntStream.range(0, points.length)
                            .mapToDouble(i -> i % 2 == 1 && points[i] > 0.5 ? step.end() : 0)
                            .toArray()));
    Restarts.assertSeamless(
        scratch,
        STRIPS,
        stages,
        "subsystems.radiation.enclosures=[{where: [floor, ceiling], ambient: 300, update_interval:"
            + " 0.5}]",
        "subsystems.lift={physics: recorded, provides: [displacement], file: '"
            + motion.folder().resolve("results.exo")
            + "'}");
  }

  @Test
  void aPlateThatIsTakenAwayUncoversTheSky() throws IOException {
    Outcome outcome =
        Coupled.start(
                scratch,
                STRIPS,
                "--set=solve.time={end: 1, step: 0.5, method: euler}",
                "--set=materials.m.density=1e-9",
                "--set=subsystems.cutter={physics: external, provides: [element_status]}")
            .serve(
                "cutter",
                (points, step) ->
                    step.provide(
                        "element_status",
                        Coupled.at(points, (x, y) -> y > 0.5 && step.end() > 0.6 ? 0 : 1)));
    double facing = Math.sqrt(2) - 1;
    assertThat(outcome.history("supplied")[0])
        .isCloseTo(SIGMA * (1e12 - facing * 625e8 - (1 - facing) * 81e8), withinPercentage(0.01));
    assertThat(outcome.get("supplied")).isCloseTo(SIGMA * (1e12 - 81e8), withinPercentage(0.01));
  }

  @Test
  void fullyCoupledItConvergesLikeNewton() {
    Outcome outcome =
        Outcome.ofFile(
            Outcome.ROOT.resolve("verification/radiation/shadow.yaml"),
            scratch.resolve("out"),
            List.of("--set", "mesh.box.cells=[4, 4, 4]"));
    assertThat(outcome.get("coupling_iterations")).isLessThanOrEqualTo(6);
  }

  @Test
  void threadsChangeNoDigit() {
    Path file = Outcome.ROOT.resolve("verification/radiation/shadow.yaml");
    double[] shaded =
        Stream.of("1", "3")
            .map(threads -> List.of("--threads", threads, "--set", "mesh.box.cells=[4, 4, 4]"))
            .mapToDouble(
                arguments -> Outcome.ofFile(file, scratch.resolve("out"), arguments).get("shaded"))
            .toArray();
    assertThat(shaded[0]).isEqualTo(shaded[1]);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "materials.m.emissivity=1.2 | emissivity",
        "materials.m.emissivity=0.5 + x | emissivity",
        "materials.m.emissivity=null | emissivity",
        "subsystems.radiation.enclosures.0.ambient=null | ambient",
        "subsystems.radiation.enclosures.0.ambient=-5 | absolute_zero",
        "subsystems.radiation.enclosures.0.where=[floor, ceiling, nowhere] | nowhere",
        "subsystems.radiation.enclosures.0.mirrors=[xmin, xmax] | mirror"
      })
  void slipsAreInputErrors(String setting, String word) {
    Outcome.run(scratch, STRIPS, setting).assertFailed(2, word);
  }

  /** The closed form is for opposite faces of a cube. The usual integration misses it by 2e-6. */
  @Test
  void aRefinedIntegrationComesCloserToTheExactViewFactor() {
    double exact =
        2
            / Math.PI
            * (Math.log(4 / 3.0) / 2 + 2 * Math.sqrt(2) * Math.atan(Math.sqrt(0.5)) - Math.PI / 2);
    Outcome outcome =
        Outcome.ofFile(
            Outcome.ROOT.resolve("verification/radiation/cube-view-factors.yaml"),
            scratch.resolve("out"),
            List.of("--set=subsystems.radiation.enclosures.0.refinement=4"));
    assertThat(outcome.get("opposite")).isCloseTo(exact, within(2e-7));
  }
}
