package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Recording;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Bars and shells, the blocks mesher, recordings and output times, each against an exact answer.
 */
class MeshFeaturesTest {
  private static final Path FIXTURES = Outcome.ROOT.resolve("formats/src/test/fixtures");
  private static final String FINNED = "'" + FIXTURES.resolve("finned-netcdf4.exo") + "'";
  private static final String SOLID =
      """
      mesh: {box: {from: [0, 0, 0], to: [2, 1, 1], cells: [4, 2, 2]}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {}}
      monitors: {volume: {integral: 1}, warmth: {mean: T}}
      """;

  @TempDir Path scratch;

  private Outcome patchTest(String mesh, String... more) {
    return Outcome.run(
        scratch,
        SOLID,
        Stream.concat(
                Stream.of(
                    "mesh=" + mesh,
                    "subsystems.heat.boundaries=[{where: all, temperature: x + 2*y}]",
                    "monitors.off={max: abs(T - x - 2*y)}"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void solidsShellsAndBarsConductInSeries(int order) {
    // The cubes and the fin's far edge are held, so that the fin and the wire are each
    // one-dimensional.
    Outcome outcome =
        Outcome.run(
            scratch,
            SOLID,
            "mesh={file: " + FINNED + ", order: " + order + "}",
            "subsystems.heat.boundaries=[{where: 7, temperature: 10}, {where: rim, temperature: 6},"
                + " {where: nodeset_1, temperature: 2}]",
            "monitors.into={heat_flow: 7}",
            "monitors.out={heat_flow: nodeset_1}",
            "subsystems.transport.species.c={diffusivity: 2, boundaries: [{where: rim, value: 1},"
                + " {where: nodeset_1, value: 0}]}",
            "monitors.lost={species_flow: nodeset_1, species: c}");
    assertThat(Stream.of("volume", "into", "out", "lost").mapToDouble(outcome::get).toArray())
        .containsExactly(new double[] {2.5, 1, -0.25, -0.125}, within(1e-9));
  }

  @Test
  void aShellIsCooledOnBothSidesAndAMaterialsThicknessBeatsTheFiles() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SOLID,
            "mesh=" + FINNED,
            "materials={fin: {regions: fin, conductivity: 1, thickness: 0.5, heat_source: 12}}",
            "subsystems.heat.boundaries=[{where: broad, convection: {coefficient: 1.5, ambient:"
                + " 1}}]");
    assertThat(outcome.get("warmth")).isCloseTo(3, within(1e-9));
  }

  @Test
  void aNameOfBothARegionAndABoundaryNeedsItsKind() {
    String[] both = {"mesh.regions={top: z > 0.5}", "mesh.boundaries={top: z > 0.99}"};
    Outcome.run(scratch, SOLID, both[0], both[1], "monitors.volume.over=top")
        .assertFailed(2, "region:top", "boundary:top");
    Outcome outcome =
        patchTest(
            "{box: {from: [0, 0, 0], to: [2, 1, 1], cells: [4, 2, 2]}}",
            both[0],
            both[1],
            "monitors.volume.over=region:top",
            "monitors.area={integral: 1, over: 'boundary:top'}");
    assertThat(new double[] {outcome.get("volume"), outcome.get("area")})
        .containsExactly(new double[] {1, 2}, within(1e-12));
  }

  @Test
  void pyramidsJoinHexahedraToTetrahedra() {
    assertThat(patchTest("'" + FIXTURES.resolve("pyramids.msh") + "'").get("off"))
        .isLessThan(1e-10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"quad8", "quad9", "tri6"})
  void blocksMakeARingFromAQuarterByCopyAndReflection(String element) {
    String ring =
        "{blocks: {element: "
            + element
            + ", patches: [{name: a, polar: [0, 0], corners: [[1, 0], [2, 0], [2, pi/2], [1,"
            + " pi/2]], cells: [5, 8], grading: [2, 1], boundaries: [null, out, null, in]},{name:"
            + " b, reflect: a, across: [[0, 0], [0, 1]], boundaries: [null, out, null, in]}, {copy:"
            + " a, rotate: pi, boundaries: [null, out, null, in]}, {copy: b, rotate: pi,"
            + " boundaries: [null, out, null, in]}]}}";
    String[] settings = {
      "mesh=" + ring,
      "subsystems.heat.boundaries=[{where: in, temperature: 1}, {where: out, temperature: 0}]",
      "monitors.flow={heat_flow: in}",
      "monitors.rim={integral: 1, over: all}",
      "title=flat"
    };
    Outcome flat = Outcome.run(scratch, SOLID, settings);
    assertThat(flat.get("rim")).isCloseTo(6 * Math.PI, withinPercentage(1e-3));
    assertThat(flat.get("flow")).isCloseTo(2 * Math.PI / Math.log(2), withinPercentage(0.01));
    settings[4] = "mesh.extrude={length: 3, cells: 2, grading: 2}";
    Outcome tube = Outcome.run(scratch, SOLID, settings);
    assertThat(tube.get("volume")).isCloseTo(9 * Math.PI, withinPercentage(1e-3));
    assertThat(tube.get("flow")).isCloseTo(6 * Math.PI / Math.log(2), withinPercentage(0.01));
  }

  @Test
  void blocksJoinCurvedTriangularAndFilledPatches() {
    // Above a parabola of area 2/15 and a cubic of none, with a triangle on top.
    String patches =
        "{corners: [[0, 0], [1, 0], [1, 1], [0, 1]], cells: [4, 4], through: {1: [[0.5, -0.2]], 2:"
            + " [[1.1, 1/3], [0.9, 2/3]]}},{corners: [[2, 0], [3, 0], [3, 1], [2, 1]], cells: [2,"
            + " 4]}, {corners: [[1, 1], [2, 1], [1.5, 2]], cells: N}, {fill: [[1, 0], [2, 0], [2,"
            + " 1], [1, 1]]}";
    Outcome outcome =
        patchTest(
            "{blocks: {patches: [" + patches.replace("N", "3") + "]}}",
            "monitors.sides={integral: 1, over: all}");
    assertThat(outcome.get("off")).isLessThan(1e-10);
    assertThat(outcome.get("volume")).isCloseTo(3.5 + 2.0 / 15, within(1e-10));
    assertThat(outcome.get("sides")).isCloseTo(6 + Math.sqrt(5) + 1.0982, within(1e-3));
    patchTest(
            "{blocks: {patches: [{corners: [[0, 0], [1, 0], [1, 1], [0, 1]], cells: [2, 2]},"
                + " {corners: [[1, 0], [2, 0], [2, 1], [1, 1]], cells: [2, 3]}]}}")
        .assertFailed(2, "without sharing their nodes");
  }

  @Test
  void aRecordingIsReplayedBetweenItsSteps() {
    String[] settings = {
      "solve.time={end: 1, step: 0.25}",
      "subsystems.tape={physics: recorded, file: " + FINNED + ", provides: [joule_heating]}",
      "title=mapped"
    };
    assertThat(Outcome.run(scratch, SOLID, settings).get("warmth")).isCloseTo(1, within(1e-8));
    settings[2] = "mesh=" + FINNED;
    assertThat(Outcome.run(scratch, SOLID, settings).get("warmth"))
        .isCloseTo(2 / 2.5, within(1e-8));
    settings[1] = settings[1].replace("joule_heating", "displacement");
    settings[2] = "title=moved";
    assertThat(Outcome.run(scratch, SOLID, settings).get("volume")).isCloseTo(3, within(1e-8));
    settings[1] = settings[1].replace("displacement", "element_status");
    settings[0] = "solve.time={end: 3, step: 1}";
    Outcome.run(scratch, SOLID, settings).assertFailed(2, "t = 0 to 2", "outside: hold");
    settings[2] = "subsystems.tape.outside=hold";
    assertThat(Outcome.run(scratch, SOLID, settings).history("volume"))
        .containsExactly(new double[] {2, 1, 1}, within(1e-9));
  }

  @Test
  void aRunStartsFromAnothersResultsOnAnyMeshAndEvenInItsFolder() {
    String cavity =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [3, 3], element: quad9}}
        materials: {m: {conductivity: 1, density: 1, specific_heat: 1, viscosity: 1, heat_source: 1}}
        subsystems: {heat: {inputs: {velocity: none}, initial: x^2, boundaries: [{where: all, temperature: x^2 + 3*t}]}, flow: {initial: [y, 0], boundaries: [{where: all, velocity: [y, 0]}]}}
        solve: {time: {end: 1, step: 0.5}}
        monitors: {warmth: {mean: T}, spin: {min: vorticity}}
        """;
    assertThat(Outcome.run(scratch, cavity).status()).isZero();
    Outcome next =
        Outcome.run(
            scratch,
            cavity,
            "mesh.box={from: [0, 0], to: [1, 1], cells: [4, 5], element: tri6}",
            "solve.time={end: 1e-6, step: 1e-6}",
            "subsystems.heat={inputs: {velocity: none}, initial: {file: out/results.exo, time:"
                + " 0.75}}",
            "subsystems.flow.initial={file: out/results.exo}");
    assertThat(next.get("warmth")).isCloseTo(1.0 / 3 + 2.25, within(1e-5));
    assertThat(next.get("spin")).isCloseTo(-1, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{interval: 0.3} | step: 0.1 | 0.3 0.6 0.9 1.0 | 10",
        "{interval: 0.25} | step: 0.2 | 0.25 0.5 0.75 1.0 | 8",
        "{times: [0.7, 0.123]} | step: 0.5 | 0.123 0.7 1.0 | 4",
        "{times: [0.123]} | tolerance: 1e-3 | 0.123 1.0 | 0"
      })
  void outputTimesAreHitExactly(String output, String stepping, String times, int steps) {
    Outcome outcome =
        Outcome.run(
            scratch,
            SOLID,
            "output=" + output,
            "materials.m.heat_source=1",
            "solve.time={end: 1, " + stepping + "}");
    double[] expected =
        Pattern.compile(" ").splitAsStream("0 " + times).mapToDouble(Double::parseDouble).toArray();
    assertThat(
            MeshFiles.recording(outcome.folder().resolve("results.exo"), Place.of("", 0)).times())
        .containsExactly(expected);
    assertThat(steps == 0 || outcome.get("steps") == steps).isTrue();
  }

  @Test
  @Timeout(120)
  void aKilledRunLeavesItsResultsReadable() throws IOException, InterruptedException {
    Path out = scratch.resolve("out");
    Process process =
        Processes.quartet(
            scratch,
            "run",
            Outcome.write(
                    scratch.resolve("long.yaml"), SOLID + "solve: {time: {end: 1e6, step: 1}}")
                .toString(),
            "--out",
            "out",
            "--set",
            "materials.m.heat_source=1");
    while (process.isAlive() && !Files.exists(out.resolve("results.000020.vtu"))) {
      Thread.sleep(3);
    }
    process.destroyForcibly().waitFor();
    Recording recording = MeshFiles.recording(out.resolve("results.exo"), Place.of("", 0));
    int last = recording.times().length - 1;
    assertThat(recording.values("temperature", last)[0])
        .isGreaterThan(18)
        .isCloseTo(last, within(1e-6));
    assertThat(out.resolve("results.pvd")).content().endsWith("</VTKFile>\n");
  }

  @Test
  @Timeout(120)
  @Tag("slow")
  void countsBeyondTheFileAndFloodsAreRefusedInASmallHeap()
      throws IOException, InterruptedException {
    Outcome.write(
        scratch.resolve("huge.msh"),
        "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 400000000 1 400000000\n");
    byte[] exodus = Files.readAllBytes(FIXTURES.resolve("sheet.exo"));
    Files.write(
        scratch.resolve("huge.exo"), ByteBuffer.wrap(exodus).putInt(24, 400_000_000).array());
    Outcome.write(scratch.resolve("flood.yaml"), "a: [" + "1,".repeat(7_000_000) + "]");
    for (String[] command :
        List.of(
            new String[] {"mesh", "info", "huge.msh"},
            new String[] {"mesh", "info", "huge.exo"},
            new String[] {"check", "flood.yaml"})) {
      assertThat(Processes.quartet(scratch, command).waitFor())
          .as(Files.readString(scratch.resolve("log.txt")))
          .isEqualTo(2);
    }
  }

  @Test
  void meshInfoAndConvertWorkFromTheCommandLine() {
    String target = scratch.resolve("plate.exo").toString();
    assertThat(
            Outcome.of(
                    scratch,
                    List.of(
                        "mesh", "convert", FIXTURES.resolve("plate-2.2.msh").toString(), target))
                .status())
        .isZero();
    assertThat(Outcome.of(scratch, List.of("mesh", "info", target, "--json")).out())
        .contains("\"nodes\"", "\"elements\"", "left part", "hot");
    Outcome.of(scratch, List.of("mesh", "convert", target, "plate.stl")).assertFailed(2, ".vtu");
  }

  @Tag("other-tools")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "tri3", "tri6", "quad4", "quad8", "quad9", "tet4", "tet10", "wedge6", "wedge15", "hex8",
        "hex20", "hex27", "wedge18"
      })
  void vtkOpensBothKindsOfResults(String element) throws IOException, InterruptedException {
    int dimension = element.matches("tri.|quad.") ? 2 : 3;
    Outcome outcome =
        patchTest(
            "{box: {from: "
                + Collections.nCopies(dimension, 0)
                + ", to: "
                + Collections.nCopies(dimension, 1)
                + ", cells: "
                + Collections.nCopies(dimension, 2)
                + ", element: "
                + element
                + "}}",
            "monitors.hottest={max: T}");
    assertOtherProgramsOpen(outcome, 1);
  }

  @Tag("other-tools")
  @ParameterizedTest
  @CsvSource({
    "mixed-complete.msh, 3",
    "mixed-serendipity.msh, 3",
    "pyramids.msh, 2",
    "solids-complete.msh, 2"
  })
  void otherProgramsOpenResultsWithSeveralShapes(String name, double volume)
      throws IOException, InterruptedException {
    Outcome outcome = patchTest("'" + FIXTURES.resolve(name) + "'", "monitors.hottest={max: T}");
    assertOtherProgramsOpen(outcome, volume);
  }

  private static void assertOtherProgramsOpen(Outcome outcome, double size)
      throws IOException, InterruptedException {
    Process python =
        new ProcessBuilder(
                PythonClientTest.PYTHON,
                "src/test/python/open_results.py",
                outcome.folder().toString(),
                String.valueOf(size))
            .redirectErrorStream(true)
            .start();
    PythonClientTest.assertSucceeds(python);
  }
}
