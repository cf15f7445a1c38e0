package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flow on a mesh that goes with the material. */
class MovingMeshTest {
  private static final String BILLET =
      """
      parameters: {load: 2}
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad9}}
      materials: {m: {density: 1, viscosity: 1, conductivity: 1e-9, specific_heat: 1}}
      subsystems:
        flow:
          frame: lagrangian
          inertia: false
          boundaries: [{where: [xmin, ymin], slip: true}, {where: xmax, pressure: 0}, {where: ymax, pressure: load}]
        heat: {initial: y}
      solve: {time: {end: 1, step: 0.1}}
      monitors: {height: {max: y}, warmth: {probe: T, at: [0.5, 0.75]}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "solve.time.method=trapezoid, 0.5",
    "solve.time.method=bdf2, 0.5",
    "solve.scheme=iterated, 0.5",
    "geometry=axisymmetric, 0.666666666667"
  })
  void itIsOfSecondOrderAndCarriesItsHeat(String setting, double rate) {
    double[] errors =
        Stream.of(0.05, 0.025)
            .mapToDouble(
                step -> {
                  Outcome outcome =
                      Outcome.run(scratch, BILLET, setting, "solve.time.step=" + step);
                  assertThat(outcome.get("warmth")).isCloseTo(0.75, within(1e-6));
                  return outcome.get("height") - Math.exp(-rate);
                })
            .toArray();
    assertThat(errors[0] / errors[1]).isBetween(3.6, 4.4);
  }

  @Test
  void noStepMovesFurtherThanItMay() throws IOException {
    String setting = "solve.time={end: 1, step: 0.5, max_change: {displacement: 0.05}}";
    double[] widths =
        Outcome.run(scratch, BILLET, setting, "monitors.height={max: x}").history("height");
    assertThat(
            IntStream.range(1, widths.length)
                .mapToDouble(i -> widths[i] - widths[i - 1])
                .max()
                .orElseThrow())
        .isBetween(0.035, 0.05);
    Restarts.assertSeamless(scratch, BILLET, setting);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "inflow: speed, release: true",
        "velocity: [null, -speed], release: true",
        "velocity: [null, -speed], release: +y"
      })
  void aDieThatDrawsBackLetsGoAndPressesAgainWhenItReturns(String die) throws IOException {
    String[] settings = {
      "parameters.speed=if(1 < t < 2, -0.2, 0.2)",
      "subsystems.flow.boundaries.2={where: ymax, " + die + "}",
      "solve.time={end: 4, step: 0.1, method: euler}",
      "monitors.force={force: ymax, component: y}"
    };
    Outcome outcome = Outcome.run(scratch, BILLET, settings);
    double[] heights = outcome.history("height");
    assertThat(new double[] {heights[9], heights[19], heights[28], heights[39]})
        .containsExactly(new double[] {0.8, 0.8, 0.8, 0.6}, within(1e-7));
    assertThat(outcome.history("force")[25]).isCloseTo(0, within(1e-7));
    assertThat(outcome.get("force")).isCloseTo(4 * 0.2 / 0.36, withinPercentage(3));
    Restarts.assertSeamless(scratch, BILLET, settings);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4})
  void aBlockLiftsOffAFloorOfAnySlopeOnlyWhereItIsPulled(double angle) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BILLET,
            "parameters={a: " + angle + ", X: x*cos(a) + y*sin(a), lift: v*cos(a) - u*sin(a)}",
            "solve.time={end: 0.01, step: 0.01}",
            "mesh={box: {from: [0, 0], to: [4, 1], cells: [16, 4], element: quad9}, map: [x*cos(a)"
                + " - y*sin(a), x*sin(a) + y*cos(a)]}",
            "subsystems.flow.boundaries=[{where: xmin, slip: true}, {where: ymin, slip: true,"
                + " release: true}, {where: xmax, pressure: 0}, {where: ymax, pressure: 'if(X < 3,"
                + " 1, -0.3)'}]",
            "monitors={sunk: {min: lift, over: ymin}, heel: {max: lift*(X < 1), over: ymin}, toe:"
                + " {max: lift, over: ymin}}");
    assertThat(new double[] {outcome.get("sunk"), outcome.get("heel")})
        .containsExactly(new double[] {0, 0}, within(1e-7));
    assertThat(outcome.get("toe")).isGreaterThan(0.1);
  }

  @Tag("slow")
  @Test
  void materialFollowsACurvedWallThatItSlidesAlong() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BILLET,
            "mesh={box: {from: [1, 0], to: [2, 1], cells: [4, 12], element: quad9}, map: [x*cos(y),"
                + " x*sin(y)]}",
            "solve.time={end: 1, step: 0.02}",
            "subsystems.flow.boundaries=[{where: xmin, velocity: [-y, x]}, {where: xmax, slip:"
                + " true}, {where: [ymin, ymax], pressure: 0}]",
            "monitors={astray: {max: 'abs(hypot(x, y) - 2)', over: xmax}, turned: {probe: 'atan2(y,"
                + " x)', at: [2, 0]}}");
    assertThat(outcome.get("astray")).isLessThan(1e-3);
    assertThat(outcome.get("turned")).isCloseTo(1, within(1e-3));
  }

  @Test
  void heatCrossesIntoADieThatDoesNotFlow() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BILLET,
            "mesh={box: {from: [0, -1], to: [1, 1], cells: [4, 8], element: quad9}, regions: {die:"
                + " y < 0, m: y > 0}}",
            "materials={m: {density: 1, viscosity: 1, conductivity: 1, specific_heat: 1}, die:"
                + " {density: 2, conductivity: 1, specific_heat: 1}}",
            "subsystems.flow.dissipation=true",
            "subsystems.heat.initial=0",
            "subsystems.flow.boundaries=[{where: xmin, slip: true}, {where: xmax, pressure: 0},"
                + " {where: ymax, velocity: [null, -0.1]}]",
            "monitors={power: {force: ymax, component: y}, die: {integral: 2*T, over: die}, billet:"
                + " {integral: T, over: m}, floor: {min: y, in: heat}}");
    double[] forces = outcome.history("power");
    double work =
        0.01 * (Arrays.stream(forces).sum() + (2 * forces[0] - forces[1] - forces[9]) / 2);
    assertThat(outcome.get("die") + outcome.get("billet")).isCloseTo(work, withinPercentage(0.5));
    assertThat(outcome.get("die")).isGreaterThan(0.2 * work);
    assertThat(outcome.get("floor")).isEqualTo(-1);
  }

  @Test
  void itStopsBeforeAnElementFoldsAndKeepsItsResults() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BILLET,
            "subsystems.flow.boundaries=[{where: ymax, velocity: [sin(pi*x), 0]}]",
            "solve.time={end: 5, step: 0.05}");
    outcome.assertFailed(3, "the mesh would fold at");
    assertThat(outcome.history("time").length).isBetween(2, 40);
  }
}
