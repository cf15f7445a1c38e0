package dev.quartet.physics.flow.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.formats.testing.SingleSubsystem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each viscosity law against its definition, and against the exact flow in a channel. */
class RheologyTest {
  /** Plane Couette flow with a shear rate of 4 everywhere. */
  private static final String COUETTE =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad9}}
      materials: {m: {density: 1}}
      subsystems: {flow: {periodic: {between: [xmin, xmax]}, boundaries: {where: ymax, velocity: [4, 0]}}}
      monitors: {stress: {force: ymin, component: x}}
      """;

  /** Half of a channel, in which the shear stress rises from 0 at the centre to 1 at the wall. */
  private static final String CHANNEL =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 20], element: quad9}}
      materials: {m: {density: 1}}
      subsystems: {flow: {periodic: {between: [xmin, xmax], drop: 1}, boundaries: {where: ymin, slip: true}}}
      monitors: {centre: {probe: u, at: [0.5, 0]}}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3|12",
        "{power_law: {consistency: 3, index: 0.5}}|6",
        "{power_law: {consistency: 3, index: 1.5}}|24",
        "{bingham: {yield_stress: 5, viscosity: 2}}|13",
        "{herschel_bulkley: {yield_stress: 5, consistency: 3, index: 0.5}}|11",
        // The viscosity is 1 + (6 - 1) (1 + 15)^(-1/4) = 3.5.
        "{carreau: {viscosity: 6, limiting_viscosity: 1, time_constant: sqrt(15)/4, index: 0.5}}|14"
      })
  void theWallStressInSimpleShearFollowsTheLaw(String law, double stress) {
    assertThat(
            SingleSubsystem.solveSteady(COUETTE, "materials.m.viscosity=" + law).monitor("stress"))
        .isCloseTo(stress, withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // n/(n + 1)
        "{power_law: {consistency: 1, index: 0.25}}|0.2",
        // (1 - τ)²/2
        "{bingham: {yield_stress: 0.5, viscosity: 1}}|0.125",
        // (1 - τ)³/3
        "{herschel_bulkley: {yield_stress: 0.4, consistency: 1, index: 0.5}}|0.072"
      })
  void theCentreOfAChannelMovesAtTheExactSpeed(String law, double speed) {
    assertThat(
            SingleSubsystem.solveSteady(CHANNEL, "materials.m.viscosity=" + law).monitor("centre"))
        .isCloseTo(speed, withinPercentage(0.1));
  }
}
