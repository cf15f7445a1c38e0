package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class RestartTest {
  static final String CAVITY =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [4, 4], element: quad9}}
      materials:
        air: {density: 1, viscosity: 0.71, conductivity: 1, specific_heat: 1 + T/2, expansion: 3000, reference_temperature: 0.5}
      subsystems:
        flow: {gravity: [0, -1]}
        heat: {initial: 0.5, boundaries: [{where: xmin, temperature: 1 + 0.5*sin(60*t)}, {where: xmax, temperature: 0}]}
      solve: {time: {end: 0.1, step: 0.005}}
      output: {every: 3}
      monitors: {wall: {heat_flow: xmin}, speed: {mean: u^2 + v^2}}
      """;

  @TempDir Path scratch;

  private Path file(String name) {
    return scratch.resolve("out").resolve(name);
  }

  private Outcome whole(String... settings) throws IOException {
    return Restarts.run(Files.createTempDirectory(scratch, "whole"), CAVITY, false, settings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve.scheme=fully-coupled",
        "solve.jacobian=block",
        "solve.scheme=staggered",
        "solve={scheme: iterated, time: {end: 0.1, step: 0.005, method: bdf2}}",
        "solve={scheme: iterated, acceleration: aitken, time: {end: 0.05, tolerance: 1e-2}}",
        "solve.time={end: 0.1, tolerance: 1e-3}",
        "solve=[{}, {time: {end: 0.02, step: 0.005}}, {time: {end: 0.1, step: 0.01, method:"
            + " euler}}, {}]",
        "subsystems.heat.substeps=2",
        "subsystems.heat.mesh={box: {from: [0, 0], to: [1, 1], cells: [5, 6], element: tri3}}",
        "output={interval: 0.013}"
      })
  @Tag("slow")
  void aRestartLeavesNoSeam(String setting) throws IOException {
    Restarts.assertSeamless(scratch, CAVITY, setting);
  }

  @Test
  void theAcceleratorKeepsWhatItHadLearnt() throws IOException {
    Restarts.run(scratch, CAVITY, false, "solve.scheme=iterated", "solve.time.end=0.09");
    assertThat(
            Restarts.run(scratch, CAVITY, true, "solve.scheme=iterated").get("coupling_iterations"))
        .isEqualTo(whole("solve.scheme=iterated").get("coupling_iterations"));
  }

  @Test
  void aCompletedRunGoesOnToALaterEndWithOtherSettings() throws IOException {
    Restarts.run(scratch, CAVITY, false, "solve.time.end=0.06");
    Outcome longer =
        Restarts.run(scratch, CAVITY, true, "solve.tolerance=1e-9", "solve.scheme=iterated");
    assertThat(longer.err())
        .contains("with changes to solve.scheme, solve.time.end, solve.tolerance");
    Restarts.assertSame(longer, whole());
    Restarts.assertSame(Restarts.run(scratch, CAVITY, true), whole());
    assertThat(
            Restarts.run(scratch, CAVITY, true, "solve.time={end: 0.2, step: 0.05}")
                .history("time"))
        .endsWith(0.095, 0.1, 0.15, 0.2);
  }

  @Test
  void aContinuationGoesOnFromItsLastValue() throws IOException {
    String[] settings = {
      "parameters.Ra=1",
      "materials.air.expansion=Ra",
      "output.checkpoint_every=1",
      "solve={continuation: {parameter: Ra, values: [100, 1000, 3000]}}"
    };
    Restarts.run(scratch, CAVITY, false, settings);
    Files.delete(file("checkpoint/latest.qcp"));
    Outcome continued = Restarts.run(scratch, CAVITY, true, settings);
    assertThat(continued.err()).contains("Ra = 3000").doesNotContain("Ra = 100");
    Restarts.assertSame(continued, whole(settings));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mesh.box.cells=[4, 5]|another mesh",
        "mesh.box.to=[1, 1.001]|another mesh of the same size",
        "mesh.scale=2|another mesh",
        "monitors.more={max: T}|monitors",
        "subsystems.transport={species: {c: {diffusivity: 1}}}|subsystems",
        "subsystems.heat.inputs={velocity: none}|velocity from flow",
        "solve.time.end=0.05|had reached t = 0.1"
      })
  void aCaseThatDoesNotFitIsRefusedAndNothingIsTouched(String setting, String cause) {
    Outcome before = Restarts.run(scratch, CAVITY, false);
    String summary = before.text("summary.json");
    Restarts.run(scratch, CAVITY, true, setting).assertFailed(2, "latest.qcp", cause);
    assertThat(before.text("summary.json")).isEqualTo(summary);
  }

  @Test
  void damageAnywhereInACheckpointFallsBackOnTheOneBefore() throws IOException {
    Outcome whole = whole();
    Restarts.run(scratch, CAVITY, false, "output.checkpoint_every=18");
    Random random = new Random(3);
    for (int trial = 0; trial < 30; trial++) {
      byte[] bytes = Files.readAllBytes(file("checkpoint/latest.qcp"));
      int at = trial < 10 ? 2 * trial + 1 : random.nextInt(trial < 20 ? 1500 : bytes.length);
      bytes[at] ^= (byte) (1 << random.nextInt(8));
      Files.write(file("checkpoint/latest.qcp"), trial % 5 == 4 ? Arrays.copyOf(bytes, at) : bytes);
      Outcome continued =
          Outcome.ofFile(scratch.resolve("case.yaml"), file(""), List.of("--restart", "--quiet"));
      assertThat(continued.err())
          .contains("latest.qcp: the checkpoint is damaged", "the one before, of step 18");
      Restarts.assertSame(continued, whole);
    }
    Files.writeString(file("checkpoint/latest.qcp"), "");
    Files.writeString(file("checkpoint/earlier.qcp"), "junk");
    Restarts.run(scratch, CAVITY, true).assertFailed(2, "no sound checkpoint");
  }

  @Test
  void aLaterFormatIsRefusedAndKept() throws IOException {
    Restarts.run(scratch, CAVITY, false);
    Files.write(
        file("checkpoint/latest.qcp"),
        ByteBuffer.wrap(Files.readAllBytes(file("checkpoint/latest.qcp")))
            .putInt(8, 99)
            .putInt(12, ~99)
            .array());
    Restarts.run(scratch, CAVITY, true).assertFailed(2, "format 99");
  }

  /** Each folder there holds a case, and the checkpoint that a release left halfway through it. */
  @ParameterizedTest
  @CsvSource({
    "1-unadvected, 1e-6",
    // On four cells, the conserving and bounded advection of later releases changes the flow of 6
    // by 5%.
    "1, 0.35"
  })
  void theCheckpointOfEveryFormatVersionOpens(String version, double tolerance) throws IOException {
    Path stored = Outcome.ROOT.resolve("verification/src/test/resources/checkpoints/" + version);
    Files.copy(
        stored.resolve("latest.qcp"),
        Files.createDirectories(file("checkpoint")).resolve("latest.qcp"));
    String text = Files.readString(stored.resolve("case.yaml"));
    Outcome continued = Restarts.run(scratch, text, true);
    Outcome whole = Restarts.run(Files.createTempDirectory(scratch, "whole"), text, false);
    assertThat(continued.err()).contains("going on from step 5 ", "monitors.csv has lost 5");
    assertThat(continued.history("wall"))
        .containsExactly(Arrays.copyOfRange(whole.history("wall"), 5, 10), within(tolerance));
  }

  @Test
  void withoutACheckpointItStartsFromTheBeginningAndSaysSo() throws IOException {
    Outcome first = Restarts.run(scratch, CAVITY, true);
    assertThat(first.err()).contains("no checkpoint");
    Restarts.assertSame(first, whole());
  }

  @Test
  void aRunThatFailsKeepsItsLastStepAndForgettingToRestartLosesNothing() throws IOException {
    String table = "materials.air.heat_source={of: t, table: [[0, 0], [%s, 0]]}";
    Restarts.run(scratch, CAVITY, false, table.formatted(0.071)).assertFailed(2, "table");
    for (int again = 0; again < 2; again++) {
      Restarts.run(scratch, CAVITY, false, table.formatted(0.011))
          .assertFailed(2, "--restart can continue");
    }
    Outcome continued =
        Outcome.ofFile(scratch.resolve("case.yaml"), file("unfinished-1"), List.of("--restart"));
    assertThat(continued.err()).contains("going on from step 14 ");
    Path direct = Files.createTempDirectory(scratch, "direct");
    Restarts.run(direct, CAVITY, false, table.formatted(0.071)).assertFailed(2, "table");
    Restarts.assertSame(continued, Restarts.run(direct, CAVITY, true));
  }

  @Tag("slow")
  @Test
  void killsAndInterruptsLoseNothingAndTwoRunsCannotShareAFolder()
      throws IOException, InterruptedException {
    String longer = "solve.time.end=1.5";
    Outcome.write(scratch.resolve("case.yaml"), CAVITY);
    for (int rows : new int[] {20, 90, 150}) {
      boolean kill = rows < 100;
      Process run =
          Processes.quartet(
              scratch,
              "run",
              "case.yaml",
              "--out=out",
              "--restart",
              "--set=" + longer,
              "--set=output.checkpoint_every=" + (kill ? "1" : "null"));
      try {
        Processes.awaitRows(file("monitors.csv"), rows, run::isAlive);
        if (kill) {
          run.destroyForcibly().waitFor();
        } else {
          Restarts.run(scratch, CAVITY, true, longer).assertFailed(5, "another run");
          run.destroy();
          assertThat(run.waitFor()).isEqualTo(130);
        }
      } finally {
        run.destroyForcibly();
      }
    }
    Outcome continued = Restarts.run(scratch, CAVITY, true, longer);
    assertThat(continued.err()).containsPattern("going on from step (149|1[5-9]\\d|2\\d\\d) ");
    Restarts.assertSame(continued, whole(longer));
  }

  @Tag("slow")
  @Test
  void aFileThatCannotGrowEndsTheRunAndARestartCompletesIt()
      throws IOException, InterruptedException {
    Outcome.write(scratch.resolve("case.yaml"), CAVITY);
    List<String> limited = List.of("bash", "-c", "ulimit -f 45; exec \"$@\"", "bash");
    Process run = Processes.quartet(limited, scratch, "run", "case.yaml", "--out=out");
    assertThat(run.waitFor()).as(Files.readString(scratch.resolve("log.txt"))).isEqualTo(5);
    Outcome continued = Restarts.run(scratch, CAVITY, true);
    assertThat(continued.err()).contains("going on from step");
    Restarts.assertSame(continued, whole());
  }

  @Test
  void aRestartAtABirthTakesTheStepsOfTheUnbrokenRun() throws IOException {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [2, 0.4], cells: [10, 2], element: quad4}, regions: {base: x < 1, layer: x > 1}}
        materials:
          m: {conductivity: 50, density: 20, specific_heat: 100 + T/9, youngs_modulus: 200, poissons_ratio: 0.2, expansion: 1.0e-5, reference_temperature: 500}
        subsystems:
          heat: {initial: 500, births: [{region: layer, at: 0.1, temperature: 600}], boundaries: [{where: xmin, temperature: 500 + 50*t}]}
          mechanics: {inertia: true, boundaries: [{where: xmin, displacement: [0, 0]}]}
        solve: {time: {end: 0.12, step: 0.02, method: bdf2}}
        monitors: {warmth: {mean: T}}
        """;
    Outcome whole = Restarts.run(Files.createTempDirectory(scratch, "whole"), text, false);
    Restarts.run(scratch, text, false, "solve.time.end=0.1");
    Outcome continued = Restarts.run(scratch, text, true);
    assertThat(continued.history("time")).containsExactly(whole.history("time"));
    // Both factorise anew at the birth, so even the iterations agree.
    assertThat(continued.history("convergence.csv", "change"))
        .containsExactly(whole.history("convergence.csv", "change"), within(1e-12));
  }
}
