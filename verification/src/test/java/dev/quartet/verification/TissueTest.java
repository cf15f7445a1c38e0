package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The smeared model, and pipes. */
class TissueTest {
  private static final String TISSUE =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [8, 8], element: quad9}}
      subsystems:
        transport:
          compartments:
            blood: {kind: vessel, fraction: 0.1, diameter: 0.04}
            lymph: {kind: vessel, fraction: 0.1, surface: 50, diameter: 0.1}
            cell: {kind: cell, fraction: 0.5, diameter: 0.06}
            nucleus: {kind: cell, within: cell, fraction: 0.25, diameter: 0.03}
          species: {c: {diffusivity: 1}}
      output: {fields: false}
      """;

  private static final String FORK =
      """
      subsystems:
        pipes:
          mesh:
            lines:
              - {points: [[0.1, 0.5], [0.4, 0.5]], region: trunk, ends: [inlet, null]}
              - {points: [[0.4, 0.5], [0.8, 0.8]], region: wide, ends: [null, upper]}
              - {points: [[0.4, 0.5], [0.8, 0.2]], region: narrow, ends: [null, lower]}
          diameter: {by_region: {trunk: 0.02, wide: 0.02, narrow: 0.01}}
          viscosity: 1e-8
          boundaries: [{where: inlet, pressure: 1}, {where: [upper, lower], pressure: 0}]
      monitors: {in: {species_flow: inlet, species: pipe_pressure}, lower: {species_flow: lower, species: pipe_pressure}}
      """;

  @TempDir Path scratch;

  @Test
  void aDrugFindsItsWayToEveryCompartmentAndNoneIsLost() throws IOException {
    String[] settings = {
      """
      subsystems.transport.species={
        b: {in: blood, diffusivity: 1, initial: 2*x},
        c: {diffusivity: 1, exchange: {from: b, permeability: 1, partition: 2}, adhesion: {attachment: 3, detachment: 6}},
        k: {in: cell, diffusivity: 0, exchange: {from: c, permeability: 1, uptake: 5, efflux: 1}},
        n: {in: nucleus, diffusivity: 0, exchange: {to: k, permeability: 1, partition: 0.25}}}\
      """,
      "solve.time={end: 200, step: 5, method: euler}",
      "mesh.box.cells=[3, 1]",
      "monitors={all: {integral: b*blood_fraction + (c + c_bound)*extracellular_fraction +"
          + " k*cell_fraction + n*nucleus_fraction}, blood: {max: b}, nucleus: {min: n}}"
    };
    Outcome outcome = Outcome.run(scratch, TISSUE, settings);
    assertThat(
            Arrays.stream(outcome.history("all"))
                .map(amount -> Math.abs(amount - 0.1))
                .max()
                .orElseThrow())
        .isLessThan(1e-9);
    double blood = 0.1 / (0.1 + 0.4 * 2 * 1.5 + 0.3 * 6 + 0.1 * 24);
    assertThat(outcome.get("blood")).isCloseTo(blood, withinPercentage(1e-3));
    assertThat(outcome.get("nucleus")).isCloseTo(24 * blood, withinPercentage(1e-3));
    Restarts.assertSeamless(scratch, TISSUE, settings);
  }

  @Test
  void aSystemicCurveFillsTheTissueAtThePaceOfItsWalls() {
    Outcome outcome =
        Outcome.run(
            scratch,
            TISSUE,
            "subsystems.transport.species={b: {in: blood, prescribed: exp(-t)}, c: {diffusivity: 1,"
                + " exchange: {from: b, permeability: 0.08}}}",
            "mesh.box.cells=[1, 1]",
            "solve.time={end: 1, step: 0.01}",
            "monitors={tissue: {mean: c}}");
    assertThat(outcome.get("tissue"))
        .isCloseTo(2 * (Math.exp(-1) - Math.exp(-2)), withinPercentage(0.01));
  }

  @Test
  void vesselsConductByTheirDiametersAlongEachAxis() {
    Outcome outcome =
        Outcome.run(
            scratch,
            TISSUE,
            "subsystems.transport.compartments.blood={kind: vessel, fraction: 0.1, diameter: 1,"
                + " diameters: [3, 4], flow: {viscosity: 2, boundaries: [{where: xmin, pressure:"
                + " 1}, {where: xmax, pressure: 0}]}}",
            "subsystems.transport.species={b: {in: blood, diffusivity: 5, boundaries: [{where:"
                + " ymin, value: 1}, {where: ymax, value: 0}]}}",
            "monitors={blood: {species_flow: xmin, species: blood_pressure}, drug: {species_flow:"
                + " ymin, species: b}}");
    assertThat(outcome.get("blood")).isCloseTo(0.1 * 81 / (32 * 2 * 25), within(1e-10));
    assertThat(outcome.get("drug")).isCloseTo(0.1 * 5 * 16 / 25, within(1e-8));
  }

  @Test
  void filtrationRaisesThePressureAndWashesTheDrugOut() {
    Outcome outcome =
        Outcome.run(
            scratch,
            TISSUE,
            "mesh.box.cells=[16, 1]",
            "subsystems.transport.compartments.blood.flow={pressure: 5, filtration: 0.36,"
                + " osmotic_pressure: 2}",
            "subsystems.transport.compartments.extracellular.flow={hydraulic_conductivity: 1,"
                + " boundaries: {where: xmax, pressure: 0}}",
            "subsystems.transport.species={b: {in: blood, prescribed: 1}, c: {diffusivity: 0.1,"
                + " exchange: {from: b, reflection: 0.75}}}",
            "monitors={core: {probe: extracellular_pressure, at: [0, 0]}, least: {min: c}, most:"
                + " {max: c}}");
    assertThat(outcome.get("core")).isCloseTo(3 * (1 - 1 / Math.cosh(3)), withinPercentage(1e-3));
    assertThat(new double[] {outcome.get("least"), outcome.get("most")})
        .containsExactly(new double[] {0.25, 0.25}, within(1e-7));
  }

  @Test
  void whatBloodAndLymphCarryInAndOutAddsUp() {
    Outcome outcome =
        Outcome.run(
            scratch,
            TISSUE,
            "mesh.box.cells=[30, 1]",
            "subsystems.transport.compartments.blood.flow={hydraulic_conductivity: 10, filtration:"
                + " 0.1, boundaries: {where: xmin, inflow: 1}}",
            "subsystems.transport.compartments.lymph.flow={hydraulic_conductivity: 10, filtration:"
                + " 0.3, boundaries: {where: xmax, pressure: 0}}",
            "subsystems.transport.compartments.extracellular.flow={hydraulic_conductivity: 1}",
            "subsystems.transport.species={b: {in: blood, diffusivity: 1, boundaries: {where: xmin,"
                + " value: 1}}, l: {in: lymph, diffusivity: 1}, c: {diffusivity: 1, source: -c,"
                + " exchange: [{from: b, permeability: 0.05, reflection: 0.3}, {to: l}]}}",
            "monitors={diffused: {species_flow: xmin, species: b}, drained: {integral: l, over:"
                + " xmax}, used: {integral: 0.4*c}, fluid: {species_flow: xmax, species:"
                + " lymph_pressure}}");
    assertThat(outcome.get("fluid")).isCloseTo(-1, within(1e-8));
    assertThat(outcome.get("drained") + outcome.get("used"))
        .isCloseTo(1 + outcome.get("diffused"), within(1e-7));
  }

  @Test
  void aForkSharesItsFlowByPoiseuillesLaw() {
    double unit = Math.PI * 1e-8 / (128 * 1e-8);
    Outcome outcome = Outcome.run(scratch, FORK);
    assertThat(outcome.get("in")).isCloseTo(unit / (0.3 / 16 + 0.5 / 17), withinPercentage(1e-6));
    assertThat(outcome.get("lower")).isCloseTo(-outcome.get("in") / 17, withinPercentage(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve.scheme=fully-coupled",
        "solve.scheme=iterated",
        "subsystems.pipes.mesh.order=2"
      })
  void whatLeaksFromPipesReachesATissueWhoseMeshKnowsNothingOfThem(String setting) {
    Outcome outcome =
        Outcome.run(
            scratch,
            FORK,
            "mesh={box: {from: [0, 0], to: [1, 1], cells: [7, 7]}}",
            "subsystems.pipes.filtration=20",
            "subsystems.pipes.tissue=extracellular_pressure",
            "subsystems.pipes.boundaries={where: inlet, pressure: 1}",
            "subsystems.pipes.species={b: {diffusivity: 1000, exchange: {to: c, permeability: 30,"
                + " reflection: 0.5}, boundaries: {where: inlet, value: 1}}}",
            "subsystems.transport={compartments: {extracellular: {flow: {hydraulic_conductivity: 1,"
                + " boundaries: {where: all, pressure: 0}}}}, species: {c: {diffusivity: 1,"
                + " boundaries: {where: all, value: 0}}}}",
            "monitors.seeped={species_flow: all, species: extracellular_pressure}",
            "monitors.given={species_flow: inlet, species: b}",
            "monitors.taken={species_flow: all, species: c}",
            setting);
    assertThat(outcome.get("in"))
        .isGreaterThan(0.1)
        .isCloseTo(-outcome.get("seeped"), withinPercentage(1e-4));
    assertThat(outcome.get("in") + outcome.get("given"))
        .isCloseTo(-outcome.get("taken"), withinPercentage(0.1));
  }

  @Test
  void anElasticPipeWidensAndTakesTimeToFill() {
    String[] pipe = {
      "subsystems.pipes={mesh: {lines: {points: [[0, 0, 0], [0.6, 0, 0.8]], cells: 20, ends:"
          + " [inlet, lower]}, order: 2}, diameter: 2, viscosity: 1, wall: {youngs_modulus: 5,"
          + " thickness: 1}, boundaries: [{where: inlet, pressure: 1}, {where: lower, pressure:"
          + " 0}]}",
      "monitors.held={integral: (pipe_diameter/2)^2 - 1}"
    };
    assertThat(Outcome.run(scratch, FORK, pipe).get("in"))
        .isCloseTo(Math.PI / 8 * (Math.pow(1.2, 5) - 1), withinPercentage(1e-4));
    Outcome filling =
        Outcome.run(
            scratch,
            FORK,
            pipe[0],
            pipe[1],
            "subsystems.pipes.boundaries={where: inlet, inflow: 0.1}",
            "solve.time={end: 1, step: 0.1}");
    assertThat(filling.get("held")).isCloseTo(0.1 * Math.PI, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "compartments.blood.fraction=0.95|add up to less than 1",
        "compartments.nucleus.within=blood|must name a cell",
        "species.c.in=cel|did you mean cell",
        "species.n={in: nucleus, diffusivity: 0, exchange: {from: c}}|across one wall",
        "compartments.blood.flow={pressure: 1, filtration: 1}|to take up the fluid"
      })
  void faultsAreNamed(String setting, String words) {
    Outcome.run(scratch, TISSUE, "subsystems.transport." + setting, "solve.time={end: 1, step: 1}")
        .assertFailed(2, words);
  }
}
