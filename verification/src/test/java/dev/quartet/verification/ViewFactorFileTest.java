package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ViewFactorFileTest {
  private static final String CASE =
      """
      constants: {stefan_boltzmann: 1}
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad4}}
      materials: {m: {conductivity: 1, emissivity: 0.7}}
      subsystems:
        heat: {boundaries: [{where: xmin, temperature: 2}, {where: xmax, temperature: 1}]}
        radiation: {enclosures: [{region: box, view_factors: kept.vf}]}
      monitors: {seen: {view_factor: [xmin, xmax]}}
      """;

  @TempDir Path scratch;

  @Test
  void aDamagedFileIsMadeAgainOrRefused() throws IOException {
    Outcome first = Outcome.run(scratch, CASE);
    assertThat(first.summary().at("/inputs/1/name").asText()).isEqualTo("kept.vf");
    Path file = scratch.resolve("kept.vf");
    byte[] whole = Files.readAllBytes(file);
    Random random = new Random(6);
    for (int trial = 0; trial < 30; trial++) {
      byte[] bytes = whole.clone();
      int at = random.nextInt(trial % 2 == 0 ? 64 : bytes.length);
      bytes[at] ^= (byte) (1 << random.nextInt(8));
      Files.write(file, trial % 5 == 0 ? Arrays.copyOf(bytes, at) : bytes);
      Outcome outcome = Outcome.run(scratch, CASE);
      if (outcome.status() == 0) {
        assertThat(outcome.get("seen")).isCloseTo(Math.sqrt(2) - 1, within(1e-6));
      } else {
        outcome.assertFailed(2, "kept.vf", "not a view-factor file");
      }
    }
  }
}
