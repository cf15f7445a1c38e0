package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Radiation leaves a meshed duct through its openings, and a case that has none is warned. */
class RadiationOpeningsTest {
  /** Black plates at 1000 K, 2 long and 1 apart, with a gas between that hardly takes any heat. */
  private static final String DUCT =
      """
      mesh:
        box: {from: [0, -0.25], to: [2, 1.25], cells: [8, 6], element: quad9}
        regions: {plate: true, gas: 0 < y < 1}
        boundaries: {in: x < 1e-9 and -1e-9 < y < 1.001, out: x > 1.999 and -1e-9 < y < 1.001}
      materials:
        gas: {density: 1, viscosity: 1, conductivity: 1e-3, specific_heat: 1e-3}
        plate: {conductivity: 1e8}
      subsystems:
        flow: {boundaries: [{where: in, velocity: [1, 0]}, {where: out, outflow: 0}]}
        heat: {initial: 1000, boundaries: [{where: in, inflow_temperature: 900}, {where: [ymin, ymax], temperature: 1000}]}
        radiation: {enclosures: [{region: gas, emissivity: 1}]}
      monitors: {supplied: {heat_flow: [ymin, ymax]}}
      """;

  private static final String ENCLOSURE = "subsystems.radiation.enclosures.0";
  private static final String UNEQUAL = "subsystems.heat.boundaries.1.temperature=1000 - 100*y";

  @TempDir Path scratch;

  /** By Hottel's crossed strings, the plates see each other with (√5 - 1)/2. */
  @ParameterizedTest
  @ValueSource(strings = {"[in, out]", "[xmin, xmax]"})
  void thePlatesLoseWhatTheOpeningsSee(String openings) {
    Outcome outcome =
        Outcome.run(scratch, DUCT, ENCLOSURE + ".openings=" + openings, ENCLOSURE + ".ambient=500");
    double lost = 4 * (1 - (Math.sqrt(5) - 1) / 2) * 5.670374e-8 * (1e12 - Math.pow(500, 4));
    assertThat(outcome.get("supplied")).isCloseTo(lost, withinPercentage(0.05));
    assertThat(outcome.warnings()).noneMatch(warning -> warning.contains("opaque"));
  }

  @Test
  void anInletAndAnOutletThatAreWallsAreWarnedOf() {
    Outcome outcome = Outcome.run(scratch, DUCT, UNEQUAL);
    outcome.assertWarned("boundary in,", "opaque", "openings");
    assertThat(outcome.warnings()).filteredOn(warning -> warning.contains("opaque")).hasSize(2);
  }

  @Test
  void aWallThatSlidesIsNot() {
    Outcome outcome =
        Outcome.run(
            scratch, DUCT, UNEQUAL, "subsystems.flow.boundaries=[{where: in, velocity: [0, 1]}]");
    assertThat(outcome.warnings()).noneMatch(warning -> warning.contains("opaque"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{region: gas, emissivity: 1, openings: in}|give the enclosure an ambient",
        "{region: gas, emissivity: 1, openings: ymin, ambient: 300}|is no wall of gas",
        "{where: ymin, emissivity: 1, openings: in, ambient: 300}|list only the walls"
      })
  void openingsThatCannotActAreRefused(String enclosure, String words) {
    Outcome.run(scratch, DUCT, ENCLOSURE + "=" + enclosure).assertFailed(2, words);
  }
}
