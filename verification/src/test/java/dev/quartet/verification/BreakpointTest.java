package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps land on jumps and kinks in the data, and keep to min_step. */
class BreakpointTest {
  /** An insulated body of unit capacity: its temperature is the integral of its source. */
  private static final String BODY =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 1]}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {}}
      monitors: {rise: {mean: T}}
      """;

  private static final String QUENCH =
      """
      mesh: {box: {from: [0, 0], to: [0.02, 0.002], cells: [20, 1]}}
      materials: {steel: {density: 7850, conductivity: 45, specific_heat: 480}}
      subsystems: {heat: {initial: 90, boundaries: [{where: xmin, convection: {coefficient: 20000, ambient: 90}}]}}
      solve: {time: {end: 900, step: 60}}
      monitors: {coldest: {min: T}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "if(t >= 300 and t <= 300.001, 1000, 0)|1",
        "1e6*(1 < t < 1.001) + (512.3 <= t < 513.3)|1001",
        "100*(mod(t, 100) < 0.001)|1",
        "1000*(abs(t - 777.7) < 0.0005)|1",
        "1000*((t - 777.7)^2 < 0.0005^2)|1",
        "max(0, 1000 - 1e6*abs(t - 444.4))|1",
        "floor(t/300) + ceil(t/700)|2500",
        "round(t/700) + sign(t - 123)|1404",
        "(sin(2*pi*t/250) > 0)|500",
        "{of: t/60 - 1, table: [[0, 0], [5, 0], [5.001, 10], [5.003, 0]], outside: hold}|0.9",
        "{of: 'mod(t, 250)', table: [[0, 0], [7, 0], [7.01, 25], [7.02, 0], [250, 0]]}|1"
      })
  @Tag("slow")
  void everyPulseIsDelivered(String source, double integral) {
    for (String time :
        List.of("tolerance: 1e-4", "tolerance: 1e-4, method: bdf2", "step: 100", "step: 37")) {
      Outcome outcome =
          Outcome.run(
              scratch,
              BODY,
              "materials.m.heat_source=" + source,
              "solve.time={end: 1000, " + time + "}");
      assertThat(outcome.get("rise")).as(time).isCloseTo(integral, withinPercentage(0.05));
      assertThat(outcome.get("steps")).as(time).isLessThan(400);
      assertThat(outcome.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exp(-((t - 612.3)/1e-4)^2)/(1e-4*sqrt(pi))|1",
        "1e4*(1 < t < 1.0001) + (tanh((t - 600)/0.1) - tanh((t - 610)/0.1))/20|2"
      })
  void adaptiveStepsResolveSmoothPulses(String source, double integral) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BODY,
            "materials.m.heat_source=" + source,
            "solve.time={end: 1000, tolerance: 1e-4}");
    assertThat(outcome.get("rise")).isCloseTo(integral, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"euler", "explicit"})
  void firstOrderMethodsSeeEachSideOfAJump(String method) {
    for (String pulse : List.of("0.02 < t < 0.04", "0.02 <= t <= 0.04")) {
      Outcome outcome =
          Outcome.run(
              scratch,
              BODY,
              "materials.m.heat_source=" + pulse,
              "solve.time={end: 0.1, step: 0.01, method: " + method + "}");
      assertThat(outcome.get("rise")).isCloseTo(0.02, within(1e-10));
      assertThat(outcome.get("steps")).isEqualTo(10);
    }
  }

  /** Without a restart, the trapezoid rule takes the surface 50 degrees below the bath. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "if(t > 600, 10, 90)",
        "if(t >= 600, 10, 90)",
        "if(t > 630, 10, 90)",
        "if(t > 659.9, 10, 90)",
        "{of: t, table: [[0, 90], [600, 90], [601, 10], [900, 10]]}"
      })
  void aQuenchDoesNotUndershootTheBath(String bath) throws IOException {
    String setting = "subsystems.heat.boundaries.0.convection.ambient=" + bath;
    double[] coldest = Outcome.run(scratch, QUENCH, setting).history("coldest");
    assertThat(Arrays.stream(coldest).min().orElseThrow()).isCloseTo(10, within(0.5));
    Restarts.assertSeamless(scratch, QUENCH, setting);
  }

  @Test
  void fixedStepsCrossTheRowsOfASmoothTable() {
    List<String> rows =
        IntStream.rangeClosed(0, 997)
            .mapToObj(i -> "[" + i / 99.7 + ", " + Math.sin(i / 99.7) + "]")
            .toList();
    Outcome outcome =
        Outcome.run(
            scratch,
            BODY,
            "materials.m.heat_source={of: t, table: " + rows + "}",
            "solve.time={end: 9, step: 0.1}");
    assertThat(outcome.get("steps")).isEqualTo(90);
    assertThat(outcome.get("rise")).isCloseTo(1 - Math.cos(9), withinPercentage(0.2));
  }

  @Test
  void aSwitchInASubsystemWithoutATimeDerivativeReachesTheOneThatItHeats() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BODY,
            "materials.m.electrical_conductivity=2",
            "subsystems.electric.boundaries=[{where: xmin, potential: 3*(41 <= t < 42)}, {where:"
                + " xmax, potential: 0}]",
            "solve.time={end: 100, step: 10}");
    assertThat(outcome.get("rise")).isCloseTo(18, withinPercentage(1e-3));
  }

  @Test
  void aPulseInARecordedFieldIsDelivered() throws IOException {
    Outcome first =
        Outcome.run(
            Files.createTempDirectory(scratch, "first"),
            BODY,
            "materials.m.heat_source=(600 < t < 601) - (601 < t < 602)",
            "solve.time={end: 1000, step: 100}",
            "output.every=1");
    Outcome outcome =
        Outcome.run(
            scratch,
            BODY,
            "subsystems={recorded: {file: '"
                + first.folder().resolve("results.exo")
                + "', provides: temperature}, transport: {species: {c: {diffusivity: 1, source:"
                + " T}}}}",
            "monitors={amount: {mean: c}}",
            "solve.time={end: 1000, tolerance: 1e-4}");
    assertThat(outcome.get("amount")).isCloseTo(1, withinPercentage(0.1));
  }

  @Test
  void noStepIsShorterThanMinStepAndTheMissedToleranceIsReported() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BODY,
            "materials.m.heat_source=100*sin(40*t)",
            "solve.time={end: 1, tolerance: 1e-7, min_step: 0.05}");
    assertThat(outcome.get("steps")).isEqualTo(20);
    outcome.assertWarned("min_step", "tolerance was not met", "temperature");
  }

  @Test
  void aMinStepThatMissesMaxChangeIsReported() {
    Outcome.run(
            scratch,
            BODY,
            "materials.m.heat_source=100",
            "solve.time={end: 1, step: 0.5, max_change: {temperature: 1}, min_step: 0.1}")
        .assertWarned("min_step", "max_change");
  }

  /** A whole number of cycles moves nothing, and the velocity's mean moves the body by 1. */
  @Test
  void aMotionThatAStepCannotFollowIsReported() {
    String[] settings = {
      "subsystems.motion.velocity=[1 + 50*sin(2*pi*t), 0]",
      "monitors={front: {max: x}}",
      "solve.time={end: 1, step: 1}"
    };
    Outcome slow = Outcome.run(scratch, BODY, settings);
    assertThat(slow.get("front")).isCloseTo(2, within(1e-6));
    assertThat(slow.warnings()).isEmpty();
    settings[0] = "subsystems.motion.velocity=[1 + 50*sin(5000*t), 0]";
    Outcome.run(scratch, BODY, settings).assertWarned("velocity", "tolerance was not met");
  }

  @Test
  void aMinStepThatMeetsTheToleranceIsNoWarning() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BODY,
            "materials.m.heat_source=cos(t)",
            "solve.time={end: 1, tolerance: 1e-2, min_step: 0.01}");
    assertThat(outcome.get("rise")).isCloseTo(Math.sin(1), withinPercentage(1));
    assertThat(outcome.warnings()).isEmpty();
  }
}
