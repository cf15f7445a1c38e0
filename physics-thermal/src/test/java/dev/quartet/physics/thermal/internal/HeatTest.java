package dev.quartet.physics.thermal.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.formats.testing.Convergence;
import dev.quartet.formats.testing.SingleSubsystem;
import dev.quartet.model.internal.subsystem.TimeRule;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Heat conduction against exact solutions and published values. */
class HeatTest {
  @ParameterizedTest
  @CsvSource({"tri3, 2", "quad4, 2", "tri6, 3", "quad9, 3"})
  void nonlinearConductionConvergesAtTheOrderOfItsElement(String element, double order) {
    // The exact solution is harmonic, so with k = 1 + T the source is -|grad T|² = -exp(2 y).
    String text =
        """
        parameters: {n: 1, exact: cos(x)*exp(y)}
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [n, n]}}
        materials: {m: {conductivity: 1 + T, heat_source: -exp(2*y)}}
        subsystems: {heat: {boundaries: {where: all, temperature: exact}}}
        monitors: {error: {integral: (T - exact)^2}}
        """;
    assertThat(
            Convergence.order(
                6,
                n ->
                    Math.sqrt(
                        SingleSubsystem.solveSteady(
                                text, "parameters.n=" + n, "mesh.box.element=" + element)
                            .monitor("error"))))
        .isCloseTo(order, within(0.15));
  }

  @ParameterizedTest
  @CsvSource({"euler, 1", "trapezoid, 2", "bdf2, 2"})
  void aCoolingBodyConvergesAtTheOrderOfItsTimeRule(String method, double order) {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 1], element: quad4}}
        materials: {m: {conductivity: 1, density: 2, specific_heat: 3, heat_source: -6*T}}
        subsystems: {heat: {initial: 1}}
        solve: {time: {end: 1, step: 1}}
        monitors: {mean: {mean: T}}
        """;
    TimeRule rule =
        Map.of("euler", TimeRule.EULER, "trapezoid", TimeRule.TRAPEZOID, "bdf2", TimeRule.BDF2)
            .get(method);
    assertThat(
            Convergence.order(
                40,
                steps ->
                    SingleSubsystem.solveUntil(1, steps, rule, text).monitor("mean")
                        - Math.exp(-1)))
        .isCloseTo(order, within(0.1));
  }

  @Test
  void theNafemsT4PlateHasItsPublishedTemperatureAndConservesHeat() {
    SingleSubsystem plate =
        SingleSubsystem.solveSteady(
            """
            mesh: {box: {from: [0, 0], to: [0.6, 1], cells: [24, 40], element: quad9}}
            materials: {m: {conductivity: 52}}
            subsystems:
              heat:
                boundaries:
                  - {where: ymin, temperature: 100}
                  - {where: [xmax, ymax], convection: {coefficient: 750, ambient: 0}}
            monitors: {edge: {probe: T, at: [0.6, 0.2]}, gained: {heat_flow: ymin}, lost: {integral: 750*T, over: [xmax, ymax]}}
            """);
    assertThat(plate.monitor("edge")).isCloseTo(18.25, withinPercentage(0.2));
    assertThat(plate.monitor("gained")).isCloseTo(plate.monitor("lost"), withinPercentage(1e-6));
  }

  @Test
  void aRadiatingFaceObeysTheStefanBoltzmannLaw() {
    SingleSubsystem slab =
        SingleSubsystem.solveSteady(
            """
            mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 1], element: quad4}}
            materials: {m: {conductivity: 10}}
            subsystems:
              heat:
                initial: 400
                boundaries:
                  - {where: xmin, heat_flux: 2000}
                  - {where: xmax, radiation: {emissivity: 0.5, ambient: 300}}
            monitors: {face: {mean: T, over: xmax}}
            """);
    assertThat(slab.monitor("face"))
        .isCloseTo(
            Math.pow(2000 / (0.5 * 5.670374419e-8) + Math.pow(300, 4), 0.25),
            withinPercentage(1e-5));
  }
}
