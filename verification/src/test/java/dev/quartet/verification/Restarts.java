package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Compares a run that was broken off and restarted with one that was not. */
final class Restarts {
  private Restarts() {}

  static Outcome run(Path scratch, String text, boolean restart, String... settings) {
    return Outcome.ofFile(
        Outcome.write(scratch.resolve("case.yaml"), text),
        scratch.resolve("out"),
        Stream.concat(
                Stream.of("--restart").filter(flag -> restart),
                Stream.of(settings).map(setting -> "--set=" + setting))
            .toList());
  }

  /** Runs a case, takes the last checkpoint away, and goes on from one just past the middle. */
  static void assertSeamless(Path scratch, String text, String... settings) throws IOException {
    Outcome whole = run(Files.createTempDirectory(scratch, "whole"), text, false, settings);
    long middle = (long) whole.get("steps") / 2 + 1;
    String[] all =
        Stream.concat(Stream.of(settings), Stream.of("output.checkpoint_every=" + middle))
            .toArray(String[]::new);
    Path folder = Files.createTempDirectory(scratch, "broken");
    Files.delete(run(folder, text, false, all).folder().resolve("checkpoint/latest.qcp"));
    Outcome continued = run(folder, text, true, all);
    assertThat(continued.err()).contains("going on from step " + middle + " ");
    assertSame(continued, whole);
  }

  static void assertSame(Outcome ours, Outcome whole) throws IOException {
    assertThat(ours.get("steps")).isEqualTo(whole.get("steps"));
    assertThat(ours.get("rejected_steps")).isEqualTo(whole.get("rejected_steps"));
    for (String column :
        whole.text("monitors.csv").lines().findFirst().orElseThrow().split(",", -1)) {
      assertClose(ours.history(column), whole.history(column), column);
    }
    assertThat(ours.text("convergence.csv").lines().count() - 1)
        .isGreaterThanOrEqualTo((long) ours.get("coupling_iterations"));
    assertThat(fieldFiles(ours)).isEqualTo(fieldFiles(whole));
    if (Files.exists(whole.folder().resolve("results.exo"))) {
      assertThat(ours.text("results.pvd").lines().count())
          .isEqualTo(whole.text("results.pvd").lines().count());
      assertThat(Files.size(ours.folder().resolve("results.exo")))
          .isEqualTo(Files.size(whole.folder().resolve("results.exo")));
      Recording found = MeshFiles.recording(ours.folder().resolve("results.exo"), Place.of("", 0));
      Recording wanted =
          MeshFiles.recording(whole.folder().resolve("results.exo"), Place.of("", 0));
      assertClose(found.times(), wanted.times(), "times");
      String variable = wanted.nodalVariables().get(0);
      for (int step = 0; step < wanted.times().length; step++) {
        assertClose(found.values(variable, step), wanted.values(variable, step), variable);
      }
    }
  }

  private static void assertClose(double[] found, double[] wanted, String what) {
    double size = Arrays.stream(wanted).map(Math::abs).max().orElse(0);
    assertThat(found).as(what).containsExactly(wanted, within(1e-6 * size + 1e-12));
  }

  private static List<String> fieldFiles(Outcome outcome) throws IOException {
    try (Stream<Path> files = Files.list(outcome.folder())) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.startsWith("results"))
          .sorted()
          .toList();
    }
  }
}
