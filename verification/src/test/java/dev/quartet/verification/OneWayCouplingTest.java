package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The components of the field graph are solved once each, in order. */
class OneWayCouplingTest {
  /** With T = hot · x and no Poisson effect, the free end moves by hot / 2000. */
  private static final String BAR =
      """
      parameters: {hot: 100}
      mesh: {box: {from: [0, 0], to: [1, 0.2], cells: [10, 2], element: quad9}}
      materials:
        m: {conductivity: 1, youngs_modulus: 1000, poissons_ratio: 0, linear_expansion: 1.0e-3, reference_temperature: 0}
      subsystems:
        mechanics:
          boundaries: [{where: xmin, displacement: [0, 0]}]
        heat:
          inputs: {displacement: none}
          boundaries: [{where: xmin, temperature: 0}, {where: xmax, temperature: hot}]
      monitors:
        end: {mean: displacement_x, over: xmax}
      """;

  /** Two loops of two bodies each. The first heats the second, and does not read it. */
  private static final String TWO_LOOPS =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2]}}
      subsystems:
        c: {physics: transport, species: {c: {diffusivity: 1, initial: 0, source: a - d}}}
        d: {physics: transport, species: {d: {diffusivity: 1, initial: 0, source: c}}}
        a: {physics: transport, species: {a: {diffusivity: 1, initial: 1, source: -b}}}
        b: {physics: transport, species: {b: {diffusivity: 1, initial: 0, source: a}}}
      solve: {tolerance: 1.0e-9, time: {end: 1, step: 0.02}}
      monitors:
        last: {mean: d}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{scheme: fully-coupled, linear: {method: cg}}",
        "{scheme: fully-coupled, jacobian: block}",
        "{scheme: staggered}",
        "{scheme: iterated, max_sweeps: 1, order: [mechanics, heat]}",
        "{scheme: iterated, max_sweeps: 1, parallel: true}"
      })
  void thermalStressIsTwoSymmetricSolves(String solve) {
    Outcome outcome = Outcome.run(scratch, BAR, "solve=" + solve);
    assertThat(outcome.get("end")).isCloseTo(0.05, within(1e-7));
    assertThat(outcome.err()).doesNotContain("strong", "ramping");
  }

  @Test
  void aOneWayCaseWithNoSteadyStateIsNotCalledStronglyCoupled() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BAR,
            "solve.scheme=iterated",
            "parameters.hot=0",
            "materials.m.heat_source=10*exp(T)");
    outcome.assertFailed(3, "no steady state");
    assertThat(outcome.err()).doesNotContain("strong");
  }

  @Test
  void aContinuationSolvesALinearReaderOnlyAtItsLastValue() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BAR,
            "materials.m.conductivity=1 + T/100",
            "solve={scheme: iterated, continuation: {parameter: hot, values: [10, 30, 60, 100]}}");
    // One sweep for heat at each value, and one for mechanics.
    assertThat(outcome.get("coupling_iterations")).isEqualTo(5);
    // By Kirchhoff's transform T = 100 (sqrt(1 + 3x) - 1), whose mean is 500/9.
    assertThat(outcome.get("end")).isCloseTo(0.5 / 9, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated"})
  void aLoopDrivesALoopDownstream(String scheme) {
    // The second oscillator is in resonance with the first: d = t sin(t) / 2.
    assertThat(Outcome.run(scratch, TWO_LOOPS, "solve.scheme=" + scheme).get("last"))
        .isCloseTo(Math.sin(1) / 2, within(2e-4));
  }

  @Test
  void aRestartKeepsTheAcceleratorOfEachLoop() {
    Outcome whole = Outcome.run(scratch, TWO_LOOPS, "solve.scheme=iterated");
    double iterations = whole.get("coupling_iterations");
    double last = whole.get("last");
    Outcome.run(scratch, TWO_LOOPS, "solve.scheme=iterated", "solve.time.end=0.5");
    Outcome continued =
        Outcome.ofFile(
            scratch.resolve("case.yaml"),
            whole.folder(),
            List.of("--restart", "--set", "solve.scheme=iterated"));
    assertThat(continued.get("coupling_iterations")).isEqualTo(iterations);
    assertThat(continued.get("last")).isCloseTo(last, within(1e-13));
  }
}
