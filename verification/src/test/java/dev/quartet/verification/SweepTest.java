package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
  private static final String WARMING =
      """
      parameters: {Q: 1}
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2]}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: Q}}
      subsystems: {heat: {}}
      solve: {time: {end: 1, step: 0.25}}
      monitors: {warmth: {mean: T}}
      """;

  @TempDir Path scratch;

  private Outcome sweep(String... arguments) {
    return Outcome.ofFile(
        Outcome.write(scratch.resolve("case.yaml"), WARMING),
        scratch.resolve("out"),
        List.of(arguments));
  }

  @Test
  void everyCombinationGetsARowAndAFolder() {
    Outcome outcome =
        sweep(
            "--sweep=parameters.Q=-2,max(1, 3)",
            "--sweep=mesh.box.cells=[1, 1],[3, 2]",
            "--set=solve.time.end=2");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(
            outcome
                .out()
                .lines()
                .map(line -> line.replaceAll(" +completed.*", "").replaceAll("  +", "|")))
        .containsExactly(
            "parameters.Q|mesh.box.cells|warmth|status|folder",
            "-2|[1, 1]|-4",
            "-2|[3, 2]|-4",
            "max(1, 3)|[1, 1]|6",
            "max(1, 3)|[3, 2]|6");
    assertThat(outcome.text("sweep.csv").lines().skip(1))
        .hasSize(4)
        .first()
        .asString()
        .startsWith("-2,\"[1, 1]\",-");
    assertThat(
            outcome
                .out()
                .lines()
                .skip(1)
                .map(
                    line ->
                        outcome
                            .folder()
                            .resolve(line.replaceAll(".* ", ""))
                            .resolve("report.html")))
        .doesNotHaveDuplicates()
        .allSatisfy(report -> assertThat(report).exists());
  }

  @Test
  void aRunThatFailsHasNoValuesAndSparesTheRest() {
    Outcome outcome = sweep("--sweep=parameters.Q=sqrt(0.3 - t),5");
    outcome.assertFailed(2, "with Q=sqrt(0.3 - t)", "heat_source");
    assertThat(outcome.text("sweep.csv")).contains("\",,failed,").contains(",completed,Q=5");
  }

  @Test
  void aParameterThatAContinuationOverridesIsRefused() {
    String held = "--set=subsystems.heat.boundaries={where: all, temperature: Q}";
    sweep(
            held,
            "--set=solve={continuation: {parameter: Q, values: [0.5, 1]}}",
            "--sweep=parameters.Q=1,2")
        .assertFailed(2, "end its values with Q");
    double[] warmths =
        sweep(
                held,
                "--set=solve={continuation: {parameter: Q, values: [0.5, Q]}}",
                "--sweep=parameters.Q=1,2")
            .history("sweep.csv", "warmth");
    assertThat(warmths[1]).isCloseTo(2 * warmths[0], within(1e-8));
    sweep("--sweep=parameters.Q=1,2", "--sweep=parameters={Q: 1},{Q: 3}")
        .assertFailed(2, "repeats");
  }

  @Test
  void aRestartTakesOnlyTheRunsThatAreNew() {
    sweep("--sweep=parameters.Q=2");
    Outcome outcome = sweep("--sweep=parameters.Q=1,2", "--restart");
    assertThat(outcome.err()).containsOnlyOnce("going on from step 4").doesNotContain("changes to");
    assertThat(outcome.history("sweep.csv", "warmth"))
        .containsExactly(new double[] {1, 2}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "parameters.q=1,2|did you mean Q?",
        "parameters.Q=1,,2|write PATH=VALUE,VALUE",
        "1,2|write PATH=VALUE,VALUE",
        "parameters.Q=1,1|repeats",
        "materials.m.conductivity=1,-1|that is with materials.m.conductivity=-1"
      })
  void faultsAreFoundBeforeAnyRun(String sweep, String words) {
    sweep("--sweep=" + sweep).assertFailed(2, words);
    assertThat(scratch.resolve("out")).doesNotExist();
  }
}
