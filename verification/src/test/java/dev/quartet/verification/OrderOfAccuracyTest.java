package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Manufactured and exact solutions on curved meshes, with the order at which the error falls. */
class OrderOfAccuracyTest {
  private static final String MESH =
      """
      mesh:
        box: {from: [0, 0], to: [1, 1], cells: [n, n], element: quad9}
        map: [x + 0.05*sin(pi*x)*sin(2*pi*y), y + 0.05*sin(2*pi*x)*sin(pi*y)]
      """;

  @TempDir Path scratch;

  private double order(String text, String monitor, String... settings) {
    double[] errors =
        IntStream.of(8, 16)
            .mapToDouble(
                n ->
                    Outcome.run(
                            scratch,
                            text,
                            Stream.concat(Stream.of("parameters.n=" + n), Stream.of(settings))
                                .toArray(String[]::new))
                        .get(monitor))
            .toArray();
    return Math.log(errors[0] / errors[1]) / Math.log(4);
  }

  @ParameterizedTest
  @CsvSource({"tri3, 2", "quad4, 2", "tri6, 3", "quad8, 3", "quad9, 3"})
  @Tag("slow")
  void nonlinearConductionWithAdvection(String element, double order) {
    // With k = 1 + T, div(k grad T) = k lap T + |grad T|², and lap T gains dT/dx / x about an axis.
    String text =
        MESH
            + """
            parameters: {n: 1, axial: 0, exact: cos(x)*exp(y), Tx: -sin(x)*exp(y)}
            materials:
              m: {conductivity: 1 + T, density: 2, specific_heat: 3, heat_source: 6*(5*x*Tx + 8*exact) - Tx^2 - exact^2 - axial*(1 + exact)*Tx/x}
            subsystems: {heat: {velocity: [5*x, 8], boundaries: [{where: [xmax, ymin], temperature: exact},
              {where: ymax, convection: {coefficient: 2, ambient: exact + (1 + exact)*exact/2}}]}}
            monitors: {error: {integral: (T - exact)^2}}
            """;
    assertThat(order(text, "error", "mesh.box.element=" + element)).isGreaterThan(order - 0.15);
    assertThat(
            order(
                text,
                "error",
                "mesh.box.element=" + element,
                "geometry=axisymmetric",
                "parameters.axial=1"))
        .isGreaterThan(order - 0.15);
  }

  @ParameterizedTest
  @CsvSource({"tri3, 2", "quad4, 2", "tri6, 3", "quad9, 3"})
  void advectionWithNextToNoDiffusion(String element, double order) {
    String text =
        MESH
            + """
            parameters: {n: 1, exact: cos(x)*exp(y)}
            materials: {m: {conductivity: 1e-7, density: 1, specific_heat: 1, heat_source: (2*cos(x) - sin(x))*exp(y)}}
            subsystems: {heat: {velocity: [1, 2], boundaries: [{where: [xmin, ymin], temperature: exact}]}}
            monitors: {error: {integral: (T - exact)^2}}
            """;
    assertThat(order(text, "error", "mesh.box.element=" + element)).isGreaterThan(order - 0.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tri6", "quad8", "quad9"})
  void kovasznayFlow(String element) {
    String text =
        MESH
            + """
            parameters: {n: 1, L: 20 - sqrt(400 + 4*pi^2), U: 1 - exp(L*x)*cos(2*pi*y), W: L/(2*pi)*exp(L*x)*sin(2*pi*y),
              P: (exp(2*L) - 1)/(4*L) - exp(2*L*x)/2}
            materials: {m: {density: 1, viscosity: 1/40}}
            subsystems: {flow: {boundaries: [{where: all, velocity: [U, W]}]}}
            monitors: {velocity: {integral: (u - U)^2 + (v - W)^2}, pressure: {integral: (p - P)^2}}
            """;
    assertThat(order(text, "velocity", "mesh.box.element=" + element)).isGreaterThan(2.85);
    assertThat(order(text, "pressure", "mesh.box.element=" + element)).isGreaterThan(1.85);
  }

  @Test
  void axisymmetricStagnationFlowAndPipeFlowAreExact() {
    String text =
        """
        geometry: axisymmetric
        mesh: {box: {from: [0, 0], to: [1, 2], cells: [3, 4], element: tri3}}
        materials: {m: {density: 1, viscosity: 2}}
        subsystems: {flow: {boundaries: [{where: ymin, velocity: [0, 1 - x^2]}, {where: ymax, outflow: 3}]}}
        monitors: {inlet: {mean: p, over: ymin}, drag: {force: xmax, component: y}, axis: {mean: v, over: xmin}, error: {max: abs(u - x)}}
        """;
    Outcome pipe = Outcome.run(scratch, text);
    assertThat(pipe.get("inlet")).isCloseTo(3 + 4 * 2 * 2, within(1e-8));
    assertThat(pipe.get("drag")).isCloseTo(16 * Math.PI, within(1e-8));
    assertThat(pipe.get("axis")).isCloseTo(1, within(1e-9));
    Outcome stagnation =
        Outcome.run(
            scratch,
            text,
            "subsystems.flow={inertia: false, boundaries: [{where: [ymin, ymax], velocity: [x,"
                + " -2*y]}, {where: xmax, traction: [0, 0]}]}");
    assertThat(stagnation.get("error")).isLessThan(1e-10);
    assertThat(stagnation.get("inlet")).isCloseTo(4, within(1e-8));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"euler, 1", "trapezoid, 2", "bdf2, 2"})
  void transientFlowAndHeatWithACapacityThatVaries(String method, double order) {
    String text =
        """
        parameters: {n: 1, exact: (1 + x^2)*(2 + sin(3*t))}
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [3, 3], element: quad9}}
        materials:
          m: {density: 1, viscosity: 0.1, conductivity: 0.1, specific_heat: T + t,
              heat_source: (exact + t)*((1 + x^2)*3*cos(3*t) + y^2*sin(3*t)*2*x*(2 + sin(3*t))) - 0.2*(2 + sin(3*t))}
        subsystems:
          flow: {body_force: [3*y^2*cos(3*t) - 0.2*sin(3*t), 0], boundaries: [{where: all, velocity: [y^2*sin(3*t), 0]}]}
          heat: {initial: exact, boundaries: [{where: xmax, temperature: exact}]}
        solve: {time: {end: 1, step: 0.25/n}}
        monitors: {error: {integral: (T - exact)^2 + (u - y^2*sin(3*t))^2 + p^2}}
        """;
    assertThat(order(text, "error", "solve.time.method=" + method)).isCloseTo(order, within(0.15));
  }
}
