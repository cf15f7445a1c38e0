package dev.quartet.physics.transport.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.formats.testing.SingleSubsystem;
import org.junit.jupiter.api.Test;

/** Electric conduction against Ohm's and Joule's laws. */
class ElectricTest {
  @Test
  void resistancesInSeriesAddAndDissipateThePowerSupplied() {
    SingleSubsystem bar =
        SingleSubsystem.solveSteady(
            """
            mesh:
              box: {from: [0, 0], to: [2, 1], cells: [4, 1], element: quad4}
              regions: {left: x < 1, right: x > 1}
            materials: {left: {electrical_conductivity: 1}, right: {electrical_conductivity: 0.5}}
            subsystems: {electric: {boundaries: [{where: xmin, potential: 6}, {where: xmax, potential: 0}]}}
            monitors: {current: {current: xmin}, joint: {probe: V, at: [1, 0.5]}, power: {integral: joule_heating}}
            """);
    assertThat(bar.monitor("current")).isCloseTo(2, within(1e-9));
    assertThat(bar.monitor("joint")).isCloseTo(4, within(1e-9));
    assertThat(bar.monitor("power")).isCloseTo(6 * 2, within(1e-8));
  }

  @Test
  void aCoaxialGapHasALogarithmicResistance() {
    SingleSubsystem gap =
        SingleSubsystem.solveSteady(
            """
            geometry: axisymmetric
            mesh: {box: {from: [1, 0], to: [2, 1], cells: [8, 1], element: quad9}}
            materials: {m: {electrical_conductivity: 3}}
            subsystems: {electric: {boundaries: [{where: xmin, potential: 1}, {where: xmax, potential: 0}]}}
            monitors: {current: {current: xmin}}
            """);
    assertThat(gap.monitor("current"))
        .isCloseTo(2 * Math.PI * 3 / Math.log(2), withinPercentage(1e-3));
  }
}
