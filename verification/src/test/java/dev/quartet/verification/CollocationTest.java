package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The element differential method beside Galerkin's, on curved meshes. */
class CollocationTest {
  private static final String PLANE =
      """
      parameters: {n: 1, exact: cos(x)*exp(y), U: exp(x)*cos(y), W: -exp(x)*sin(y)}
      mesh:
        box: {from: [0, 0], to: [1, 1], cells: [n, n], element: quad9}
        map: [x + 0.03*sin(pi*x)*sin(2*pi*y), y + 0.03*sin(2*pi*x)*sin(pi*y)]
      materials: {m: {conductivity: 1 + T, heat_source: -exp(2*y), youngs_modulus: 2.6, poissons_ratio: 0.3}}
      subsystems:
        heat:
          inputs: {displacement: none}
          boundaries: [{where: [xmax, ymin], temperature: exact}, {where: ymax, convection: {coefficient: 2, ambient: exact + (1 + exact)*exact/2}}]
        mechanics:
          boundaries: [{where: [xmin, ymin, ymax], displacement: [U, W]}, {where: xmax, traction: [2*U, 2*W]}]
      output: {fields: false}
      monitors: {heat: {integral: (T - exact)^2}, mechanics: {integral: (displacement_x - U)^2 + (displacement_y - W)^2}}
      """;

  private static final String SOLID =
      """
      parameters: {exact: x^2 + x*y - z^2 + 3*y*z, U: y^2 - z^2, W: x*z, S: x*y}
      mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [2, 1, 1], element: hex27}, map: [x + 0.2*y, y, z + 0.1*x]}
      materials: {m: {conductivity: 2, youngs_modulus: 2.6, poissons_ratio: 0.3}}
      subsystems:
        heat: {method: edm, inputs: {displacement: none}, boundaries: [{where: [xmin, xmax, ymin, zmin, zmax], temperature: exact}, {where: ymax, heat_flux: 2*(x + 3*z)}]}
        mechanics: {method: edm, boundaries: [{where: [xmin, xmax, ymin, zmin, zmax], displacement: [U, W, S]}, {where: ymax, traction: [2*y + z, 0, 2*x]}]}
      monitors: {error: {max: abs(T - exact) + abs(displacement_x - U) + abs(displacement_y - W) + abs(displacement_z - S)}}
      """;

  /** With a source, insulated and free faces, a flux and a traction. */
  private static final String CUBE =
      """
      parameters: {n: 1, exact: cos(x)*exp(y) + z^3, U: exp(x)*cos(y), W: -exp(x)*sin(y)}
      mesh:
        box: {from: [0, 0, 0], to: [1, 1, 1], cells: [n, n, n], element: hex27}
        map: [x + 0.03*sin(pi*x)*sin(pi*y), y + 0.03*sin(pi*z)*sin(pi*y), z]
      materials: {m: {conductivity: 1, heat_source: -6*z, youngs_modulus: 2.6, poissons_ratio: 0.3}}
      subsystems:
        heat: {method: edm, inputs: {displacement: none}, boundaries: [{where: [xmax, ymin, ymax], temperature: exact}, {where: zmax, heat_flux: 3}]}
        mechanics: {method: edm, boundaries: [{where: [xmin, ymin, ymax, zmin], displacement: [U, W, 0]}, {where: xmax, traction: [2*U, 2*W, 0]}]}
      output: {fields: false}
      monitors: {heat: {integral: (T - exact)^2}, mechanics: {integral: (displacement_x - U)^2 + (displacement_y - W)^2 + displacement_z^2}}
      """;

  @TempDir Path scratch;

  /** Meshes of hex64 that are fine enough to show its order of 2 take too long. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "tet11, 2, 4, 2",
    "hex21, 3, 6, 2",
    "hex27, 3, 6, 2",
    "hex64, 2, 4, 1.7",
    "hex125, 2, 3, 4"
  })
  void eachSolidConvergesAtItsOrder(String element, int coarse, int fine, double order) {
    List<double[]> errors =
        IntStream.of(coarse, fine)
            .mapToObj(
                n -> Outcome.run(scratch, CUBE, "parameters.n=" + n, "mesh.box.element=" + element))
            .map(outcome -> new double[] {outcome.get("heat"), outcome.get("mechanics")})
            .toList();
    for (int k = 0; k < 2; k++) {
      assertThat(
              Math.log(errors.get(0)[k] / errors.get(1)[k])
                  / (2 * Math.log((double) fine / coarse)))
          .isGreaterThan(order - 0.2);
    }
  }

  /** Galerkin's method needs continuous functions, which those of collocation are not. */
  @ParameterizedTest
  @ValueSource(strings = {"tet11", "hex21"})
  void galerkinsMethodIsExactOnTheSameElements(String element) {
    assertThat(
            Outcome.run(
                    scratch,
                    SOLID,
                    "mesh.box.element=" + element,
                    "subsystems.heat.method=galerkin")
                .get("error"))
        .isLessThan(1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "tri7, edm, 2",
    "quad9, edm, 2",
    "quad16, edm, 2",
    "quad25, edm, 4",
    "tri7, galerkin, 3",
    "quad9, galerkin, 3",
    "quad16, galerkin, 4",
    "quad25, galerkin, 5"
  })
  void eachConvergesAtItsOrder(String element, String method, double order) {
    List<double[]> errors =
        IntStream.of(8, 16)
            .mapToObj(
                n ->
                    Outcome.run(
                        scratch,
                        PLANE,
                        "parameters.n=" + n,
                        "mesh.box.element=" + element,
                        "subsystems.heat.method=" + method,
                        "subsystems.mechanics.method=" + method))
            .map(outcome -> new double[] {outcome.get("heat"), outcome.get("mechanics")})
            .toList();
    IntStream.of(0, 1)
        .forEach(
            k ->
                assertThat(Math.log(errors.get(0)[k] / errors.get(1)[k]) / Math.log(4))
                    .isGreaterThan(order - 0.2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tet4", "tet11", "hex20", "hex21", "hex27", "hex64", "hex125"})
  @Tag("slow")
  void quadraticFieldsAreExactInEverySolid(String element) {
    Outcome outcome = Outcome.run(scratch, SOLID, "mesh.box.element=" + element);
    assertThat(outcome.get("error")).isLessThan(1e-9);
    Outcome recalled =
        Outcome.ofFile(
            Outcome.write(
                scratch.resolve("next.yaml"),
                SOLID.substring(0, SOLID.indexOf("materials"))
                    +
"""
subsystems: {old: {physics: recorded, file: out/results.exo, provides: [temperature], outside: hold}}
monitors: {error: {max: abs(T - exact)}}
"""),
            scratch.resolve("next"),
            List.of());
    assertThat(recalled.get("error")).isLessThan(1e-9);
  }

  @Test
  void aNonlinearTransientInATaperedPlateIsOfSecondOrderInTime() throws IOException {
    String text =
        """
        parameters: {exact: (2 + sin(3*t))*(1 + x)}
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [3, 1], element: quad4}, order: 3}
        materials: {m: {conductivity: T, density: 1, specific_heat: 2, thickness: 1 + x, heat_source: 6*cos(3*t)*(1 + x) - 2*(2 + sin(3*t))^2}}
        subsystems: {heat: {method: edm, initial: exact, boundaries: [{where: xmin, temperature: exact}, {where: xmax, heat_flux: exact^2/2}]}}
        solve: {time: {end: 1, step: 0.02}}
        monitors: {error: {probe: T - exact, at: [1, 0]}, out: {heat_flow: xmin}}
        """;
    Outcome coarse = Outcome.run(scratch, text);
    assertThat(coarse.get("out")).isCloseTo(-Math.pow(2 + Math.sin(3), 2), withinPercentage(0.1));
    assertThat(
            coarse.get("error") / Outcome.run(scratch, text, "solve.time.step=0.01").get("error"))
        .isBetween(3.6, 4.4);
    Restarts.assertSeamless(scratch, text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mesh.box.element=wedge6|a node inside",
        "subsystems.heat.lumped=true|needs method: galerkin",
        "mesh={box: {from: [0, 0, 0], to: [1, 1, 1], cells: [1, 1, 1], element: tet4}, order:"
            + " 3}|use order 2"
      })
  void faultsAreNamed(String setting, String words) {
    Outcome.run(scratch, SOLID, setting).assertFailed(2, words);
  }
}
