package dev.quartet.physics.mechanics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.formats.testing.CaseText;
import dev.quartet.formats.testing.Convergence;
import dev.quartet.formats.testing.Jacobians;
import dev.quartet.formats.testing.SingleSubsystem;
import dev.quartet.model.internal.subsystem.TimeRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Elastic solids against exact solutions, and their Jacobian against finite differences. */
class MechanicsTest {
  @ParameterizedTest
  @CsvSource({"quad4, 0.3, 2", "quad9, 0.3, 3", "quad9, 0.4999, 3"})
  void lamesThickCylinderConvergesAtTheOrderOfItsElement(
      String element, double poisson, double order) {
    String text =
        """
        geometry: axisymmetric
        parameters: {n: 1, nu: 0.3, exact: (1 + nu)/3000*((1 - 2*nu)*x + 4/x)}
        mesh: {box: {from: [1, 0], to: [2, 0.1], cells: [n, 1]}}
        materials: {m: {youngs_modulus: 1000, poissons_ratio: nu}}
        subsystems: {mechanics: {boundaries: [{where: [ymin, ymax], displacement: [null, 0]}, {where: xmin, pressure: 1}]}}
        monitors: {error: {integral: (displacement_x - exact)^2}}
        """;
    assertThat(
            Convergence.order(
                8,
                n ->
                    Math.sqrt(
                        SingleSubsystem.solveSteady(
                                text,
                                "parameters.n=" + n,
                                "parameters.nu=" + poisson,
                                "mesh.box.element=" + element)
                            .monitor("error"))))
        .isCloseTo(order, within(0.15));
  }

  @Test
  void aCantileverBendsAsBeamTheorySaysAndItsSupportCarriesTheLoad() {
    SingleSubsystem beam =
        SingleSubsystem.solveSteady(
            """
            mesh: {box: {from: [0, 0], to: [20, 1], cells: [20, 2], element: quad9}}
            materials: {m: {youngs_modulus: 1.0e+6, poissons_ratio: 0}}
            subsystems: {mechanics: {boundaries: [{where: xmin, displacement: [0, 0]}, {where: xmax, traction: [0, -1]}]}}
            monitors: {tip: {mean: displacement_y, over: xmax}, support: {reaction: xmin, component: y}}
            """);
    // Timoshenko's beam: P L³/(3 E I) + P L/(κ G A), with κ = 5/6.
    assertThat(beam.monitor("tip"))
        .isCloseTo(-(8000 / (3e6 / 12) + 20 / (5.0 / 6 * 0.5e6)), withinPercentage(0.05));
    assertThat(beam.monitor("support")).isCloseTo(1, within(1e-7));
  }

  @Test
  void newmarksMethodIsOfSecondOrderForARingingBar() {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [16, 1], element: quad9}}
        materials: {m: {youngs_modulus: 1, poissons_ratio: 0, density: 1}}
        subsystems: {mechanics: {inertia: true, initial: [0.001*sin(pi*x/2), 0], boundaries: {where: xmin, displacement: [0, 0]}}}
        solve: {time: {end: 1, step: 1}}
        monitors: {tip: {mean: displacement_x, over: xmax}}
        """;
    // The first mode has a period of 4, so the tip passes through 0 at t = 1.
    assertThat(
            Convergence.order(
                40,
                steps ->
                    SingleSubsystem.solveUntil(1, steps, TimeRule.TRAPEZOID, text).monitor("tip")))
        .isCloseTo(2, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "geometry=planar",
        "geometry=axisymmetric",
        "subsystems.mechanics.method=edm",
        "mesh.box.element=quad4",
        "mesh.box.element=tri6",
        "materials.m.poissons_ratio=0.47 + any/200"
      })
  void theJacobianMatchesFiniteDifferences(String setting) {
    String text =
        """
        parameters: {any: 2 + 0.3*sin(x + 9*displacement_x)}
        mesh: {box: {from: [1, 0], to: [2, 1], cells: [2, 2], element: quad9}}
        materials: {m: {density: any, youngs_modulus: any, poissons_ratio: any/9, damping: any, stiffness_damping: any}}
        subsystems:
          mechanics: {inertia: true, body_force: [any, 0], boundaries: [{where: xmin, displacement: [0, 0]}, {where: xmax, pressure: any}]}
        solve: {time: {end: 1, step: 1}}
        """;
    Jacobians.assertMatches(CaseText.read(text, setting), 0.02);
  }
}
