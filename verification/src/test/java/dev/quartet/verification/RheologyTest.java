package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fluids that thin, yield or eddy, and porous solids. */
class RheologyTest {
  /** Half a channel, in which the shear stress is y. */
  private static final String CHANNEL =
      """
      parameters: {S: 1}
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 20], element: quad9}}
      materials: {m: {density: 1, viscosity: 1}}
      subsystems: {flow: {periodic: {between: [xmin, xmax], drop: 1}, boundaries: {where: ymin, slip: true}}}
      monitors: {centre: {probe: u*S, at: [0.5, 0]}}
      """;

  private static final String CAVITY =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [12, 12], element: quad9}}
      materials: {m: {density: 1, viscosity: 1}}
      subsystems: {flow: {inertia: false, boundaries: {where: ymax, velocity: [1, 0]}}}
      monitors: {vortex: {min: stream_function}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{power_law: {consistency: 1, index: 0.25}}|1|0.2",
        "{power_law: {consistency: 1e4, index: 0.25}}|1e16|0.2",
        "{power_law: {consistency: 1e-4, index: 0.25}}|1e-16|0.2",
        "{power_law: {consistency: 4, index: 2}}|1|0.333333",
        "{bingham: {yield_stress: 0.5, viscosity: 1}}|1|0.125",
        "{bingham: {yield_stress: 0.5, viscosity: 1e-9}}|1e-9|0.125",
        "{bingham: {yield_stress: 0, viscosity: 1}}|1|0.5",
        "{herschel_bulkley: {yield_stress: 0.4, consistency: 1, index: 0.5}}|1|0.072",
        "1 + 0.5/shear_rate|1|0.125",
        // With n = 3 the stress is γ (1 + 2 γ²), which is 1 at γ = 0.589755; the speed is that less
        // γ²/2 + γ⁴/2.
        "{carreau: {viscosity: 1, limiting_viscosity: 0.5, time_constant: 2, index: 3}}|1|0.355364"
      })
  void channelFlowConvergesFromRestInAnyUnits(String law, String scale, double speed) {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "materials.m.viscosity=" + law,
            "parameters.S=" + scale,
            "subsystems.flow.inertia=false");
    assertThat(outcome.get("centre")).isCloseTo(speed, withinPercentage(0.05));
    assertThat(outcome.get("coupling_iterations")).isLessThan(30);
  }

  @Test
  void aFluidBelowItsYieldStressRestsUntilTheLoadPassesIt() throws IOException {
    String[] settings = {
      "materials.m.viscosity={bingham: {yield_stress: 0.5, viscosity: 1}}",
      "subsystems.flow.periodic.drop=if(1 < t < 9, 1, 0.4)",
      "solve.time={end: 12, step: 0.25, method: bdf2}"
    };
    double[] speeds = Outcome.run(scratch, CHANNEL, settings).history("centre");
    assertThat(speeds[3]).isCloseTo(0, within(1e-12));
    assertThat(speeds[33]).isCloseTo(0.125, withinPercentage(0.05));
    assertThat(speeds[47]).isCloseTo(0, within(1e-12));
    Restarts.assertSeamless(scratch, CHANNEL, settings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "subsystems.flow.pressure=continuous",
        "subsystems.flow.pressure=penalty",
        "mesh.box.element=tri6"
      })
  void aCavityOfAllButPerfectlyPlasticFluidTakesFewIterations(String setting) {
    assertThat(
            Outcome.run(
                    scratch,
                    CAVITY,
                    "materials.m.viscosity={bingham: {yield_stress: 1000, viscosity: 1}}",
                    setting)
                .get("coupling_iterations"))
        .isLessThan(45);
  }

  @Test
  void frictionHeatsByTheWorkThatIsDone() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "materials.m={density: 1, specific_heat: 1, conductivity: 1, viscosity: {bingham:"
                + " {yield_stress: 0.5, viscosity: 1}}}",
            "subsystems.flow.dissipation=true",
            "subsystems.heat={periodic: {between: [xmin, xmax]}, boundaries: {where: ymax,"
                + " temperature: 0}}",
            "monitors={work: {mean: u}, loss: {heat_flow: ymax}}");
    assertThat(-outcome.get("loss")).isCloseTo(outcome.get("work"), withinPercentage(0.01));
    HeatTest.budget(outcome);
  }

  @Test
  void aMixingLengthGivesTheLawOfTheWallToVelocityHeatAndSpecies() {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 16], element: quad9}, map: [x, 100^y]}
        materials: {m: {density: 2, viscosity: 1e-7, conductivity: 1e-7, specific_heat: 3, mixing_length: 0.4*y, turbulent_prandtl: 0.8}}
        subsystems:
          flow: {periodic: {between: [xmin, xmax]}, boundaries: {where: ymax, velocity: [null, 0], shear_stress: -8}}
          heat: {periodic: {between: [xmin, xmax]}, boundaries: [{where: ymin, temperature: 0}, {where: ymax, heat_flux: 12}]}
          transport: {periodic: {between: [xmin, xmax]}, species: {c: {diffusivity: 1e-7, boundaries: [{where: ymin, value: 0}, {where: ymax, flux: 2}]}}}
        monitors: {speed: {max: u/2}, warmth: {max: T/0.8}, amount: {max: c/0.8}}
        """;
    Outcome outcome = Outcome.run(scratch, text);
    List.of("speed", "warmth", "amount")
        .forEach(
            name ->
                assertThat(outcome.get(name))
                    .as(name)
                    .isCloseTo(Math.log(100) / 0.4, withinPercentage(0.05)));
  }

  @Test
  void freeFluidSlidesOverAPorousBedBesideASolid() {
    // Over a deep bed of Brinkman's kind the speed at its top is K + sqrt(K) times the slope there.
    String text =
        """
        mesh: {box: {from: [0, -2], to: [1, 1], cells: [1, 60], element: quad9}, regions: {rock: y < -1.5, bed: -1.5 < y < 0, water: y > 0}}
        materials:
          rock: {conductivity: 5}
          bed: {viscosity: 1, conductivity: 1, porous: {permeability: 0.01, porosity: 0.3, effective_viscosity: 1, effective_conductivity: 3}, density: 1, specific_heat: 1}
          water: {viscosity: 1, conductivity: 1, density: 1, specific_heat: 1}
        subsystems:
          flow: {body_force: [1, 0], periodic: {between: [xmin, xmax]}, boundaries: {where: ymax, slip: true}}
          heat: {periodic: {between: [xmin, xmax]}, boundaries: [{where: ymin, temperature: 0}, {where: ymax, heat_flux: 1}]}
        monitors: {slip: {probe: u, at: [0.5, 0]}, top: {max: T}}
        """;
    Outcome outcome = Outcome.run(scratch, text);
    assertThat(outcome.get("slip")).isCloseTo(0.01 + 0.1, withinPercentage(0.01));
    assertThat(outcome.get("top")).isCloseTo(0.1 + 0.5 + 1, within(1e-7));
  }

  @Test
  void aDarcyFlowStartsAtItsOwnPaceAndHeatLagsByTheEffectiveCapacity() {
    String text =
        """
        parameters: {speed: 1 - exp(-2*t), travel: t - (1 - exp(-2*t))/2}
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: tri6}}
        materials: {m: {density: 2, viscosity: 4, conductivity: 1, specific_heat: 3, porous: {permeability: 0.5, porosity: 0.5, effective_capacity: 24}}}
        subsystems:
          flow: {boundaries: [{where: xmin, pressure: 8}, {where: xmax, pressure: 0}]}
          heat: {initial: x, periodic: {between: [xmin, xmax], drop: -1}}
        solve: {time: {end: 1, step: 0.02}}
        monitors: {error: {max: abs(u - speed) + abs(T - x + travel/4)}}
        """;
    assertThat(Outcome.run(scratch, text).get("error")).isLessThan(1e-4);
  }

  @Test
  void onlyTheFluidInThePoresMeltsAndItsViscosityMayFollow() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "materials.m={density: 1, specific_heat: 1, conductivity: 1, latent_heat: 10, solidus:"
                + " 1, liquidus: 2, heat_source: 4, viscosity: 2 - liquid_fraction, porous:"
                + " {permeability: 1, porosity: 0.2, effective_capacity: 2}}",
            "subsystems.heat={periodic: {between: [xmin, xmax]}}",
            "subsystems.flow.inertia=false",
            "solve.time={end: 1, step: 0.5}",
            "monitors.warmth={mean: T}");
    assertThat(outcome.get("warmth")).isCloseTo(1.5, within(1e-7));
    assertThat(outcome.get("centre")).isCloseTo(1 / 1.5, within(1e-7));
  }

  @Test
  void gravityMayVaryInSpaceAndTime() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "materials.m={density: 1, viscosity: 1, conductivity: 1, specific_heat: 1, expansion:"
                + " 2}",
            "subsystems.heat={initial: 3}",
            "subsystems.flow={inertia: false, gravity: [-t*y, 0], periodic: {between: [xmin,"
                + " xmax]}, boundaries: {where: ymin, slip: true}}",
            "solve.time={end: 2, step: 1}");
    assertThat(outcome.history("centre")).containsExactly(new double[] {1, 2}, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "materials.m.viscosity={powerlaw: {consistency: 1, index: 1}}|did you mean power_law",
        "materials.m.viscosity={bingham: {viscosity: 1}}|yield_stress is missing",
        "materials.m.viscosity={}|needs one of the keys",
        "materials.m.porous={permeability: 1, porosity: 40}|at most 1",
        "materials.m.thickness=1 + x|same thickness",
        "materials.m.turbulent_prandtl=1|without mixing_length"
      })
  void faultsAreNamed(String setting, String words) {
    Outcome.run(scratch, CHANNEL, setting).assertFailed(2, words);
  }
}
