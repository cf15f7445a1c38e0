package dev.quartet.physics.mechanics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.formats.testing.SingleSubsystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Homogeneous states of stress, which every element must reproduce exactly. */
class HookesLawTest {
  /** A unit square under a uniaxial stress of 2 along x, with E = 1000 and ν = 0.25. */
  private static final String SQUARE =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad4}}
      materials: {m: {youngs_modulus: 1000, poissons_ratio: 0.25}}
      subsystems:
        mechanics:
          boundaries:
            - {where: xmin, displacement: [0, null]}
            - {where: ymin, displacement: [null, 0]}
            - {where: xmax, traction: [2, 0]}
      monitors:
        along: {mean: displacement_x, over: xmax}
        across: {mean: displacement_y, over: ymax}
        normal: {mean: stress_zz}
      """;

  @ParameterizedTest
  @ValueSource(strings = {"tri3", "quad4", "tri6", "quad8", "quad9"})
  void planeStress(String element) {
    SingleSubsystem square =
        SingleSubsystem.solveSteady(
            SQUARE, "subsystems.mechanics.plane=stress", "mesh.box.element=" + element);
    assertThat(square.monitor("along")).isCloseTo(2e-3, within(1e-12));
    assertThat(square.monitor("across")).isCloseTo(-0.25 * 2e-3, within(1e-12));
    assertThat(square.monitor("normal")).isCloseTo(0, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.25, 0.4999})
  void planeStrain(double poisson) {
    SingleSubsystem square =
        SingleSubsystem.solveSteady(SQUARE, "materials.m.poissons_ratio=" + poisson);
    assertThat(square.monitor("along")).isCloseTo((1 - poisson * poisson) * 2e-3, within(1e-12));
    assertThat(square.monitor("across")).isCloseTo(-poisson * (1 + poisson) * 2e-3, within(1e-12));
    assertThat(square.monitor("normal")).isCloseTo(2 * poisson, within(1e-8));
  }

  @Test
  void simpleShearGivesTheShearModulus() {
    SingleSubsystem square =
        SingleSubsystem.solveSteady(
            SQUARE,
            "subsystems.mechanics.boundaries={where: all, displacement: [0.001*y, 0]}",
            "monitors.shear={mean: stress_xy}");
    assertThat(square.monitor("shear")).isCloseTo(0.001 * 1000 / (2 * 1.25), within(1e-10));
  }

  @Test
  void anOrthotropicCubeContractsByItsOwnPoissonRatios() {
    SingleSubsystem cube =
        SingleSubsystem.solveSteady(
            """
            mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [1, 1, 1], element: hex8}}
            materials: {m: {youngs_modulus: [1000, 500, 250], poissons_ratio: [0.3, 0.2, 0.1], shear_modulus: [100, 100, 100]}}
            subsystems:
              mechanics:
                boundaries:
                  - {where: xmin, displacement: [0, null, null]}
                  - {where: ymin, displacement: [null, 0, null]}
                  - {where: zmin, displacement: [null, null, 0]}
                  - {where: xmax, traction: [1, 0, 0]}
            monitors:
              first: {mean: displacement_x, over: xmax}
              second: {mean: displacement_y, over: ymax}
              third: {mean: displacement_z, over: zmax}
            """);
    assertThat(cube.monitor("first")).isCloseTo(1e-3, within(1e-12));
    assertThat(cube.monitor("second")).isCloseTo(-0.3e-3, within(1e-12));
    assertThat(cube.monitor("third")).isCloseTo(-0.2e-3, within(1e-12));
  }
}
