package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.exodus.ExodusRecording;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.formats.internal.text.WholeFile;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearSolverTest {
  private static final String BLOCK =
      """
      mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [10, 10, 10], element: hex8}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 50}}
      subsystems: {heat: {boundaries: [{where: xmin, temperature: 1}, {where: ymax, convection: {coefficient: 3, ambient: 0}}]}}
      output: {fields: false}
      monitors: {warmth: {mean: T}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"cg", "gmres", "bicgstab"})
  void everyMethodGivesTheDirectAnswerWithEveryPreconditioner(String method) {
    String problem =
        method.equals("cg") ? "title=symmetric" : "subsystems.heat.velocity=[5, 0, 5*y]";
    double direct =
        Outcome.run(scratch, BLOCK, problem, "solve.linear.method=direct").get("warmth");
    double iterations = Double.POSITIVE_INFINITY;
    for (String preconditioner : List.of("jacobi", "ilu", "multigrid")) {
      Outcome outcome =
          Outcome.run(
              scratch,
              BLOCK,
              problem,
              "solve.linear={method: " + method + ", preconditioner: " + preconditioner + "}");
      assertThat(outcome.get("warmth")).isCloseTo(direct, withinPercentage(1e-6));
      assertThat(outcome.get("linear_iterations")).isBetween(5.0, iterations);
      iterations = outcome.get("linear_iterations");
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=hex8",
        "mesh.box.element=tet4",
        "mesh.box.to=[1, 1, 0.01]",
        "materials.m.conductivity=1e4*(x > 0.3) + 1",
        "materials.m.conductivity=[100, 1, 1]",
        "mesh.map=[x^2, y + 0.3*sin(3*x), z]"
      })
  void multigridTakesAboutAsManyIterationsOnAFinerMesh(String setting) {
    double[] counts =
        IntStream.of(20, 40)
            .mapToDouble(
                cells ->
                    Outcome.run(
                            scratch,
                            BLOCK,
                            setting,
                            "mesh.box.cells=" + List.of(cells, cells, cells))
                        .get("linear_iterations"))
            .toArray();
    assertThat(counts[0]).isBetween(5.0, 45.0);
    assertThat(counts[1]).isLessThan(1.4 * counts[0]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "subsystems.heat.velocity=[1e4, 2e4*y, 0]",
            "mesh.box={from: [0, 0, 0], to: [1, 1, 1], cells: [10, 10, 10], element: tet10}",
        "subsystems.radiation={enclosures: {where: zmax, emissivity: 0.5, ambient: 200}}",
            "solve.time={end: 1e-5, step: 1e-5}",
        "subsystems.transport={species: {c: {diffusivity: 1e-9, source: 1e-9*(T - c)}}}"
      })
  @Tag("slow")
  void whatIsChosenForALargeSystemGivesTheDirectAnswer(String setting) {
    String size = "mesh.box.cells=[20, 20, 20]";
    assertThat(Outcome.run(scratch, BLOCK, size, setting).get("warmth"))
        .isCloseTo(
            Outcome.run(scratch, BLOCK, size, setting, "solve.linear.method=direct").get("warmth"),
            withinPercentage(1e-5));
  }

  @Test
  void flowIsPreconditionedBlockByBlock() {
    assertBlockPreconditioned("title=plain");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=tet10",
        "subsystems.flow.pressure=discontinuous",
        "solve.time={end: 1e-3, step: 1e-3, method: euler}",
        "solve.scheme=iterated",
        "materials.m.porous={permeability: 0.01, porosity: 0.5}",
        "subsystems.flow.boundaries={where: [ymin, ymax], slip: true}",
        "subsystems.flow.periodic={between: [zmin, zmax]}",
        "subsystems.flow.boundaries={where: ymax, outflow: 0}"
      })
  void everyKindOfFlowIsPreconditionedBlockByBlock(String setting) {
    assertBlockPreconditioned(setting);
  }

  private void assertBlockPreconditioned(String setting) {
    String text =
        """
        mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [4, 4, 4], element: hex27}, map: [x, y + 0.3*x, z]}
        materials: {m: {density: 1, viscosity: 1, conductivity: 1, specific_heat: 1, expansion: 5000}}
        subsystems:
          flow: {gravity: [0, -1, 0]}
          heat: {boundaries: [{where: xmin, temperature: 0.5}, {where: xmax, temperature: -0.5}]}
        output: {fields: false}
        monitors: {energy: {mean: u^2 + v^2 + w^2}}
        """;
    double direct = Outcome.run(scratch, text, setting).get("energy");
    Outcome outcome = Outcome.run(scratch, text, setting, "solve.linear.method=gmres");
    assertThat(outcome.get("energy")).isCloseTo(direct, withinPercentage(1e-5));
    assertThat(outcome.get("linear_iterations") / outcome.get("coupling_iterations"))
        .isBetween(5.0, 120.0);
  }

  /** With a condition on the field that is never met, nothing is taken for linear or constant. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "title=plain",
        "mesh.box.element=tet4",
        "solve.time.method=bdf2",
        "mesh.map=[x^2 + x, y + 0.1*sin(5*x), z]",
        "subsystems.heat.initial=1e4"
      })
  void theShortcutsForLinearStepsChangeNoAnswer(String setting) {
    List<String> common =
        List.of(
            "mesh.box.cells=[20, 20, 20]",
            "solve.time={end: 2e-3, step: 2e-4}",
            "materials.m.heat_source=1e3*exp(-9*(x - 300*t)^2)",
            "subsystems.heat.boundaries.0.temperature=1 + 100*t",
            "monitors.square={integral: (T - 1)^2}",
            "monitors.through={heat_flow: xmin}",
            setting);
    Outcome general =
        Outcome.run(
            scratch,
            BLOCK,
            Stream.concat(
                    common.stream(),
                    Stream.of(
                        "materials.m.conductivity=1 + (T > 1e9)",
                        "monitors.square.integral=(T - 1)^2 + (T > 1e9)",
                        "monitors.warmth.mean=T + (T > 1e9)",
                        "solve.linear.method=cg"))
                .toArray(String[]::new));
    Map<String, Double> wanted =
        Stream.of("warmth", "square", "through")
            .collect(Collectors.toMap(name -> name, general::get));
    Outcome quick = Outcome.run(scratch, BLOCK, common.toArray(String[]::new));
    wanted.forEach(
        (name, value) ->
            assertThat(quick.get(name)).as(name).isCloseTo(value, withinPercentage(1e-4)));
  }

  @Test
  void aMeshWhoseNodesAreShuffledGivesTheSameFields() {
    Mesh box =
        BoxMesh.of(
            new double[] {0, 0, 0},
            new double[] {1, 1, 1},
            new int[] {28, 28, 28},
            ElementType.HEX8);
    List<Integer> places =
        IntStream.range(0, box.nodeCount())
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(places, new Random(1));
    double[] coordinates = new double[3 * box.nodeCount()];
    IntStream.range(0, box.nodeCount())
        .forEach(
            node -> System.arraycopy(box.point(node), 0, coordinates, 3 * places.get(node), 3));
    Elements.Builder elements = new Elements.Builder();
    IntStream.range(0, box.elementCount())
        .forEach(
            element ->
                elements.add(
                    ElementType.HEX8,
                    Arrays.stream(box.elements().nodes(element)).map(places::get).toArray()));
    Mesh shuffled =
        new Mesh(
            3,
            Doubles.adopt(coordinates),
            elements.build(),
            new int[box.elementCount()],
            box.regions(),
            box.boundaries());
    WholeFile.write(
        scratch.resolve("mesh.exo"), out -> out.write(ExodusWriter.withData(shuffled, List.of())));
    assertThat(IntStream.range(0, 100).map(shuffled.nodeOrder()::rank).max().orElseThrow())
        .isGreaterThan(100);

    Outcome outcome =
        Outcome.run(
            scratch,
            BLOCK,
            "mesh=mesh.exo",
            "output.fields=true",
            "materials.m.heat_source=0",
            "subsystems.heat.boundaries={where: all, temperature: x + 2*y*z}",
            "monitors.at={probe: T, at: [0.3, 0.4, 0.5]}");
    assertThat(outcome.get("at")).isCloseTo(0.7, within(1e-7));
    try (ExodusRecording found =
        MeshFiles.recording(outcome.folder().resolve("results.exo"), Place.of("", 0))) {
      assertThat(found.values("temperature", 0))
          .containsExactly(
              IntStream.range(0, box.nodeCount())
                  .mapToObj(shuffled::point)
                  .mapToDouble(x -> x[0] + 2 * x[1] * x[2])
                  .toArray(),
              within(1e-6));
    }
  }

  @Test
  void threadsChangeNoBit() {
    Path file = Outcome.write(scratch.resolve("case.yaml"), BLOCK);
    assertThat(
            IntStream.of(1, 3)
                .mapToDouble(
                    threads ->
                        Outcome.ofFile(
                                file,
                                scratch.resolve("out"),
                                List.of(
                                    "--set=mesh.box.cells=[36, 36, 36]", "--threads=" + threads))
                            .get("warmth"))
                .distinct())
        .hasSize(1);
  }
}
