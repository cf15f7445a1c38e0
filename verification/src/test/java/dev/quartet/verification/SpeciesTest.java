package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Anisotropy, partitions, drift and populations, and the electric field that drives some of them.
 */
class SpeciesTest {
  private static final String STRIP =
      """
      mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [20, 1], element: quad9}, regions: {gel: x < 0.5, skin: x > 0.5}}
      subsystems: {transport: {species: {c: {diffusivity: 1}}}}
      """;

  @TempDir Path scratch;

  private Outcome run(String species, String... settings) {
    return Outcome.run(
        scratch,
        STRIP,
        Stream.concat(Stream.of("subsystems.transport.species=" + species), Stream.of(settings))
            .toArray(String[]::new));
  }

  @Test
  void diffusionMayFollowSlantedAxes() {
    Outcome outcome =
        run(
            "{c: {diffusivity: [4, 1], axes: [[1, 1]], source: -6, boundaries: {where: all, value:"
                + " 2*x*y}}}",
            "mesh.box.cells=[3, 3]",
            "monitors={error: {max: abs(c - 2*x*y)}}");
    assertThat(outcome.get("error")).isLessThan(1e-10);
  }

  @Test
  void aPartitionSharesADrugOutAndLosesNone() throws IOException {
    String[] settings = {
      "subsystems.transport.species.c={diffusivity: 1, initial: {by_region: {gel: 1, skin: 0}},"
          + " partitions: {between: [gel, skin], ratio: 3}}",
      "solve.time={end: 4, step: 0.1, method: bdf2}",
      "materials={m: {conductivity: 1, density: 1, specific_heat: 1}}",
      "subsystems.heat={mesh: {box: {from: [0.6, 0], to: [1, 0.1], cells: [3, 1]}}}",
      "monitors={all: {mean: c}, gel: {max: c, over: gel}, skin: {min: c, over: skin}, seen: {mean:"
          + " c, in: heat}}"
    };
    Outcome outcome = Outcome.run(scratch, STRIP, settings);
    assertThat(
            Arrays.stream(outcome.history("all"))
                .map(amount -> Math.abs(amount - 0.5))
                .max()
                .orElseThrow())
        .isLessThan(1e-10);
    assertThat(new double[] {outcome.get("gel"), outcome.get("skin"), outcome.get("seen")})
        .containsExactly(new double[] {0.25, 0.75, 0.75}, within(1e-7));
    Restarts.assertSeamless(scratch, STRIP, settings);
  }

  @Test
  void aFlowCarriesAsMuchOutOfAPartitionAsIntoIt() {
    Outcome outcome =
        run(
            "{c: {diffusivity: 0.5, partitions: {between: [skin, gel], ratio: 4}, boundaries:"
                + " {where: xmin, value: 1}}}",
            "subsystems.transport.velocity=[2, 0]",
            "monitors={diffused: {species_flow: xmin, species: c}, carried: {integral: 2*c, over:"
                + " xmax}}");
    assertThat(outcome.get("carried")).isCloseTo(0.2 + outcome.get("diffused"), within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"1, fully-coupled", "-2, iterated"})
  void ionsSettleByBoltzmannsLaw(int charge, String scheme) {
    Outcome outcome =
        run(
            "{c: {diffusivity: 1e-9, charge: " + charge + ", boundaries: {where: xmin, value: 1}}}",
            "subsystems.transport.temperature=310",
            "solve.scheme=" + scheme,
            "materials={m: {electrical_conductivity: 1 + c}}",
            "subsystems.electric.boundaries=[{where: xmin, potential: 0}, {where: xmax, potential:"
                + " 0.03}]",
            "monitors={far: {probe: c, at: [1, 0]}}");
    assertThat(outcome.get("far"))
        .isCloseTo(
            Math.exp(-charge * 96485.33212 * 0.03 / (8.314462618 * 310)), withinPercentage(0.01));
  }

  @Test
  void ionsScreenAChargedWallAsGouyAndChapmanFound() {
    Outcome outcome =
        run(
            "{c: {diffusivity: 1, charge: 1, initial: 1, boundaries: {where: xmax, value: 1}}, a:"
                + " {diffusivity: 1, charge: -1, initial: 1, boundaries: {where: xmax, value: 1}}}",
            "constants={faraday_constant: 1, gas_constant: 1}",
            "subsystems.transport.temperature=1",
            "materials={m: {electrical_conductivity: 0.02}}",
            "mesh.box.cells=[60, 1]",
            "subsystems.electric={source: c - a, boundaries: [{where: xmin, potential: 2}, {where:"
                + " xmax, potential: 0}]}",
            "monitors={near: {probe: V, at: [0.1, 0]}}");
    assertThat(Math.tanh(outcome.get("near") / 4))
        .isCloseTo(Math.tanh(0.5) / Math.E, withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=quad9",
        "mesh.box.element=tri3",
        "subsystems.heat.mesh={box: {from: [0, 0], to: [1, 0.1], cells: [7, 3]}}"
      })
  void allElectricPowerBecomesHeat(String setting) {
    Outcome outcome =
        run(
            "null",
            "materials={m: {electrical_conductivity: [1 + x + field_strength/9, 3], conductivity:"
                + " 2}}",
            "subsystems={electric: {boundaries: [{where: xmin, potential: 3}, {where: xmax,"
                + " potential: 0}]}, heat: {boundaries: {where: ymax, temperature: 0}}}",
            "monitors={current: {current: xmin}, loss: {heat_flow: ymax}}",
            setting);
    assertThat(-outcome.get("loss")).isCloseTo(3 * outcome.get("current"), withinPercentage(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sensitivity: 1", "speed: 3"})
  void cellsGatherUpAGradientAndNoneIsLost(String pace) {
    Outcome outcome =
        run(
            "{s: {prescribed: 3*x}, c: {diffusivity: 1, initial: 1, migration: {towards: s, "
                + pace
                + "}}}",
            "solve.time={end: 3, step: 0.1, method: bdf2}",
            "monitors={all: {mean: c}, far: {probe: c, at: [1, 0]}}");
    assertThat(outcome.get("all")).isCloseTo(1, within(1e-8));
    assertThat(outcome.get("far")).isCloseTo(3 / (1 - Math.exp(-3)), withinPercentage(0.01));
  }

  @Test
  @Tag("slow")
  void cellsGrowToTheirLimitAndDiePastAThreshold() {
    Outcome outcome =
        run(
            "{c: {diffusivity: 0, initial: 0.1, growth: {rate: 2, limit: 3}}, b: {diffusivity: 0,"
                + " initial: 1, death: {rate: 2, by: t, above: 0.5, into: dead}}, dead:"
                + " {diffusivity: 0}}",
            "mesh={box: {from: [0, 0], to: [1, 1], cells: [1, 1]}}",
            "solve.time={end: 1, tolerance: 1e-7}",
            "monitors={grown: {mean: c}, dead: {mean: dead}, all: {mean: b + dead}}");
    assertThat(outcome.get("grown")).isCloseTo(3 / (1 + 29 * Math.exp(-2)), withinPercentage(0.01));
    assertThat(outcome.get("dead")).isCloseTo(1 - Math.exp(-1), withinPercentage(0.01));
    assertThat(outcome.get("all")).isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mesh.regions.top=y > 0.05|mesh.box.cells=[4, 2]|circulate",
        "mesh.regions.middle=abs(x - 0.5) < 0.1|title=apart|share faces",
        "subsystems.electric={}|materials.m.electrical_conductivity=1|nothing sets the level of"
            + " potential",
        "subsystems.transport.species.c.exchange={from: d}|title=alone|has no species"
      })
  void faultsAreNamed(String setting, String other, String words) {
    run(
            "{c: {diffusivity: 1, partitions: {between: [gel, skin], ratio: 3}}}",
            "solve.time={end: 1, step: 1}",
            setting,
            other)
        .assertFailed(2, words);
  }
}
