package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables and roots allow an undershoot of the discrete solution, and refuse a true excursion. */
class UndershootTest {
  /** Both properties are proportional, so their integral obeys the linear heat equation. */
  private static final String SHOCK =
      """
      mesh: {box: {from: [0, 0], to: [0.1, 0.1], cells: [10, 10]}}
      materials:
        m:
          density: 2000
          conductivity: {of: T, table: [[20, 1], [1020, 2]]}
          specific_heat: {of: T, table: [[20, 500], [1020, 1000]]}
      subsystems: {heat: {initial: 20, boundaries: [{where: xmin, temperature: 1020}]}}
      solve: {time: {end: 900, step: 5}}
      monitors: {coldest: {min: T}, inside: {probe: T, at: [0.03, 0.1]}}
      """;

  private static final String REACTION =
      """
      parameters: {k: 100, n: 0.5}
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [40, 1], element: quad9}}
      materials: {m: {}}
      subsystems: {transport: {species: {c: {diffusivity: 1, source: -k*c^n, boundaries: [{where: xmin, value: 1}]}}}}
      monitors: {uptake: {species_flow: xmin, species: c}, mean: {mean: c}}
      """;

  private static final String SPECIES = "subsystems.transport.species.c.";

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"quad4", "tri3", "quad9", "tri6"})
  void aShockMayUndershootTheFirstRow(String element) {
    Outcome outcome = Outcome.run(scratch, SHOCK, "mesh.box.element=" + element);
    assertThat(Arrays.stream(outcome.history("coldest")).min().orElseThrow()).isLessThan(19.9);
    // With s = (T - 20)/1000, s + s²/2 = 1.5 erfc(1/2).
    assertThat(outcome.get("inside"))
        .isCloseTo(20 + 1000 * (Math.sqrt(1 + 3 * 0.4795001) - 1), withinPercentage(1));
  }

  @Test
  void aQuenchedCornerMayOvershootTheLastRow() throws IOException {
    String[] settings = {
      "subsystems.heat={initial: 1020, boundaries: [{where: [xmin, ymin], temperature: 20}]}",
      "monitors.hottest={max: T}",
      "solve.time={end: 10, step: 1}"
    };
    assertThat(Outcome.run(scratch, SHOCK, settings).get("hottest")).isGreaterThan(1020);
    Restarts.assertSeamless(scratch, SHOCK, settings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "subsystems.heat.boundaries.0.temperature=1300",
        "subsystems.heat.boundaries.0.temperature=-30",
        "subsystems.heat.boundaries.0={where: xmin, heat_flux: 1e5}",
        "subsystems.heat.boundaries=[{where: xmin, temperature: 1020}, {where: xmax, temperature:"
            + " -150}]",
        "materials.m.heat_source=-2e5"
      })
  void aTrueExcursionIsRefused(String setting) {
    Outcome.run(scratch, SHOCK, setting).assertFailed(2, "the table covers the range 20 to 1020");
  }

  /** Where the reactant is used up, the uptake is sqrt(2k/(n + 1)). */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.5|null",
        "0.5|{end: 1, step: 0.02}",
        "0.5|{end: 1, tolerance: 1e-3}",
        "0.8|null",
        "1.5|{end: 2, step: 0.02}"
      })
  void aFractionalOrderStartsFromNothingAndLeavesADeadCore(double order, String time) {
    Outcome outcome = Outcome.run(scratch, REACTION, "parameters.n=" + order, "solve.time=" + time);
    assertThat(outcome.get("uptake"))
        .isCloseTo(Math.sqrt(200 / (order + 1)), withinPercentage(0.02));
  }

  /** c = (1 - t/2)² until t = 2, and 0 from then on. */
  @Test
  void aBatchRunsOutInFiniteTime() throws IOException {
    String[] settings = {
      SPECIES + "boundaries=[]",
      SPECIES + "initial=1",
      SPECIES + "source=-sqrt(c)",
      "solve.time={end: 6, step: 0.15}"
    };
    Outcome outcome = Outcome.run(scratch, REACTION, settings);
    assertThat(outcome.history("mean")[7]).isCloseTo(0.16, within(1e-3));
    assertThat(outcome.get("mean")).isCloseTo(0, within(2e-3));
    Restarts.assertSeamless(scratch, REACTION, settings);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-5*c*log(c)", "5*c*log(1/c)", "-log(c)", "1 - sqrt(c)"})
  void logarithmsStartFromNothingToo(String source) {
    Outcome outcome =
        Outcome.run(
            scratch, REACTION, SPECIES + "source=" + source, "solve.time={end: 10, step: 0.05}");
    assertThat(outcome.get("mean")).isCloseTo(1, within(1e-6));
  }

  @Test
  void aRootOfWhatIsTrulyNegativeIsRefusedUnlessAConditionExcludesIt() {
    Outcome.run(scratch, REACTION, SPECIES + "source=-sqrt(c - 2)")
        .assertFailed(2, "source", "root");
    Outcome guarded = Outcome.run(scratch, REACTION, SPECIES + "source=if(c > 2, -sqrt(c - 2), 0)");
    assertThat(guarded.get("mean")).isCloseTo(1, within(1e-9));
  }

  @Test
  void aLogarithmOfNothingIsReported() {
    Outcome.run(
            scratch,
            REACTION,
            SPECIES + "boundaries.0.value=0",
            "monitors.acidity={mean: -log10(c)}",
            "solve.time={end: 1, step: 1}")
        .assertWarned("acidity", "logarithm");
  }

  @Test
  void aLargeUndershootInASteadyStateIsReported() {
    Outcome.run(
            scratch,
            REACTION,
            "parameters.k=300",
            "mesh.box={from: [0, 0, 0], to: [1, 1, 1], cells: [8, 8, 8], element: tet4}",
            SPECIES + "boundaries.0.where=[xmin, ymin]")
        .assertWarned("source", "overshoots", "refine");
  }
}
