package dev.quartet.physics.flow.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.formats.testing.Convergence;
import dev.quartet.formats.testing.SingleSubsystem;
import dev.quartet.model.internal.subsystem.TimeRule;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Incompressible flow against exact solutions. */
class FlowTest {
  @ParameterizedTest
  @ValueSource(strings = {"tri6", "quad9"})
  void kovasznayFlowConvergesAtTheTaylorHoodOrders(String element) {
    String text =
        """
        parameters: {n: 1, L: 20 - sqrt(400 + 4*pi^2), U: 1 - exp(L*x)*cos(2*pi*y), W: L/(2*pi)*exp(L*x)*sin(2*pi*y),
          P: (exp(2*L) - 1)/(4*L) - exp(2*L*x)/2}
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [n, n]}}
        materials: {m: {density: 1, viscosity: 1/40}}
        subsystems: {flow: {boundaries: {where: all, velocity: [U, W]}}}
        monitors: {velocity: {integral: (u - U)^2 + (v - W)^2}, pressure: {integral: (p - P)^2}}
        """;
    Map<Integer, SingleSubsystem> flows =
        Map.of(
            8, SingleSubsystem.solveSteady(text, "parameters.n=8", "mesh.box.element=" + element),
            16,
                SingleSubsystem.solveSteady(
                    text, "parameters.n=16", "mesh.box.element=" + element));
    assertThat(Convergence.order(8, n -> Math.sqrt(flows.get(n).monitor("velocity"))))
        .isGreaterThan(2.85);
    assertThat(Convergence.order(8, n -> Math.sqrt(flows.get(n).monitor("pressure"))))
        .isGreaterThan(1.85);
  }

  @Test
  void pipeFlowObeysHagenPoiseuilleAndItsWallBalancesThePressure() {
    SingleSubsystem pipe =
        SingleSubsystem.solveSteady(
            """
            geometry: axisymmetric
            mesh: {box: {from: [0, 0], to: [1, 2], cells: [2, 2], element: quad9}}
            materials: {m: {density: 1, viscosity: 2}}
            subsystems: {flow: {boundaries: [{where: ymin, velocity: [0, 1 - x^2]}, {where: ymax, outflow: 0}]}}
            monitors: {drop: {mean: p, over: ymin}, discharge: {integral: v, over: ymax}, drag: {force: xmax, component: y}}
            """);
    assertThat(pipe.monitor("discharge")).isCloseTo(Math.PI / 2, within(1e-9));
    assertThat(pipe.monitor("drop")).isCloseTo(16, within(1e-8));
    assertThat(pipe.monitor("drag")).isCloseTo(16 * Math.PI, within(1e-8));
  }

  @Test
  void aPorousLayerObeysDarcysLaw() {
    SingleSubsystem layer =
        SingleSubsystem.solveSteady(
            """
            mesh: {box: {from: [0, 0], to: [2, 1], cells: [2, 2], element: quad9}}
            materials: {m: {density: 1, viscosity: 4, porous: {permeability: 0.01, porosity: 0.5}}}
            subsystems: {flow: {boundaries: [{where: xmin, pressure: 8}, {where: xmax, pressure: 0}]}}
            monitors: {speed: {mean: u}}
            """);
    assertThat(layer.monitor("speed")).isCloseTo(0.01 / 4 * 8 / 2, withinPercentage(1e-6));
  }

  @Test
  void aShearWaveDecaysAtItsViscousRate() {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 8], element: quad9}}
        materials: {m: {density: 2, viscosity: 0.2}}
        subsystems: {flow: {initial: [sin(pi*y), 0], periodic: {between: [xmin, xmax]}}}
        solve: {time: {end: 1, step: 1}}
        monitors: {centre: {probe: u, at: [0.5, 0.5]}}
        """;
    assertThat(SingleSubsystem.solveUntil(1, 40, TimeRule.BDF2, text).monitor("centre"))
        .isCloseTo(Math.exp(-0.1 * Math.PI * Math.PI), withinPercentage(0.1));
  }
}
