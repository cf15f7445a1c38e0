package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every method reaches Newton's answer, at its own pace. */
class NonlinearMethodsTest {
  private static final String CAVITY =
      """
      parameters: {Ra: 2000}
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [6, 6], element: quad9}}
      materials: {m: {density: 1, viscosity: 1 + T/3, conductivity: 1, specific_heat: 1, expansion: Ra, reference_temperature: 0.5}}
      subsystems:
        flow: {gravity: [0, -1]}
        heat: {initial: 1 - x, boundaries: [{where: xmin, temperature: 1}, {where: xmax, temperature: 0}]}
      monitors: {nusselt: {heat_flow: xmin}}
      """;

  @TempDir Path scratch;

  private double iterations(String... settings) {
    Outcome outcome = Outcome.run(scratch, CAVITY, settings);
    double[] found = {outcome.get("nusselt"), outcome.get("coupling_iterations")};
    String[] problem =
        Stream.of(settings).filter(setting -> !setting.startsWith("solve")).toArray(String[]::new);
    assertThat(found[0])
        .isCloseTo(Outcome.run(scratch, CAVITY, problem).get("nusselt"), withinPercentage(1e-5));
    return found[1];
  }

  @Test
  void eachHasItsPace() {
    double newton = iterations("solve.nonlinear=newton");
    double picard = iterations("solve.nonlinear=picard");
    double modified = iterations("solve.nonlinear=modified-newton");
    assertThat(picard).isGreaterThan(2 * newton);
    assertThat(iterations("solve.nonlinear=broyden")).isStrictlyBetween(newton, modified);
    assertThat(iterations("solve.nonlinear=[{method: picard, max_iterations: 3}, newton]"))
        .isBetween(4.0, 3 + newton);
    assertThat(iterations("solve.nonlinear={method: newton, relaxation: 0.5}"))
        .isBetween(25.0, 32.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve.scheme=iterated",
        "solve.jacobian=block",
        "materials.m.viscosity=1 + 2/(1 + shear_rate)"
      })
  void picardWorksWhereverNewtonDoes(String setting) {
    iterations(
        setting, "solve.nonlinear=[{method: picard, max_iterations: 4, relaxation: 0.8}, broyden]");
  }

  @Test
  void tooFewIterationsAreAFailure() {
    Outcome.run(
            scratch,
            CAVITY,
            "solve={nonlinear: {method: picard, max_iterations: 1}, time: {end: 1, step: 1}}")
        .assertFailed(3, "iterations of picard");
    Outcome.run(scratch, CAVITY, "solve.nonlinear=[picard, newton]")
        .assertFailed(2, "needs max_iterations");
  }

  @Test
  void aPredictedStartSavesIterations() {
    String continuation =
        "solve.continuation={parameter: Ra, values: [2e4, 4e4, 6e4, 8e4, 10e4, 12e4, 14e4, 16e4],"
            + " extrapolate: %b}";
    assertThat(iterations("parameters.Ra=16e4", continuation.formatted(true)))
        .isLessThan(iterations("parameters.Ra=16e4", continuation.formatted(false)));
  }
}
