package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolverFallbackTest {
  private static final String STRONG_ADVECTION =
      """
      mesh: {box: {from: [0, 0, 0], to: [1, 1, 1], cells: [20, 20, 20], element: hex8}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 50}}
      subsystems: {heat: {velocity: [1e4, 2e4*y, 0], boundaries: [{where: xmin, temperature: 1}, {where: ymax, convection: {coefficient: 3, ambient: 0}}]}}
      output: {fields: false}
      monitors: {warmth: {mean: T}}
      """;

  @TempDir Path scratch;

  @Test
  void theLogAndTheSummaryReportAFallbackOnceAndTheAnswerIsRight() {
    Outcome direct = Outcome.run(scratch, STRONG_ADVECTION, "solve.linear.method=direct");
    double expected = direct.get("warmth");
    assertThat(direct.summary().get("solver_fallbacks")).isEmpty();

    Outcome outcome = Outcome.run(scratch, STRONG_ADVECTION);
    String line =
        "heat: the linear solver fell back from multigrid preconditioning to ilu preconditioning";
    assertThat(outcome.get("warmth")).isCloseTo(expected, withinPercentage(1e-5));
    assertThat(outcome.summary().get("solver_fallbacks"))
        .map(JsonNode::asText)
        .containsOnlyOnce(line);
    assertThat(outcome.out() + outcome.err()).containsOnlyOnce("note: " + line);
    assertThat(outcome.warnings()).noneMatch(warning -> warning.contains("fell back"));
  }
}
