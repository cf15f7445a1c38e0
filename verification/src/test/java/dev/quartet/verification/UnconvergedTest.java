package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A steady run that fails or is interrupted leaves its last iterate, apart from any result. */
class UnconvergedTest {
  /** The species is c = x. It heats Bratu's problem, which has no solution with this factor. */
  private static final String RUNAWAY =
      """
      parameters: {factor: 9}
      mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [6, 1], element: quad9}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: factor*exp(T) + c}}
      subsystems:
        heat: {boundaries: [{where: [xmin, xmax], temperature: 0}]}
        transport:
          species:
            c: {diffusivity: 1, boundaries: [{where: [xmin, xmax], value: x}]}
      monitors: {hottest: {max: T}}
      """;

  @TempDir Path scratch;

  private static double[] values(Path folder, String field) {
    return MeshFiles.recording(folder.resolve("unconverged.exo"), Place.of("", 0)).values(field, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated", "staggered"})
  void aFailureLeavesTheLastFiniteIterateAndNoResult(String scheme) {
    Outcome outcome = Outcome.run(scratch, RUNAWAY, "solve.scheme=" + scheme);
    outcome.assertFailed(3, "not a solution", "unconverged.vtu", "unconverged.exo");
    assertThat(outcome.summary().get("unconverged").toString())
        .isEqualTo("[\"unconverged.vtu\",\"unconverged.exo\"]");
    assertThat(outcome.summary().get("monitors")).isEmpty();
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.history("hottest")).isEmpty();
    assertThat(outcome.folder()).isDirectoryNotContaining("glob:**/results*");
    assertThat(outcome.text("unconverged.vtu")).contains("temperature");
    assertThat(Arrays.stream(values(outcome.folder(), "temperature")).max().orElseThrow())
        .isFinite()
        .isGreaterThan(1);
    assertThat(Arrays.stream(values(outcome.folder(), "c")).average().orElseThrow())
        .isCloseTo(0.5, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLaterRunThatCompletesLeavesNone(boolean restart) {
    String stages = "solve={continuation: {parameter: factor, values: [1, %s]}}";
    Outcome failed = Restarts.run(scratch, RUNAWAY, false, stages.formatted(9));
    assertThat(failed.folder().resolve("unconverged.vtu")).exists();
    Outcome completed = Restarts.run(scratch, RUNAWAY, restart, stages.formatted(2));
    assertThat(completed.get("hottest")).isBetween(0.3, 0.6);
    assertThat(completed.summary().has("unconverged")).isFalse();
    assertThat(completed.folder()).isDirectoryNotContaining("glob:**/unconverged*");
  }

  @Test
  void aTransientThatFailsAfterASteadyStageLeavesNone() {
    Outcome outcome =
        Outcome.run(
            scratch,
            RUNAWAY,
            "materials.m.heat_source=(1 + 1000*t)*exp(T)",
            "solve=[{}, {time: {end: 1, step: 0.1}}]");
    outcome.assertFailed(3, "cannot get past");
    assertThat(outcome.folder()).isDirectoryNotContaining("glob:**/unconverged*");
  }

  /** The relaxation is so strong that the iteration of heat goes on until the signal comes. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated"})
  void anInterruptionLeavesTheIterateOfASubsystemsOwnIteration(String scheme)
      throws IOException, InterruptedException {
    Outcome.write(
        scratch.resolve("case.yaml"),
        """
        mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [6, 1], element: quad9}}
        materials: {m: {conductivity: 1, heat_source: exp(T)}}
        subsystems: {heat: {boundaries: [{where: [xmin, xmax], temperature: 0}]}}
        solve: {nonlinear: {method: newton, relaxation: 1.0e-9, max_iterations: 100000000}}
        """);
    Process run =
        Processes.quartet(
            scratch, "run", "case.yaml", "--out", "out", "--set", "solve.scheme=" + scheme);
    try {
      Path log = scratch.resolve("out/run.log");
      for (int rows = 0;
          rows == 0
              || !Files.readString(log).matches("(?s).*(iteration \\d\\d|\\d\\d iterations).*");
          rows++) {
        Processes.awaitRows(log, rows, run::isAlive);
      }
      run.destroy();
      assertThat(run.waitFor()).isEqualTo(130);
    } finally {
      run.destroyForcibly();
    }
    assertThat(Files.readString(scratch.resolve("log.txt")))
        .contains("interrupted", "unconverged.vtu");
    assertThat(Arrays.stream(values(scratch.resolve("out"), "temperature")).max().orElseThrow())
        .isStrictlyBetween(0.0, 0.1);
  }
}
