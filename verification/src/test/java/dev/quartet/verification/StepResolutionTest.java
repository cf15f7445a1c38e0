package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Adaptive steps find sources that move, and fixed steps warn of data that they do not resolve. */
class StepResolutionTest {
  /** An insulated body of unit capacity: its mean temperature is the integral of its source. */
  private static final String BODY =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [5, 1], element: quad9}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {}}
      monitors: {rise: {mean: T}}
      """;

  @TempDir Path scratch;

  private Outcome run(String source, String time, String cells) {
    return Outcome.run(
        scratch,
        BODY,
        "materials.m.heat_source=" + source,
        "solve.time={end: 10, " + time + "}",
        "mesh.box.cells=" + cells);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exp(-((t - 4.3)/0.05)^2)|t = 5;",
        "exp(-((t - 4)/0.05)^2)|the data of the subsystem heat",
        "sin(pi*t)^2|the data of the subsystem heat",
        "sin(2*pi*t)|the data of the subsystem heat",
        "exp(-((x + 43 - 10*t)/0.3)^2)|the heat_source",
        "(t > 4 + x)*(t < 4.05 + x)|the heat_source"
      })
  void fixedStepsWarnOfDataBetweenThem(String source, String words) {
    assertThat(run(source, "step: 1", "[5, 1]").warnings())
        .anySatisfy(
            text -> assertThat(text).contains("a step of 1 is too long", words, "time.step"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sin(pi*t)^2|step: 0.125|5",
        "1 + sin(2*pi*t + x)|step: 0.125, method: euler|10",
        "1 - exp(-t/0.01)|step: 0.25, method: bdf2|9.99",
        "(2.3 < t < 2.4)*x|step: 1|0.05",
        "exp(-((x + 4 - t)/0.3)^2)|step: 0.1|0.53174"
      })
  void fixedStepsThatResolveTheDataDoNotWarn(String source, String time, double integral) {
    Outcome outcome = run(source, time, "[5, 1]");
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.get("rise")).isCloseTo(integral, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exp(-((x + 430 - 100*t)/0.3)^2)|tolerance: 1e-3|[5, 1]|0.0053174",
        "exp(-((x + 430 - 100*t)/0.3)^2)|tolerance: 1e-3, until_steady: 1e-3|[5, 1]|0.0053174",
        "exp(-((x + 43 - 10*t)^2 + (y - 0.5)^2)/0.01)|tolerance: 1e-3|[20, 20]|0.0031416",
        "(t > 4 + x)*(t < 4.05 + x)|tolerance: 1e-3|[5, 1]|0.05"
      })
  void adaptiveStepsFindASourceThatMoves(
      String source, String time, String cells, double integral) {
    assertThat(run(source, time, cells).get("rise")).isCloseTo(integral, withinPercentage(1));
  }
}
