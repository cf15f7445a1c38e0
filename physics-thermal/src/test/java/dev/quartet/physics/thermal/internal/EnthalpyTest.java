package dev.quartet.physics.thermal.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.formats.testing.CaseText;
import dev.quartet.formats.testing.SingleSubsystem;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.subsystem.TimeRule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An insulated body that is heated evenly must gain exactly the enthalpy that it is given. */
class EnthalpyTest {
  /** Gains 10 units of enthalpy per mass, from T = 0. */
  private static final String BODY =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 1], element: quad4}}
      materials: {m: {conductivity: 1, density: 2, heat_source: 20, LAW}}
      subsystems: {heat: {initial: 0}}
      solve: {time: {end: 1, step: 1}}
      monitors: {temperature: {mean: T}}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "specific_heat: 4|2.5",
        "specific_heat: 3 + 2*T|2",
        "specific_heat: 1, latent_heat: 6, solidus: 1, liquidus: 1.1|4",
        "specific_heat: 1, latent_heat: 6, solidus: 1, liquidus: 1|4",
        "specific_heat: 1, latent_heat: 17, solidus: 1, liquidus: 2|1.5",
        "enthalpy: {of: T, table: [[0, 0], [1, 1], [2, 8], [9, 15]]}|4",
        "enthalpy: T + T^3|2"
      })
  void theFinalTemperatureDoesNotDependOnTheNumberOfSteps(String law, double temperature) {
    for (int steps : new int[] {1, 7}) {
      assertThat(
              SingleSubsystem.solveUntil(1, steps, TimeRule.EULER, BODY.replace("LAW", law))
                  .monitor("temperature"))
          .as("in %d steps", steps)
          .isCloseTo(temperature, within(1e-7));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "specific_heat: 1, latent_heat: 1, solidus: 2, liquidus: 1|liquidus",
        "enthalpy: {of: T, table: [[0, 1], [1, 0]]}|enthalpy",
        "enthalpy: T, specific_heat: 1|specific_heat"
      })
  void contradictoryLawsAreRefused(String law, String key) {
    assertThatThrownBy(() -> CaseText.read(BODY.replace("LAW", law)))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(key);
  }
}
