package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitTest {
  @TempDir Path scratch;

  @Test
  void everyExampleIsListedAndStartsACaseThatPassesItsChecks() throws IOException {
    List<String> names =
        Invocation.of("init").out().lines().map(line -> line.split(" ", -1)[0]).toList();
    try (Stream<Path> examples = Files.list(Invocation.EXAMPLES)) {
      assertThat(names)
          .containsExactlyInAnyOrderElementsOf(
              examples.map(file -> file.getFileName().toString().replace(".yaml", "")).toList());
    }
    for (String name : names) {
      Path file = scratch.resolve(name).resolve(name + ".yaml");
      assertThat(Invocation.of("init", name, file.getParent().toString()).out())
          .contains(file.toString());
      assertThat(file).content().contains("title:").doesNotContain("# expect");
      if (!name.equals("plug-ins")) {
        assertThat(Invocation.of("check", file.toString()).err()).isEmpty();
      }
    }
    assertThat(scratch.resolve("plug-ins/META-INF/services/dev.quartet.model.PhysicsPlugin"))
        .exists();
  }

  @Test
  void nothingIsOverwritten() throws IOException {
    Path mine = Files.writeString(scratch.resolve("joule-heating.yaml"), "mine");
    Invocation.of("init", "joule-heating", scratch.toString()).assertFailed(2, "is there already");
    assertThat(mine).hasContent("mine");
    assertThat(scratch.resolve("electric.py")).doesNotExist();
    Invocation.of("init", "heated-cavty").assertFailed(2, "did you mean heated-cavity?");
  }

  @Test
  void theRehearsalOfTheLauncherRuns() throws IOException {
    StringWriter said = new StringWriter();
    assertThat(ClassArchiveTraining.run(new PrintWriter(said))).as("%s", said).isZero();
  }
}
