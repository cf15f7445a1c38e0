package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChemistryTest {
  private static final String CHARGE =
      """
      constants: {gas_constant: 1}
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad4}}
      materials:
        m:
          conductivity: 1
          density: 2
          specific_heat: 1
          reactions: {species: {A: 1, B: 0}, steps: [{from: {A: 1}, to: {B: 2}, pre_exponential: 1}]}
      subsystems: {heat: {initial: 4}}
      solve: {time: {end: 1, step: 0.25}}
      monitors: {left: {mean: A}, made: {mean: B}, least: {min: A}, warmth: {mean: T}}
      """;
  private static final String STEP = "materials.m.reactions.steps.0.";

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "orders={A: 1}|0.36787944",
        "orders={A: 2}|0.5",
        "orders={A: 0.5}|0.25",
        "temperature_exponent=0.5|0.13533528",
        "activation_energy=4*log(2)|0.60653066",
        "={from: {A: 1}, to: {B: 2}, rate: A^2*T}|0.2",
        "={from: {A: 1}, to: {B: 2}, orders: {A: 0}, pre_exponential: 3}|0",
        "pre_exponential=1e20|0"
      })
  void ratesFollowTheirLawsAndNothingGoesNegative(String setting, double left) {
    Outcome outcome = Outcome.run(scratch, CHARGE, (STEP + setting).replace(".=", "="));
    assertThat(outcome.get("left")).isCloseTo(left, within(3e-6));
    assertThat(outcome.get("made")).isCloseTo(2 * (1 - outcome.get("left")), within(1e-9));
    assertThat(outcome.get("least")).isNotNegative();
  }

  @Test
  void nothingReactsBelowTheActivationTemperatureAndGasesAreCounted() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHARGE,
            "materials.m.heat_source=2",
            "materials.m.reactions.activation_temperature=4.4",
            "materials.m.reactions.gases=B",
            "materials.m.reactions.condensed_fraction=0.2",
            "monitors.gas={mean: gas_fraction}");
    double left = Math.exp(-0.6);
    assertThat(outcome.get("left")).isCloseTo(left, within(3e-6));
    assertThat(outcome.get("gas")).isCloseTo(0.8 * 2 * (1 - left) / (2 - left), within(1e-5));
  }

  @Test
  void propertiesFollowTheComposition() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHARGE,
            "materials.m.specific_heat=1/A",
            "materials.m.heat_source=2",
            "solve.time.step=0.01");
    assertThat(outcome.get("warmth")).isCloseTo(5 - Math.exp(-1), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve.scheme=iterated",
        "solve.time.method=explicit",
        "solve.time.tolerance=1e-3",
        "geometry=axisymmetric",
        HeatTest.SOLID
      })
  @Tag("slow")
  void theStepFollowsAnIgnitionAndAllHeatIsReleased(String setting) {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHARGE,
            STEP + "pre_exponential=exp(25)",
            STEP + "activation_energy=100",
            STEP + "heat=8",
            "solve.time={end: 0.1, step: 0.01}",
            setting);
    assertThat(outcome.get("warmth")).isCloseTo(8, within(1e-6));
    assertThat(HeatTest.budget(outcome).path("reacted").doubleValue()).isPositive();
    // By quadrature of dt = dA / rate along T = 8 - 4 A.
    double exact =
        IntStream.range(0, 10_000)
            .mapToDouble(i -> 1 - (i + 0.5) / 20_000)
            .map(a -> 1 / (20_000 * a * Math.exp(25 - 100 / (8 - 4 * a))))
            .sum();
    double[] left = outcome.history("left");
    assertThat(
            outcome
                .history("time")[(int) Arrays.stream(left).filter(amount -> amount > 0.5).count()])
        .isCloseTo(exact, withinPercentage(5));
  }

  @Test
  void aBurningFrontSurvivesARestart() throws IOException {
    Restarts.assertSeamless(
        scratch,
        CHARGE,
        "mesh.box.cells=[8, 1]",
        STEP + "pre_exponential=exp(6)",
        STEP + "activation_energy=30",
        STEP + "heat=4",
        "materials.m.conductivity=0.1 + A",
        "subsystems.heat.boundaries={where: xmin, heat_flux: 3}",
        "solve.time.step=0.05");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        STEP + "to={C: 1}|no species 'C'",
        STEP + "rate=A|exclude each other",
        "materials.m.reactions.species.A=-1|0 or more",
        "solve.time=null|only in time",
        "subsystems.heat.velocity=[1, 0]|motion",
        "subsystems.heat.initial=-5|absolute_zero",
        "materials.m.reactions.species.T=1|by its name"
      })
  void faultsAreNamed(String setting, String words) {
    Outcome.run(scratch, CHARGE, setting).assertFailed(2, words);
  }
}
