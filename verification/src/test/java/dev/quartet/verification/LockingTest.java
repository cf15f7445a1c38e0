package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nearly incompressible solids and bending: the right answer, or a warning. */
class LockingTest {
  /** Lamé's thick tube in plane strain. The mean stress is uniform. */
  private static final String TUBE =
      """
      parameters: {nu: 0.49999, r: sqrt(x^2 + y^2), exact: (1 + nu)/5e6*1250*((1 - 2*nu)*r + 9/r)}
      mesh: {box: {from: [1, 0], to: [3, pi/2], cells: [12, 12]}, map: [x*cos(y), x*sin(y)]}
      materials: {m: {youngs_modulus: 5e6, poissons_ratio: nu}}
      subsystems: {mechanics: {boundaries: [{where: ymin, displacement: [null, 0]}, {where: ymax, displacement: [0, null]}, {where: xmin, pressure: 1e4}]}}
      output: {fields: false}
      monitors:
        bore: {mean: sqrt(displacement_x^2 + displacement_y^2)/exact, over: xmin}
        noise: {max: abs(stress_xx + stress_yy + stress_zz - 2500*(1 + nu))/3e4}
      """;

  /** Pure bending in plane strain, which has a quadratic solution. */
  private static final String BEAM =
      """
      parameters: {nu: 0.3, s: 0, tip: 2400*(1 - nu^2)/1e7}
      mesh: {box: {from: [0, -0.5], to: [20, 0.5], cells: [10, 1]}, map: [x + s*y*cos(pi*x/2)*(x > 0.1)*(x < 19.9), y]}
      materials: {m: {youngs_modulus: 1e7, poissons_ratio: nu}}
      subsystems:
        mechanics:
          boundaries: [{where: xmin, displacement: [0, null], traction: [0, -1e3*displacement_y]}, {where: xmax, traction: [-12*y, 0]}]
      output: {fields: false}
      monitors: {deflection: {probe: displacement_y/tip, at: [20, 0]}, stress: {probe: stress_xx/6, at: [11, -0.5]}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "quad4, 0.01, 0.2",
    "quad8, 1e-3, 0.005",
    "quad9, 1e-3, 0.005",
    "quad16, 1e-5, 1e-3",
    "tri6, 1e-3, 0.06"
  })
  void aRubberTubeInThePlane(String element, double error, double noise) {
    Outcome outcome = Outcome.run(scratch, TUBE, "mesh.box.element=" + element);
    assertThat(outcome.get("bore")).isCloseTo(1, within(error));
    assertThat(outcome.get("noise")).isLessThan(noise);
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "hex8, 0.02, 0.25",
    "hex20, 1e-3, 0.01",
    "hex27, 1e-3, 0.01",
    "wedge15, 1e-3, 0.12",
    "tet10, 1e-3, 0.2"
  })
  void aRubberTubeInSpace(String element, double error, double noise) {
    Outcome outcome =
        Outcome.run(
            scratch,
            TUBE,
            "mesh={box: {from: [1, 0, 0], to: [3, pi/2, 0.25], cells: [8, 8, 1], element: "
                + element
                + "}, map: [x*cos(y), x*sin(y), z]}",
            "subsystems.mechanics.boundaries=[{where: ymin, displacement: [null, 0, null]}, {where:"
                + " ymax, displacement: [0, null, null]}, {where: [zmin, zmax], displacement:"
                + " [null, null, 0]}, {where: xmin, pressure: 1e4}]");
    assertThat(outcome.get("bore")).isCloseTo(1, within(error));
    assertThat(outcome.get("noise")).isLessThan(noise);
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"quad4, 0.03", "quad8, 2e-3", "quad9, 2e-3", "tri6, 2e-3"})
  void aRubberSphere(String element, double error) {
    Outcome outcome =
        Outcome.run(
            scratch,
            TUBE,
            "geometry=axisymmetric",
            "mesh.box.element=" + element,
            "parameters.exact=1e4/26/5e6*((1 - 2*nu)*r + (1 + nu)*27/2/r^2)",
            "monitors.noise={mean: (stress_xx + stress_yy + stress_zz)/3e4*26}");
    assertThat(outcome.get("bore")).isCloseTo(1, within(error));
    assertThat(outcome.get("noise")).isCloseTo(1, within(0.03));
  }

  @Test
  void threeEqualModuliGiveTheIsotropicAnswer() {
    for (String element : List.of("mesh.box.element=quad4", "mesh.box.element=tri6")) {
      assertThat(
              Outcome.run(
                      scratch,
                      TUBE,
                      element,
                      "materials.m={youngs_modulus: [5e6, 5e6, 5e6], poissons_ratio: nu,"
                          + " shear_modulus: 2.5e6/(1 + nu), axes: [[1, 2]]}")
                  .get("bore"))
          .isCloseTo(Outcome.run(scratch, TUBE, element).get("bore"), within(1e-6));
    }
  }

  /** No stress in the plane, since T is linear. The bulk modulus would magnify any mismatch. */
  @ParameterizedTest
  @CsvSource({"quad4, 1e-5", "quad9, 1e-5", "tri6, 0.04"})
  void rubberExpandsFreely(String element, double error) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BEAM,
            "mesh.box.element=" + element,
            "parameters.nu=0.4999",
            "materials.m={youngs_modulus: 1e7, poissons_ratio: nu, conductivity: 1,"
                + " linear_expansion: 1e-6}",
            "subsystems.heat={inputs: {displacement: none}, boundaries: {where: all, temperature:"
                + " y}}",
            "subsystems.mechanics.boundaries.1.traction=[0, 0]",
            "parameters.tip=-200e-6*(1 + nu)",
            "monitors.deflection={mean: displacement_y/tip, over: xmax}");
    assertThat(outcome.get("deflection")).isCloseTo(1, within(error));
    assertThat(outcome.get("stress")).isCloseTo(0, within(10 * error));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 0.4999})
  void oneLayerOfRectanglesBendsExactly(double ratio) {
    Outcome outcome = Outcome.run(scratch, BEAM, "parameters.nu=" + ratio);
    assertThat(outcome.get("deflection")).isCloseTo(1, within(1e-6));
    assertThat(outcome.get("stress")).isCloseTo(1, within(1e-6));
    assertThat(outcome.warnings()).isEmpty();
  }

  /** A cantilever 100 long and 1 by 1 under an end load, along the axes or not, in any units. */
  @ParameterizedTest
  @CsvSource({"0, 1, 0", "0.7, 1, 0", "0.7, 1e-6, 0", "0.7, 1e3, 0", "0.7, 1, 1e5"})
  void aRowOfBricksBendsAsABeam(double angle, double unit, double offset) {
    String text =
        """
        parameters: {c: cos(%s), s: sin(%1$s), L: %s, o: %s}
        mesh: {box: {from: [0, 0, 0], to: [100, 1, 1], cells: [20, 1, 1]}, map: [o + L*(c*x - s*z), o + L*y, o + L*(s*x + c*z)]}
        materials: {m: {youngs_modulus: 1e7, poissons_ratio: 0}}
        subsystems: {mechanics: {boundaries: [{where: xmin, displacement: [0, 0, 0]}, {where: xmax, traction: [-s, 0, c]}]}}
        monitors: {tip: {mean: (c*displacement_z - s*displacement_x)/L, over: xmax}}
        """
            .formatted(angle, unit, offset);
    Outcome outcome = Outcome.run(scratch, text);
    assertThat(outcome.get("tip")).isCloseTo(0.4, withinPercentage(0.1));
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hex8", "wedge6", "tet10", "hex20"})
  void distortedElementsPassThePatchTest(String element) {
    String text =
        """
        mesh:
          box: {from: [0, 0, 0], to: [1, 1, 1], cells: [2, 2, 2], element: %s}
          map: [x + 0.2*y*z + 0.1*x*y, y + 0.15*x*z, z + 0.1*x*y*z]
        materials: {m: {youngs_modulus: 1000, poissons_ratio: 0.49}}
        subsystems: {mechanics: {quadrature: 6, boundaries: [{where: all, displacement: [1e-3*(x + y), 2e-3*z, 0]}]}}
        monitors: {error: {max: abs(stress_xy - 1/2.98) + abs(stress_yy - 0.49/1.49/0.02) + abs(displacement_y - 2e-3*z)}}
        """
            .formatted(element);
    assertThat(Outcome.run(scratch, text).get("error")).isLessThan(1e-8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"mesh.box.element=tri3|mesh.order", "subsystems.mechanics.method=edm|galerkin"})
  void whatStillLocksInVolumeIsNamed(String setting, String remedy) {
    Outcome outcome = Outcome.run(scratch, TUBE, setting);
    assertThat(outcome.get("bore")).isLessThan(0.95);
    outcome.assertWarned("incompressible", remedy);
    assertThat(Outcome.run(scratch, TUBE, setting, "parameters.nu=0.3").warnings()).isEmpty();
    assertThat(Outcome.run(scratch, TUBE, setting, "subsystems.mechanics.plane=stress").warnings())
        .isEmpty();
    Outcome.run(scratch, TUBE, setting, "materials.m.poissons_ratio=0.499 - 0.001*x")
        .assertWarned("incompressible");
  }

  @ParameterizedTest
  @CsvSource({
    "tri3, 10, 1, 0",
    "tri3, 80, 4, 0",
    "tri3, 40, 8, 0",
    "tri3, 240, 12, 0",
    "quad4, 10, 1, 0.3",
    "quad4, 10, 4, 0.3",
    "quad4, 10, 1, 0.03",
    "tri6, 10, 1, 0"
  })
  void bendingIsWithinFivePerCentOrWarnedOf(String element, int along, int across, double taper) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BEAM,
            "mesh.box.element=" + element,
            "mesh.box.cells=[%d, %d]".formatted(along, across),
            "parameters.s=" + taper);
    if (outcome.get("deflection") < 0.95) {
      outcome.assertWarned("bending", element, "mesh.order");
    } else {
      assertThat(outcome.warnings()).isEmpty();
    }
  }

  /** The reference is the force on 100 by 24 quadratic elements. */
  @ParameterizedTest
  @CsvSource({"quad4, 1", "quad4, 4", "quad4, 8", "quad9, 2"})
  void aBondedPadIsWithinFivePerCentOrWarnedOf(String element, int layers) {
    String text =
        """
        geometry: axisymmetric
        mesh: {box: {from: [0, 0], to: [0.05, 0.01], cells: [30, %d], element: %s}}
        materials: {rubber: {youngs_modulus: 3e6, poissons_ratio: 0.4995}}
        subsystems: {mechanics: {boundaries: [{where: ymin, displacement: [0, 0]}, {where: ymax, displacement: [0, -2e-5]}]}}
        monitors: {force: {reaction: ymin, component: y}}
        """
            .formatted(layers, element);
    Outcome outcome = Outcome.run(scratch, text);
    if (outcome.get("force") > 1.05 * 592.4) {
      outcome.assertWarned("bonded", "mesh.order");
    } else {
      assertThat(outcome.get("force")).isCloseTo(592.4, withinPercentage(5));
      assertThat(outcome.warnings()).isEmpty();
    }
  }

  /** Castigliano's quarter ring. */
  @ParameterizedTest
  @CsvSource({"8, true", "16, false"})
  void theTaperOfARingLocksOnlyIfItIsCoarse(int cells, boolean locks) {
    String text =
        """
        mesh: {box: {from: [0.995, 0], to: [1.005, pi/2], cells: [1, %d]}, map: [x*cos(y), x*sin(y)]}
        materials: {m: {youngs_modulus: 1e11, poissons_ratio: 0.3}}
        subsystems: {mechanics: {plane: stress, boundaries: [{where: ymin, displacement: [0, 0]}, {where: ymax, traction: [0, 100]}]}}
        monitors: {tip: {probe: displacement_y/(3*pi/1e5), at: [0, 1]}}
        """
            .formatted(cells);
    Outcome outcome = Outcome.run(scratch, text);
    assertThat(outcome.get("tip") < 0.95).isEqualTo(locks);
    assertThat(outcome.warnings()).hasSize(locks ? 1 : 0);
  }

  @Test
  void largeRotationsAndStrainsAreNamed() {
    // The tip turns by 218/E radians.
    assertThat(Outcome.run(scratch, BEAM, "materials.m.youngs_modulus=1500").warnings()).isEmpty();
    Outcome.run(scratch, BEAM, "materials.m.youngs_modulus=500")
        .assertWarned("rotation", "too large");
    Outcome.run(scratch, TUBE, "materials.m.youngs_modulus=1e5")
        .assertWarned("strain", "too large");
  }

  /** A clamped strip deflects by p L⁴/(32 E t³), and stretching stiffens it by 0.7 (w/t)². */
  @ParameterizedTest
  @CsvSource({"0.1, 0", "0.6, 1"})
  void aClampedStripThatDeflectsByMuchOfItsThicknessIsNamed(double deflection, int warnings) {
    for (boolean half : List.of(false, true)) {
      String text =
          """
          mesh: {box: {from: [0, 0], to: [%s, 1], cells: [40, 1]}}
          materials: {m: {youngs_modulus: 1e8, poissons_ratio: 0}}
          subsystems: {mechanics: {boundaries: [{where: xmin, displacement: [0, 0]}, {where: xmax, displacement: %s}, {where: ymax, pressure: 32*%s}]}}
          monitors: {sag: {max: -displacement_y}}
          """
              .formatted(half ? 50 : 100, half ? "[0, null]" : "[0, 0]", deflection);
      Outcome outcome = Outcome.run(scratch, text);
      assertThat(outcome.get("sag")).isCloseTo(deflection, withinPercentage(1));
      assertThat(outcome.warnings())
          .hasSize(warnings)
          .allMatch(warning -> warning.contains("membrane"));
    }
  }
}
