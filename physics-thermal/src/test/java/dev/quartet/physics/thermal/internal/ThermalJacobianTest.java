package dev.quartet.physics.thermal.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.formats.testing.CaseText;
import dev.quartet.formats.testing.Jacobians;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.subsystem.TrialState;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Jacobians of heat and radiation against finite differences. */
class ThermalJacobianTest {
  private static final String CASE =
      """
      parameters: {any: 2 + 0.3*sin(T + x*t)}
      constants: {stefan_boltzmann: 1}
      mesh:
        box: {from: [1, 0], to: [2, 1], cells: [2, 2], element: quad9}
        map: [x + 0.1*y^2, y + 0.1*x^2]
      materials:
        m: {density: any, specific_heat: any, heat_source: any, conductivity: {of: any, table: [[0, 0.01], [5, 0.1]]}}
      subsystems:
        heat:
          boundaries:
            - {where: xmin, temperature: any}
            - {where: xmax, heat_flux: any}
            - {where: ymax, convection: {coefficient: any, ambient: any}}
            - {where: ymin, radiation: {emissivity: any/4, ambient: any}}
      solve: {time: {end: 1, step: 1}}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=quad9",
        "mesh.box.element=tri3",
        "geometry=axisymmetric",
        "subsystems.heat.velocity=[1, 0.5]",
        "subsystems.radiation={enclosures: [{region: box, emissivity: any/4}]}"
      })
  void matchesFiniteDifferences(String setting) {
    Jacobians.assertMatches(CaseText.read(CASE, setting), 1);
  }

  @Test
  void theBoundingDiffusionMatchesFiniteDifferences() {
    String text =
"""
mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad9}}
materials: {m: {density: 1, specific_heat: 1, conductivity: 0.01}}
subsystems: {heat: {velocity: [1, 0.5], boundaries: {where: xmin, inflow_temperature: 0.5}}}
solve: {time: {end: 1, step: 1}}
""";
    SubsystemInstance heat = CaseText.read(text).instances().get(0);
    Random random = new Random(11);
    int count = heat.descriptor().stateSize();
    double[] state = random.doubles(count).toArray();
    double[] direction = random.doubles(count, -1, 1).toArray();
    // The extremes stay as they are, since the range is taken as given.
    state[0] = 0;
    state[1] = 1;
    Arrays.fill(direction, 0, 2, 0);
    SubsystemHistory narrow =
        SubsystemHistory.atRest(Doubles.adopt(random.doubles(count, 0.4, 0.6).toArray()));
    assertThat(
            heat.subsystem()
                .jacobian(new TrialState(Jacobians.STEP, Doubles.copyOf(state), narrow))
                .get(0, 0))
        .isGreaterThan(
            2
                * heat.subsystem()
                    .jacobian(new TrialState(Jacobians.STEP, narrow.state(), narrow))
                    .get(0, 0));
    assertThat(Jacobians.error(heat, state, direction, narrow))
        .containsExactly(new double[count], within(1e-6));
  }
}
