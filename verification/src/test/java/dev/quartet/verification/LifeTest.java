package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Births and deaths of elements. */
class LifeTest {
  private static final String BAR =
      """
      mesh:
        box: {from: [0, 0], to: [2, 1], cells: [8, 2], element: quad4}
        regions: {base: x < 1, tip: x > 1}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {initial: 0}}
      solve: {time: {end: 3, step: 0.4}}
      monitors: {warmth: {mean: T}, size: {integral: 1}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve.time.method=bdf2",
        "solve.time.method=explicit",
        "solve.time.tolerance=1e-2",
        "mesh.box.element=quad8",
        "solve.scheme=staggered"
      })
  void aBirthAddsExactlyItsEnthalpy(String setting) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BAR,
            "materials.m.specific_heat=1 + T",
            "subsystems.heat={initial: 1, births: {region: tip, at: x, temperature: 3}}",
            "monitors.held={integral: T + T^2/2}",
            "solve.time.end=9",
            setting);
    assertThat(outcome.history("time")).contains(1.125, 1.375, 1.625, 1.875);
    assertThat(outcome.get("held")).isCloseTo(1.5 + 7.5, within(1e-5));
    assertThat(outcome.summary().at("/energy_balance/heat/remainder").asDouble(1))
        .isCloseTo(0, within(1e-8));
  }

  @Test
  void moltenMetalBringsItsLatentHeat() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BAR,
            "materials.m={conductivity: 9, density: 1, specific_heat: 1, latent_heat: 2, solidus:"
                + " 4, liquidus: 4.1}",
            "subsystems.heat.births={region: tip, at: 1, temperature: 5}");
    assertThat(outcome.get("warmth")).isCloseTo(3.5, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "at: 1.3|1.3",
        "when: t > 1.3|1.3",
        "when: T > 1|1.2",
        "when: T_rate > 0.5|0.4",
        "when: A < 0.5|0.8"
      })
  void elementsDieAtTheirTime(String cause, double time) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BAR,
            "materials.m.heat_source=1",
            "materials.m.reactions={species: {A: 1}, steps: {from: {A: 1}, pre_exponential: 1}}",
            "subsystems.heat.deaths={region: tip, " + cause + "}");
    assertThat(outcome.history("size"))
        .containsExactly(
            Arrays.stream(outcome.history("time")).map(t -> t > time + 1e-9 ? 1 : 2).toArray(),
            within(1e-12));
    assertThat(HeatTest.budget(outcome).path("stored").doubleValue())
        .isCloseTo(3 + time, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "quad4|xmax, temperature: 6|3",
        "quad9|xmax, heat_flux: 6|3",
        "tri3|xmax, convection: {coefficient: 1, ambient: 6}|1.5",
        "quad4|ymax, heat_flux: 0|0"
      })
  void conditionsPassToTheFacesThatAreLaidBare(String element, String condition, double warmth)
      throws IOException {
    String[] settings = {
      "mesh.box.element=" + element,
      "subsystems.heat={deaths: {region: tip, at: 1}, boundaries: [{where: xmin, temperature: 0},"
          + " {where: "
          + condition
          + "}]}",
      "solve.time={end: 60, step: 3, method: euler}",
      "monitors.passed={heat_flow: xmax}"
    };
    Outcome outcome = Outcome.run(scratch, BAR, settings);
    assertThat(outcome.get("warmth")).isCloseTo(warmth, within(1e-5));
    assertThat(outcome.get("passed")).isCloseTo(2 * warmth, within(1e-5));
    HeatTest.budget(outcome);
    Restarts.assertSeamless(scratch, BAR, settings);
  }

  @Test
  void allIsEveryBareFaceAndABirthCoversACooledOne() {
    String[] settings = {
      "materials.m={conductivity: 1e5, density: 1e-3, specific_heat: 1, heat_source: 12}",
      "solve.time.method=euler",
      "mesh.boundaries={top: abs(x - 1) < 0.01}",
      "subsystems.heat={births: {region: tip, at: 2}, boundaries: {where: all, convection:"
          + " {coefficient: 1, ambient: 0}}}"
    };
    double[] warmth = Outcome.run(scratch, BAR, settings).history("warmth");
    assertThat(new double[] {warmth[3], warmth[7]})
        .containsExactly(new double[] {3, 4}, within(1e-3));
    settings[3] =
        "subsystems.heat={births: {region: tip, at: 2}, boundaries: {where: [top, xmin],"
            + " convection: {coefficient: 1, ambient: 0}}}";
    warmth = Outcome.run(scratch, BAR, settings).history("warmth");
    assertThat(new double[] {warmth[3], warmth[7]})
        .containsExactly(new double[] {6, 24}, within(1e-2));
  }

  @Tag("slow")
  @Test
  void aSurfaceAblatesAtTheSpeedThatItsFluxPaysFor() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BAR,
            "mesh={box: {from: [0, 0, 0], to: [2, 1, 1], cells: [200, 1, 1], element: hex8}}",
            "materials.m.conductivity=0.1",
            "subsystems.heat={deaths: {when: T > 1}, boundaries: {where: xmax, heat_flux: 1}}",
            "solve.time={end: 1.5, step: 0.002, method: euler}");
    double[] size = outcome.history("size");
    assertThat((size[399] - size[749]) / 0.7).isCloseTo(1, within(0.05));
    assertThat(HeatTest.budget(outcome).at("/boundaries/xmax").doubleValue())
        .isCloseTo(1.5, within(1e-9));
  }

  @Test
  void radiationAndSpeciesFollow() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BAR,
            "constants.stefan_boltzmann=1",
            "solve.time={end: 90, step: 3, method: euler}",
            "subsystems={heat: {initial: 1, deaths: {region: tip, at: 1}, boundaries: {where: xmin,"
                + " heat_flux: 15}}, radiation: {enclosures: {where: xmax, emissivity: 1, ambient:"
                + " 1}}, transport: {species: {c: {diffusivity: 1, boundaries: [{where: xmin,"
                + " value: 0}, {where: xmax, flux: 2}]}}}}",
            "monitors={face: {probe: T, at: [1, 0.5]}, amount: {integral: c}}");
    assertThat(outcome.get("amount")).isCloseTo(1, within(1e-6));
    assertThat(outcome.get("face")).isCloseTo(2, within(1e-3));
  }
}
