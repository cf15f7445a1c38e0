package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.cli.internal.Job;
import dev.quartet.coordinator.internal.external.ServerOptions;
import dev.quartet.model.internal.run.RunObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run says of its progress, and the log that it keeps. */
class RunLogTest {
  private static final String SLAB =
      """
      mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [6, 1], element: quad9}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 2*exp(T)}}
      subsystems: {heat: {initial: 0, boundaries: [{where: [xmin, xmax], temperature: 0}]}}
      monitors: {hottest: {max: T}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated"})
  void eachPhaseAndNewtonIterationIsReported(String scheme) {
    List<String> activities = new CopyOnWriteArrayList<>();
    Path file = Outcome.write(scratch.resolve("case.yaml"), SLAB);
    try (Job job = new Job(file, List.of("solve.scheme=" + scheme), 1)) {
      job.run(
          scratch.resolve("out"),
          false,
          ServerOptions.DEFAULT,
          new RunObserver() {
            @Override
            public void working(String activity) {
              activities.add(activity);
            }
          });
    }
    assertThat(activities)
        .containsSubsequence(
            "reading the mesh",
            "setting up heat",
            "solving heat",
            "writing results",
            "writing the summary and the report")
        .anyMatch(activity -> activity.matches("solving heat: Newton iteration 2, residual \\d.*"));
  }

  @Test
  void aQuietRunStillKeepsItsLog() {
    Outcome outcome =
        Outcome.ofFile(
            Outcome.write(scratch.resolve("case.yaml"), SLAB),
            scratch.resolve("out"),
            List.of("--quiet"));
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.text("run.log"))
        .contains("steady, 1 iteration,", "Completed 1 step", outcome.out().strip());
  }

  @Test
  void aRestartAppendsAndANewRunBeginsAgain() {
    String first =
        Restarts.run(scratch, SLAB, false, "solve.time={end: 1, step: 0.5}").text("run.log");
    assertThat(Restarts.run(scratch, SLAB, true, "solve.time={end: 2, step: 0.5}").text("run.log"))
        .startsWith(first)
        .containsSubsequence("Completed 2 steps", "going on from step 2", "Completed 4 steps");
    String continued =
        Restarts.run(scratch, SLAB, false, "materials.m.conductivity=-1").text("run.log");
    assertThat(continued)
        .as("after a case that is refused")
        .contains("Completed 4 steps")
        .doesNotContain("conductivity");

    Outcome failed = Restarts.run(scratch, SLAB, false, "materials.m.heat_source=9*exp(T)");
    assertThat(failed.text("run.log"))
        .contains("error: no steady state")
        .doesNotContain("Completed");
    assertThat(failed.text("previous/run.log")).isEqualTo(continued);
  }

  @Test
  void aUsersFileOfThatNameIsKept() throws IOException {
    Files.writeString(Files.createDirectory(scratch.resolve("out")).resolve("run.log"), "mine");
    assertThat(Outcome.run(scratch, SLAB).text("run.log.1.bak")).isEqualTo("mine");
  }
}
