package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Explicit steps, lumped capacity, and what limits or ends a stage. */
class SteppingTest {
  private static final String DECAY =
      """
      mesh: {box: {from: [0, 0], to: [pi, 1], cells: [20, 2], element: quad4}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {initial: sin(x), boundaries: [{where: [xmin, xmax], temperature: 0}]}}
      solve: {time: {end: 1}}
      monitors: {peak: {max: T}, least: {min: T}}
      """;

  private static final String UNIFORM_DECAY =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 1]}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: -T}}
      subsystems: {heat: {initial: 1}}
      solve: {time: {end: 1, step: 0.1}}
      monitors: {T_mean: {mean: T}}
      """;

  @TempDir Path scratch;

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"quad4", "tri3", "quad9", "quad8", "tri6", "hex8", "tet10"})
  void explicitStepsStayStable(String element) {
    String box =
        element.matches("hex.*|tet.*")
            ? "from: [0, 0, 0], to: [pi, 0.25, 0.25], cells: [12, 1, 1]"
            : "from: [0, 0], to: [pi, 1], cells: [20, 2]";
    Outcome outcome =
        Outcome.run(
            scratch,
            DECAY,
            "mesh.box={" + box + ", element: " + element + "}",
            "solve.time.method=explicit");
    assertThat(outcome.get("peak")).isCloseTo(Math.exp(-1), withinPercentage(2));
    HeatTest.budget(outcome);
  }

  @Test
  void anExplicitStepIsForwardEulerOnLumpedCapacities() throws IOException {
    double spacing = Math.PI / 20;
    String[] settings = {"solve.time={end: 1, step: 0.01, method: explicit}"};
    assertThat(Outcome.run(scratch, DECAY, settings).get("peak"))
        .isCloseTo(
            Math.pow(1 - 0.02 * (1 - Math.cos(spacing)) / (spacing * spacing), 100), within(1e-10));
    assertThat(
            Outcome.run(scratch, DECAY, "solve.time={end: 1, method: explicit, safety: 0.5}")
                .get("steps"))
        .isBetween(4 / (spacing * spacing), 5 / (spacing * spacing));
    Restarts.assertSeamless(scratch, DECAY, settings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "subsystems.heat.velocity=[4*t, 0]",
        "subsystems.flow={boundaries: [{where: [ymin, ymax], slip: true}, {where: xmin, inflow: 1},"
            + " {where: xmax, outflow: 0}]}"
      })
  void explicitStepsFollowAVelocityThatStartsFromRest(String velocity) {
    Outcome outcome =
        Outcome.run(
            scratch,
            DECAY,
            "mesh.box={from: [0, 0], to: [1, 0.1], cells: [50, 1]}",
            "materials.m={conductivity: 1e-6, density: 1, specific_heat: 1, viscosity: 1}",
            "subsystems.heat={boundaries: {where: xmin, temperature: 1}}",
            velocity,
            "solve.time={end: 0.5, step: 0.5, method: explicit}",
            "monitors.front={mean: T}");
    assertThat(outcome.get("front")).isCloseTo(0.5, within(0.06));
  }

  @Test
  void lumpingSparesAShockItsUndershoot() {
    String[] shock = {
      "subsystems.heat={boundaries: {where: xmin, temperature: 1}}",
      "solve.time={end: 1e-4, step: 1e-4, method: euler}",
      "subsystems.heat.lumped=false"
    };
    assertThat(Outcome.run(scratch, DECAY, shock).get("least")).isLessThan(-0.1);
    shock[2] = "subsystems.heat.lumped=true";
    assertThat(Outcome.run(scratch, DECAY, shock).get("least")).isGreaterThan(-1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"step: 0.5", "tolerance: 0.1"})
  void noStepChangesTheTemperatureByMoreThanItMay(String pace) {
    double[] peaks =
        Outcome.run(
                scratch,
                DECAY,
                "solve.time={end: 1, max_change: {temperature: 0.05}, " + pace + "}")
            .history("peak");
    assertThat(peaks.length).isBetween(13, 25);
    assertThat(
            IntStream.range(1, peaks.length)
                .mapToDouble(i -> peaks[i - 1] - peaks[i])
                .max()
                .orElseThrow())
        .isBetween(0.035, 0.05);
  }

  @Test
  void aShortestStepOverridesTheTolerance() {
    assertThat(
            Outcome.run(
                    scratch,
                    DECAY,
                    "solve.time={end: 1, step: 0.1, tolerance: 1e-9, min_step: 0.1}")
                .get("steps"))
        .isBetween(10.0, 11.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stop_below: {temperature: -0.5}|-1|0.7",
        "stop_above: {temperature: 0.5}|1|0.7",
        "max_steps: 3|1|0.3",
        "until_steady: 1e-4|1|11.9"
      })
  void aStageEndsEarlyAndTheSummarySaysWhy(String rule, int sign, double time) {
    String[] settings = {
      "subsystems.heat.initial=0",
      "materials.m.heat_source=" + sign + "*sin(x)",
      "solve.time={end: 100, step: 0.1, " + rule + "}"
    };
    for (boolean again : List.of(false, true)) {
      Outcome outcome = Restarts.run(scratch, DECAY, again, settings);
      assertThat(outcome.get("time")).isCloseTo(time, withinPercentage(2));
      assertThat(rule).startsWith(outcome.summary().path("stopped_by").asText("none"));
    }
  }

  @Test
  void restIsNotSteadyWhileAPulseIsStillToCome() {
    Outcome outcome =
        Outcome.run(
            scratch,
            DECAY,
            "subsystems.heat.initial=0",
            "materials.m.heat_source=(20 < t < 21)*sin(x)",
            "solve.time={end: 100, step: 0.25, until_steady: 1e-3}");
    assertThat(outcome.get("time")).isBetween(25.0, 60.0);
  }

  @ParameterizedTest
  @CsvSource({"0.5", "0.6", "0.8", "1"})
  void theThetaMethodHasItsAmplificationFactor(double theta) {
    Outcome outcome = Outcome.run(scratch, UNIFORM_DECAY, "solve.time.theta=" + theta);
    double factor = (1 - 0.1 * (1 - theta)) / (1 + 0.1 * theta);
    double[] history = outcome.history("T_mean");
    assertThat(history[history.length - 1] / history[history.length - 2])
        .isCloseTo(factor, within(1e-9));
    // The first step is divided, and differs from the others only at third order.
    assertThat(outcome.get("T_mean")).isCloseTo(Math.pow(factor, 10), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"stage, 1, 2", "run, 1, 0.7", "run, 0.7, 0.7"})
  void aBoundEndsItsStageOrTheWholeRun(String reach, double end, double reached) {
    String stages =
        "solve=[{time: {end: "
            + end
            + ", step: 0.1, stop_below: {temperature: 0.5}, stop_ends: "
            + reach
            + "}}, {time: {end: 2, step: 0.1}}]";
    for (boolean again : List.of(false, true)) {
      assertThat(Restarts.run(scratch, UNIFORM_DECAY, again, stages).get("time"))
          .isCloseTo(reached, within(1e-12));
    }
  }
}
