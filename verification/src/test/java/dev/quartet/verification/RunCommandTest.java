package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What a run leaves on disk when it completes, fails or is interrupted. */
class RunCommandTest {
  private static final String WARMING =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2]}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 1}}
      subsystems: {heat: {}}
      solve: {time: {end: 1, step: 0.1}}
      monitors: {warmth: {mean: T}}
      """;

  @TempDir Path scratch;

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> !name.startsWith("."))
          .toList();
    }
  }

  @Test
  void aRunLeavesSummaryMonitorsAndThinnedFields() {
    Outcome outcome = Outcome.run(scratch, WARMING, "output.every=4", "monitors.@a,\"b={max: T}");
    assertThat(outcome.out().lines()).first().asString().matches("warmth +1");
    assertThat(outcome.text("monitors.csv")).startsWith("time,warmth,\"'@a,\"\"b\"\n0.1,");
    assertThat(outcome.history("time")).hasSize(10).contains(0.3, 1);
    assertThat(outcome.summary().at("/subsystems/heat/unknowns").intValue()).isEqualTo(9);
    assertThat(
            Pattern.compile("timestep=\"(.*?)\"")
                .matcher(outcome.text("results.pvd"))
                .results()
                .map(time -> time.group(1)))
        .containsExactly("0.0", "0.4", "0.8", "1.0");
  }

  @Test
  void anEarlierRunStaysWholeUntilTheNextCompletesAndOtherFilesStayForGood() throws IOException {
    Path out = Outcome.run(scratch, WARMING).folder();
    Outcome.write(out.resolve("results.000099.vtu"), "mine");
    for (int i = 0; i < 2; i++) {
      Outcome.run(scratch, WARMING, "materials.m.heat_source=sqrt(0.25 - t)")
          .assertFailed(2, "heat_source", "t = 0.3");
      assertThat(out.resolve("previous/summary.json")).content().contains("completed");
      assertThat(out.resolve("previous/results.000010.vtu")).exists();
      assertThat(out.resolve("summary.json")).content().contains("failed");
    }
    assertThat(Outcome.run(scratch, WARMING, "output.fields=false").status()).isZero();
    assertThat(names(out))
        .containsExactlyInAnyOrder(
            "summary.json",
            "monitors.csv",
            "convergence.csv",
            "run.log",
            "checkpoint",
            "results.000099.vtu",
            "unfinished-1",
            "unfinished-2");
  }

  @Test
  void aFolderThatCannotBeWrittenGivesStatusFive() {
    Outcome.write(scratch.resolve("out"), "in the way");
    Outcome.run(scratch, WARMING).assertFailed(5, "cannot write");
  }

  @Test
  @Timeout(120)
  void aSignalEndsTheRunInOrderAndNoSecondRunSharesItsFolder()
      throws IOException, InterruptedException {
    Path out = scratch.resolve("out");
    Process process =
        Processes.quartet(
            scratch,
            "run",
            Outcome.write(scratch.resolve("long.yaml"), WARMING.replace("end: 1,", "end: 1e6,"))
                .toString(),
            "--out",
            "out",
            "--set",
            "output.fields=false");
    try {
      while (process.isAlive()
          && (!Files.exists(out.resolve("monitors.csv"))
              || Files.size(out.resolve("monitors.csv")) < 200)) {
        Thread.sleep(20);
      }
      Outcome.run(scratch, WARMING).assertFailed(5, "another run");
      process.destroy();
      assertThat(process.waitFor()).isEqualTo(130);
    } finally {
      process.destroyForcibly();
    }
    Outcome outcome = new Outcome(130, "", "", out);
    assertThat(outcome.summary().path("status").asText()).isEqualTo("failed");
    assertThat(outcome.history("time")).hasSize(outcome.summary().path("steps").intValue());
  }
}
