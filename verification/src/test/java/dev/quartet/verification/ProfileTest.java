package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileTest {
  private static final String PLATE =
      """
      mesh: {box: {from: [0, 0], to: [4, 1], cells: [4, 1], element: quad9}, regions: {solid: x < 1, fluid: x > 1}, remove: x > 3}
      materials:
        solid: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 1}
        fluid: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 1, viscosity: 1}
      subsystems: {flow: {}, heat: {results: {square: x^2}}}
      solve: {time: {end: 4, step: 0.5}}
      output: {fields: false, every: 2, profiles: {along: {from: [0, 0.3], to: [4, 0.3], points: 11}}}
      """;

  @TempDir Path scratch;

  @Test
  void itListsEachFieldWhereItIsAndSurvivesARestart() {
    String whole = Outcome.run(scratch, PLATE).text("profile-along.csv");
    List<List<String>> rows = whole.lines().map(line -> List.of(line.split(",", -1))).toList();
    assertThat(rows).hasSize(1 + 5 * 8);
    assertThat(rows.get(0)).startsWith("time", "distance", "x", "y", "velocity_x");
    for (List<String> row : rows.subList(1, rows.size())) {
      double x = Double.parseDouble(row.get(2));
      assertThat(Double.parseDouble(row.get(rows.get(0).indexOf("square"))))
          .isCloseTo(x * x, within(1e-12));
      assertThat(Double.parseDouble(row.get(rows.get(0).indexOf("temperature"))))
          .isCloseTo(Double.parseDouble(row.get(0)), within(1e-9));
      assertThat(row.get(4).isEmpty()).isEqualTo(x < 1);
    }
    assertThat(scratch.resolve("out/results.exo")).doesNotExist();
    assertThat(
            Restarts.run(scratch, PLATE, false, "output.checkpoint_every=5")
                .folder()
                .resolve("checkpoint/latest.qcp")
                .toFile()
                .delete())
        .isTrue();
    assertThat(
            Restarts.run(scratch, PLATE, true)
                .text("profile-along.csv")
                .lines()
                .map(line -> line.substring(0, 8)))
        .containsExactlyElementsOf(whole.lines().map(line -> line.substring(0, 8)).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{a/b: {from: [0, 0], to: [1, 1]}}|name goes into",
        "{a: {from: [0], to: [1, 1]}}|needs 2 coordinates",
        "{a: {from: [9, 0], to: [9, 1]}}|none of its points",
        "{a: {from: [0, 0], to: [1, 1], in: haet}}|did you mean heat"
      })
  void faultsAreNamed(String profiles, String words) {
    Outcome.run(scratch, PLATE, "output.profiles=" + profiles).assertFailed(2, words);
  }
}
