package dev.quartet.physics.flow.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.formats.testing.CaseText;
import dev.quartet.formats.testing.Jacobians;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Jacobian of flow against finite differences, with properties that depend on its fields. */
class FlowJacobianTest {
  private static final String CASE =
      """
      parameters: {any: 2 + 0.3*sin(u - v + p + x*t) + 0.01*shear_rate}
      mesh:
        box: {from: [1, 0], to: [2, 1], cells: [2, 2], element: quad9}
        map: [x + 0.1*y^2, y + 0.1*x^2]
      materials: {m: {density: any, viscosity: any}}
      subsystems:
        flow:
          body_force: [0, any]
          boundaries:
            - {where: xmin, velocity: [any, null], pressure: any}
            - {where: xmax, outflow: any}
            - {where: ymax, traction: [any, 1]}
      solve: {time: {end: 1, step: 1}}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=quad9",
        "mesh.box.element=tri6",
        "geometry=axisymmetric",
        "subsystems.flow.pressure=penalty",
        "materials.m.mixing_length=0.1",
        "materials.m.porous={permeability: any, porosity: 0.5, forchheimer: any,"
            + " effective_viscosity: any}",
        "subsystems.flow.boundaries.2={where: ymax, slip: true, shear_stress: any}",
        "subsystems.flow.boundaries.2={where: ymax, slip: true, release: true}"
      })
  void matchesFiniteDifferences(String setting) {
    Jacobians.assertMatches(CaseText.read(CASE, setting), 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"quad4", "tri3"})
  void linearElementsMatchFiniteDifferences(String element) {
    Jacobians.assertMatches(
        CaseText.read(
            CASE,
            "mesh.order=1",
            "mesh.box.element=" + element,
            "subsystems.flow.stabilised=false"),
        1);
  }

  @Test
  void turbulenceMatchesFiniteDifferences() {
    Jacobians.assertMatches(
        CaseText.read(
            CASE,
            "mesh.order=1",
            "mesh.box.element=quad4",
            "materials.m={density: 2, viscosity: 0.1}",
            "subsystems.flow={turbulence: sst, stabilised: false, boundaries: [{where: ymax, slip:"
                + " true}]}"),
        1);
  }

  @Test
  void stabilisedFlowLacksOnlyTheDerivativeOfItsMeanSpeed() {
    SubsystemInstance flow =
        CaseText.read(CASE, "subsystems.flow.stabilised=true", "materials.m.viscosity=any/50")
            .instances()
            .get(0);
    Random random = new Random(11);
    int count = flow.descriptor().stateSize();
    double[] state = random.doubles(count).toArray();
    SubsystemHistory history =
        SubsystemHistory.atRest(Doubles.adopt(random.doubles(count).toArray()));
    // That derivative has rank one, so what the Jacobian lacks is the same vector in any direction.
    double[] first = Jacobians.error(flow, state, random.doubles(count, -1, 1).toArray(), history);
    double[] second = Jacobians.error(flow, state, random.doubles(count, -1, 1).toArray(), history);
    assertThat(Vectors.times(Vectors.dot(first, second) / Vectors.dot(first, first), first))
        .containsExactly(second, within(1e-6));
  }
}
