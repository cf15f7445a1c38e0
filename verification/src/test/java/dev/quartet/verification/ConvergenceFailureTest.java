package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of iteration is made to diverge or stall, and the run must end with status 3. */
class ConvergenceFailureTest {
  private static final String SLAB =
      """
      mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [6, 1], element: quad9}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {boundaries: [{where: [xmin, xmax], temperature: 0}]}}
      monitors: {hottest: {max: T}}
      """;

  @TempDir Path scratch;

  /** Bratu's problem has no solution with a factor above 3.51. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "newton",
        "picard",
        "broyden",
        "modified-newton",
        "{method: newton, relaxation: 1}"
      })
  @Tag("slow")
  void noMethodFindsAStateBeyondATurningPoint(String method) {
    Outcome.run(scratch, SLAB, "materials.m.heat_source=4*exp(T)", "solve.nonlinear=" + method)
        .assertFailed(3, "no steady state");
  }

  /** The body is insulated, and the source is positive at every temperature. */
  @ParameterizedTest
  @ValueSource(strings = {"1 + exp(-T^2)", "1 + 1/(1 + T^2)", "1/(1 + abs(T))", "1 + abs(T)"})
  void theRampAndPseudoTimeDoNotAcceptATemperatureThatRisesForEver(String source) {
    Outcome outcome =
        Outcome.run(scratch, SLAB, "subsystems.heat={}", "materials.m.heat_source=" + source);
    outcome.assertFailed(3, "no steady state", "ramping the load", "pseudo-time");
  }

  /** T' = T² from 1 is infinite at t = 1. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"newton", "picard", "{method: newton, relaxation: 1}"})
  void fixedStepsDoNotPassABlowUp(String method) {
    Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat={initial: 1}",
            "materials.m.heat_source=T^2",
            "solve={time: {end: 2, step: 0.05}, nonlinear: " + method + "}")
        .assertFailed(3, "cannot get past");
  }

  /** Each sweep adds the same to both fields, since T = c + 1 and c = T cannot both hold. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"iqn-ils", "aitken", "constant"})
  void aCouplingWithNoFixedPointFails(String acceleration) {
    Outcome.run(
            scratch,
            SLAB,
            "subsystems={heat: {}, transport: {species: {c: {diffusivity: 1, source: T - c}}}}",
            "materials.m.heat_source=c + 1 + x - T",
            "solve={scheme: iterated, acceleration: " + acceleration + "}")
        .assertFailed(3, "no steady state");
  }

  /**
   * The source does not change with T, so the matrix is singular and the equations have no root.
   */
  @ParameterizedTest
  @ValueSource(strings = {"direct", "cg", "gmres", "bicgstab"})
  @Tag("slow")
  void noLinearSolverSolvesASingularSystem(String method) {
    Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat={}",
            "materials.m.heat_source=1 + x + (T < -1)",
            "solve.linear.method=" + method)
        .assertFailed(3, "no steady state");
  }

  /**
   * The first step overshoots, and each correction from there is a small share of the temperature
   * although the residual is e¹⁰⁰ times the data.
   */
  @Test
  void aSmallCorrectionDoesNotExcuseALargeResidual() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat={}",
            "materials.m={conductivity: 1e-9, density: 1, specific_heat: 1, heat_source: 150*x + 2"
                + " - exp(T)}",
            "solve={tolerance: 0.03, nonlinear: {method: newton, relaxation: 1}}");
    assertThat(outcome.get("hottest")).isCloseTo(Math.log(152), within(0.1));
  }

  @Test
  void aChangeOfStrategyIsNotReportedAsAFault() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat={}",
            "materials.m.heat_source=0.06*(10 - T)*exp(T/(1 + T/20)) - T");
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.err())
        .contains("ramping the load")
        .doesNotContain("Newton", "still changing");
  }
}
