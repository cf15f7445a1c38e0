package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MechanicsTest {
  private static final String BLOCK =
      """
      mesh: {box: {from: [0, 0], to: [2, 1], cells: [3, 2], element: quad9}}
      materials: {m: {youngs_modulus: 100, poissons_ratio: 0.25, density: 1}}
      subsystems:
        mechanics:
          boundaries: [{where: xmin, displacement: [0, null]}, {where: ymin, displacement: [null, 0]}, {where: xmax, traction: [4, 0]}]
      monitors: {long: {max: displacement_x}, thin: {min: displacement_y}}
      """;

  /** The first mode of a bar has a period of 4. */
  private static final String BAR =
      """
      parameters: {mode: sin(pi*x/2)}
      mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [12, 1], element: quad9}}
      materials: {m: {youngs_modulus: 1, poissons_ratio: 0, density: 1}}
      subsystems: {mechanics: {inertia: true, initial: [mode, 0], boundaries: {where: xmin, displacement: [0, 0]}}}
      solve: {time: {end: 1.5, step: 0.02}}
      monitors: {tip: {probe: displacement_x, at: [1, 0]}, energy: {mean: displacement_rate_x^2 + stress_xx^2}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "subsystems.mechanics.plane=stress|0.08|-0.01",
        "subsystems.mechanics.plane=strain|0.075|-0.0125",
        "geometry=axisymmetric|0.06|-0.02",
        "materials.m={youngs_modulus: [50, 200, 10], poissons_ratio: [0.1, 0, 0], shear_modulus:"
            + " 9}|0.16|-0.008",
        "materials.m={youngs_modulus: [200, 50, 10], poissons_ratio: [0.4, 0, 0], shear_modulus: 9,"
            + " axes: [[0, 1]]}|0.16|-0.008"
      })
  void aUniformPullIsExactByEitherMethod(String setting, double longer, double thinner) {
    for (String method : List.of("galerkin", "edm")) {
      Outcome outcome =
          Outcome.run(scratch, BLOCK, setting, "subsystems.mechanics.method=" + method);
      assertThat(new double[] {outcome.get("long"), outcome.get("thin")})
          .containsExactly(new double[] {longer, thinner}, within(1e-10));
    }
  }

  @Test
  void aLaminaPulledOffItsAxesIsAsSoftAsTheTransformationSays() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BLOCK,
            "materials.m={youngs_modulus: [140, 10, 10], poissons_ratio: 0.3, shear_modulus: 5,"
                + " axes: [[1, 1]]}",
            "subsystems.mechanics={plane: stress, boundaries: [{where: xmin, displacement: [0,"
                + " null]}, {where: xmax, traction: [4, 0]}, {where: ymax, traction: [0,"
                + " -displacement_y]}]}",
            "subsystems.mechanics.body_force=[0, -1e-6*displacement_y]",
            "subsystems.mechanics.boundaries.2={where: ymax, pressure: 0}",
            "monitors.long={mean: displacement_x, over: xmax}");
    assertThat(outcome.get("long"))
        .isCloseTo(2 * (1 / 140.0 + 0.1 + 0.2 - 0.6 / 140), withinPercentage(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hex8", "tet10", "wedge6"})
  void theMeasuresOfAStressFollowItsPrincipalValues(String element) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BLOCK,
            "mesh.box={from: [0, 0, 0], to: [1, 1, 1], cells: [1, 2, 1], element: " + element + "}",
            "materials.m.friction_angle=pi/6",
            "subsystems.mechanics.boundaries=[{where: xmin, displacement: [0, null, null]}, {where:"
                + " ymin, displacement: [null, 0, null]}, {where: zmin, displacement: [null, null,"
                + " 0]}, {where: xmax, pressure: 1}, {where: ymax, pressure: -2}, {where: zmax,"
                + " pressure: 6}]",
            "monitors={a: {max: von_mises}, b: {max: tresca}, c: {max: mohr_coulomb}, d: {max:"
                + " drucker_prager}, e: {reaction: zmin, component: z}}");
    assertThat(Stream.of("a", "b", "c", "d", "e").mapToDouble(outcome::get).toArray())
        .containsExactly(
            new double[] {7, 8, 4 - 2 * 0.5, (7 - 5 / 2.5) / Math.sqrt(3), 6}, within(1e-8));
  }

  @Test
  void aGradedColumnSagsUnderItsWeightAndAPointLoad() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BLOCK,
            "materials.m={youngs_modulus: 3 - x, poissons_ratio: 0}",
            "subsystems.mechanics={body_force: [1, 0], boundaries: [{where: xmin, displacement: [0,"
                + " 0]}, {where: xmax, traction: [1, 0]}]}",
            "monitors.held={reaction: xmin, component: x}");
    assertThat(outcome.get("long")).isCloseTo(2, within(1e-10));
    assertThat(
            Outcome.run(
                    scratch,
                    BLOCK,
                    "subsystems.mechanics.point_forces={at: [1.1, 0.3], force: [5, 0]}",
                    "monitors.held={reaction: xmin, component: x}")
                .get("held"))
        .isCloseTo(-9, within(1e-9));
  }

  @Test
  void newmarksRuleIsOfSecondOrderAndKeepsTheEnergy() throws IOException {
    double[] errors =
        Stream.of(0.1, 0.05)
            .mapToDouble(
                step ->
                    Outcome.run(scratch, BAR, "solve.time.step=" + step).get("tip")
                        - Math.cos(0.75 * Math.PI))
            .toArray();
    assertThat(errors[0] / errors[1]).isBetween(3.6, 4.4);
    double[] energy =
        Outcome.run(scratch, BAR, "solve.time={end: 40, step: 0.5}").history("energy");
    assertThat(energy[energy.length - 1]).isCloseTo(energy[0], withinPercentage(1e-6));
    Restarts.assertSeamless(scratch, BAR);
  }

  @ParameterizedTest
  @ValueSource(strings = {"materials.m.damping=0.4", "materials.m.stiffness_damping=1.6/pi^2"})
  void aDampedBarThatIsStruckRingsDown(String damping) {
    double frequency = Math.sqrt(Math.PI * Math.PI / 4 - 0.04);
    for (String setting :
        List.of(
            "subsystems.mechanics.method=galerkin",
            "subsystems.mechanics.method=edm",
            "solve.time={end: 1.5, tolerance: 1e-6}")) {
      Outcome outcome =
          Outcome.run(
              scratch,
              BAR,
              damping,
              "subsystems.mechanics.initial=null",
              "subsystems.mechanics.initial_velocity=[mode, 0]",
              setting);
      assertThat(outcome.get("tip"))
          .as(setting)
          .isCloseTo(Math.exp(-0.3) * Math.sin(1.5 * frequency) / frequency, withinPercentage(0.2));
    }
  }

  /**
   * The reference is Newmark's recursion for the first mode, with a constant acceleration in the
   * first step.
   */
  @ParameterizedTest
  @ValueSource(strings = {"euler", "trapezoid", "bdf2"})
  void theTimeMethodDoesNotChangeNewmarksRule(String method) {
    double stiffness = Math.PI * Math.PI / 4;
    double damping = 0.2 + 0.05 * stiffness;
    double step = 0.1;
    double u = 0;
    double v = 1;
    double a = 0;
    for (int n = 0; n < 15; n++) {
      double gamma = n == 0 ? 1 : 0.6;
      double beta = n == 0 ? 0.5 : 0.4;
      u += step * v + step * step * (0.5 - beta) * a;
      v += step * (1 - gamma) * a;
      a =
          -(damping * v + stiffness * u)
              / (1 + damping * gamma * step + stiffness * beta * step * step);
      u += beta * step * step * a;
      v += gamma * step * a;
    }
    Outcome outcome =
        Outcome.run(
            scratch,
            BAR,
            "materials.m.damping=0.2",
            "materials.m.stiffness_damping=0.05",
            "subsystems.mechanics.newmark={gamma: 0.6, beta: 0.4}",
            "subsystems.mechanics.initial=null",
            "subsystems.mechanics.initial_velocity=[mode, 0]",
            "solve.time={end: 1.5, step: 0.1, method: " + method + "}");
    assertThat(outcome.get("tip")).isCloseTo(u, withinPercentage(1e-3));
  }

  /** The first mode of a cantilever has ω = 3.516 √(EI/(ρA L⁴)), and the load starts it. */
  @Test
  void oneLayerOfLinearElementsSwingsAsABeam() throws IOException {
    String text =
        """
        parameters: {w: 3.516*sqrt(1e6/12)/400}
        mesh: {box: {from: [0, 0], to: [20, 1], cells: [20, 1]}}
        materials: {m: {youngs_modulus: 1e6, poissons_ratio: 0.3, density: 1}}
        subsystems: {mechanics: {plane: stress, inertia: true, body_force: [0, 1], boundaries: {where: xmin, displacement: [0, 0]}}}
        solve: {time: {end: 1.25*2*pi/w, step: 2*pi/w/200}}
        monitors: {tip: {probe: displacement_y/0.24, at: [20, 0.5]}}
        """;
    assertThat(Outcome.run(scratch, text).get("tip")).isCloseTo(1, within(0.04));
    Restarts.assertSeamless(
        scratch, text.replace("1.25*2*pi/w", "0.2").replace("2*pi/w/200", "0.01"));
  }

  @Test
  void aLargerGammaDamps() {
    assertThat(
            Outcome.run(
                    scratch,
                    BAR,
                    "subsystems.mechanics.newmark.gamma=0.7",
                    "solve.time={end: 8, step: 0.02}")
                .get("tip"))
        .isCloseTo(Math.exp(-0.2 * 0.02 * Math.PI * Math.PI / 4 * 8 / 2), withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource({
    "false, '{}'",
    "false, '{time: {end: 0.3, step: 0.1, method: euler}}'",
    "true, '{time: {end: 0.3, step: 0.1, method: euler}}'"
  })
  @Tag("slow")
  void asAParticipantItGivesTheSameAnswer(boolean inertia, String solve) throws IOException {
    String text =
        BLOCK
            .replace(
                "density: 1",
                "density: 1, specific_heat: 1, conductivity: 9, linear_expansion: 0.1")
            .replace(
                "  mechanics:",
                "  heat: {boundaries: [{where: xmin, temperature: 1}, {where: xmax, temperature:"
                    + " 2}]}\n"
                    + "  mechanics:\n"
                    + "    inertia: "
                    + inertia)
            .replace(
                "monitors: {", "solve: " + solve + "\nmonitors: {through: {heat_flow: xmax}, ");
    Path file = Outcome.write(scratch.resolve("whole.yaml"), text);
    Outcome whole = Outcome.ofFile(file, scratch.resolve("whole"), List.of());
    Coupled run =
        Coupled.start(
            scratch,
            text,
            "--set=subsystems.mechanics={physics: external, reads: [temperature], provides:"
                + " [displacement]}");
    Outcome guest =
        Outcome.of(scratch, List.of("join", file.toString(), "--run", run.folder().toString()));
    assertThat(guest.status()).as(guest.err()).isZero();
    List.of("through", "long")
        .forEach(
            name ->
                assertThat(run.outcome().get(name))
                    .isCloseTo(whole.get(name), withinPercentage(1e-4)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "subsystems.mechanics.boundaries.1={where: ymin, pressure: 1}|free to drift along y",
        "subsystems.mechanics.boundaries=[{where: xmin, displacement: [null, 0]}, {where: ymin,"
            + " displacement: [0, null]}]|free to turn about z",
        "mesh.remove=abs(x - 1) < 0.1|free to drift along x",
        "materials.m.poissons_ratio=0.5|for rubber",
        "materials.m={youngs_modulus: [1, 100, 1], poissons_ratio: 0.3, shear_modulus: 1}|give out"
            + " energy",
        "materials.m.youngs_modulus=[1, 2]|one value or three",
        "subsystems.mechanics.newmark={}|without inertia"
      })
  void faultsAreNamed(String setting, String words) {
    Outcome.run(scratch, BLOCK, setting).assertFailed(2, words);
  }
}
