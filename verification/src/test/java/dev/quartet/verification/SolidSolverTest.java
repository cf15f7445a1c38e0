package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Multigrid for solids, judged by the direct solver and by its number of iterations. */
class SolidSolverTest {
  private static final String CANTILEVER =
      """
      mesh: {box: {from: [0, 0, 0], to: [2, 1, 1], cells: [10, 5, 5], element: tet10}}
      materials: {m: {youngs_modulus: 2.1e+11, poissons_ratio: 0.3}}
      subsystems:
        mechanics:
          boundaries:
            - {where: xmin, displacement: [0, 0, 0]}
            - {where: xmax, traction: [0, 0, -500]}
      solve: {tolerance: 1.0e-6, linear: {preconditioner: multigrid}}
      output: {fields: false}
      monitors: {sag: {mean: displacement_z}}
      """;

  @TempDir Path scratch;

  private void assertSolves(double mostIterations, String... settings) {
    Outcome outcome = Outcome.run(scratch, CANTILEVER, settings);
    assertThat(outcome.get("linear_iterations")).isBetween(5.0, mostIterations);
    String[] direct =
        Stream.concat(Stream.of(settings), Stream.of("solve.linear={method: direct}"))
            .toArray(String[]::new);
    assertThat(outcome.get("sag"))
        .isCloseTo(Outcome.run(scratch, CANTILEVER, direct).get("sag"), withinPercentage(1e-4));
  }

  @Test
  void quadraticTetrahedra() {
    assertSolves(25, "title=plain");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "25|mesh.box={from: [0, 0, 0], to: [2, 1, 1], cells: [24, 12, 12], element: hex8}",
        "30|mesh.box={from: [0, 0, 0], to: [2, 1, 1], cells: [24, 12, 12], element: tet4}",
        "30|mesh.box.element=hex20",
        "30|mesh.box.element=hex27",
        "40|materials.m.poissons_ratio=0.45",
        "25|materials.m.youngs_modulus=2.1e-20",
        "40|materials.m.youngs_modulus=2.1e+8*(1 + 1000*(x > 0.8))",
        "25|mesh.map=[x + 1e4, y - 3e3, z]",
        "50|mesh.box={from: [0, 0, 0], to: [2, 1, 0.01], cells: [30, 15, 1], element: tet10}",
        "70|mesh.box={from: [0, 0, 0], to: [2, 1, 0.01], cells: [40, 20, 3], element: hex8}",
        "30|subsystems.mechanics.boundaries=[{where: xmin, displacement: [0, null, null]}, {where:"
            + " ymin, displacement: [null, 0, null]}, {where: zmin, displacement: [null, null,"
            + " 1e-9]}, {where: xmax, traction: [0, 0, -500]}]"
      })
  void otherSolids(int mostIterations, String setting) {
    assertSolves(mostIterations, setting);
  }

  @Tag("slow")
  @Test
  void aSolidInALoopWithHeat() {
    assertSolves(
        120,
        "materials.m={youngs_modulus: 2.1e+11, poissons_ratio: 0.3, conductivity: 45,"
            + " linear_expansion: 1e-5, reference_temperature: 0}",
        "subsystems.heat={boundaries: [{where: zmin, temperature: 0}, {where: zmax, heat_flux:"
            + " 1e4}]}");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.45})
  void iterationsHardlyGrowWithTheSize(double poisson) {
    double[] counts =
        IntStream.of(6, 18)
            .mapToDouble(
                n ->
                    Outcome.run(
                            scratch,
                            CANTILEVER,
                            "materials.m.poissons_ratio=" + poisson,
                            "mesh.box.cells=" + List.of(2 * n, n, n))
                        .get("linear_iterations"))
            .toArray();
    assertThat(counts[1]).isLessThan(1.4 * counts[0]);
  }
}
