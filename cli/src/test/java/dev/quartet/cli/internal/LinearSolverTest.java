package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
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
  void whatIsChosenForALargeSystemGivesTheDirectAnswer(String setting) {
    String size = "mesh.box.cells=[20, 20, 20]";
    assertThat(Outcome.run(scratch, BLOCK, size, setting).get("warmth"))
        .isCloseTo(
            Outcome.run(scratch, BLOCK, size, setting, "solve.linear.method=direct").get("warmth"),
            withinPercentage(1e-5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "title=plain",
        "mesh.box.element=tet10",
        "subsystems.flow.pressure=discontinuous",
        "solve.time={end: 1e-3, step: 1e-3, method: euler}",
        "solve.scheme=iterated",
        "materials.m.porous={permeability: 0.01, porosity: 0.5}",
        "subsystems.flow.boundaries={where: [ymin, ymax], slip: true}",
        "subsystems.flow.periodic={between: [zmin, zmax]}",
        "subsystems.flow.boundaries={where: ymax, outflow: 0}"
      })
  void flowIsPreconditionedBlockByBlock(String setting) {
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
