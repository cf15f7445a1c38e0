package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.cli.Quartet;
import dev.quartet.cli.QuartetException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The facade for Java programs. */
class QuartetTest {
  private static final String WARMING =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2]}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 1}}
      subsystems: {heat: {}}
      solve: {time: {end: 1, step: 0.1}}
      monitors: {warmth: {mean: T}}
      """;

  @TempDir Path scratch;

  @Test
  void javaProgramsGetMonitorsOrAStatus() throws IOException, QuartetException {
    Path file = Files.writeString(scratch.resolve("case.yaml"), WARMING);
    assertThat(Quartet.run(file, scratch.resolve("out"), "solve.time.end=2").get("warmth"))
        .isCloseTo(2, within(1e-9));
    assertThatThrownBy(() -> Quartet.run(file, scratch.resolve("out"), "solve.tim=1"))
        .isInstanceOfSatisfying(
            QuartetException.class, thrown -> assertThat(thrown.status()).isEqualTo(2));
  }
}
