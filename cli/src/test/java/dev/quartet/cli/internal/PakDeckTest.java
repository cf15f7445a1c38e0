package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PakDeckTest {
  private static final String MEMBRANE = Decks.text("membrane.pak");

  @TempDir Path scratch;

  /**
   * Two Euler steps of two linear equations, with walls of area 0.8 and 1.2 round volumes of 0.4
   * and 0.4.
   */
  @Test
  void aDrugPassesFromTheCapillariesToTheCells() throws IOException {
    double free = 0;
    double taken = 0;
    for (int step = 0; step < 2; step++) {
      double determinant = 2.4 * 1.6 - 1.2 * 1.2;
      double[] known = {0.4 * free + 0.8 * 3, 0.4 * taken};
      free = (1.6 * known[0] + 1.2 * known[1]) / determinant;
      taken = (1.2 * known[0] + 2.4 * known[1]) / determinant;
    }
    Outcome outcome = Decks.run(scratch, MEMBRANE);
    assertThat(outcome.get("extracellular_mean")).isCloseTo(free, within(1e-9));
    List<String> lines = outcome.text("results.unv").lines().toList();
    assertThat(
            Stream.of(lines.get(lines.size() - 2).strip().split(" +", -1))
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(new double[] {1, free, taken, 0, 0, 0, 0}, within(1e-7));
    Path unbroken = Files.copy(scratch.resolve("out/results.unv"), scratch.resolve("whole.unv"));
    Decks.run(scratch, MEMBRANE, "--set=solve.time.end=1");
    assertThat(Decks.run(scratch, MEMBRANE, "--restart").folder().resolve("results.unv"))
        .hasSameTextualContentAs(unbroken);
  }

  @Test
  void theManualsColumnsServeToo() {
    Outcome outcome = Decks.run(scratch, Decks.text("manual.pak"));
    assertThat(outcome.get("extracellular_mean")).isCloseTo(5, within(1e-9));
    assertThat(outcome.text("results.unv")).contains("CVORNE KONCENTRACIJE\n");
  }

  @Test
  void pipesInSeriesShareThePressure() {
    assertThat(Decks.run(scratch, Decks.text("pipes.pak")).get("flow_rate_max"))
        .isCloseTo(17 * Math.PI / 128 / (1 + 1 / 16.0), withinPercentage(1e-6));
  }
}
