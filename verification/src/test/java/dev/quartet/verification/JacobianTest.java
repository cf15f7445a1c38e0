package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.model.internal.subsystem.TrialState;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every subsystem's Jacobian against differences, with each property depending on each field. */
class JacobianTest {
  private static final String CASE =
      """
      parameters: {any: 2 + 0.3*sin(T + c*u - v + p + x*t + b) + 0.01*shear_rate}
      constants: {stefan_boltzmann: 1}
      mesh:
        box: {from: [1, 0], to: [2, 1], cells: [2, 2], element: quad9}
        map: [x + 0.1*y^2, y + 0.1*x^2]
      materials:
        m: {density: any, viscosity: any, specific_heat: any, heat_source: any, expansion: any, reference_temperature: any,
            conductivity: {of: any, table: [[0, 0.01], [5, 0.1]]}}
      subsystems:
        flow:
          gravity: [any, -1]
          body_force: [0, any]
          boundaries: [{where: xmin, velocity: [any, null], pressure: any}, {where: xmax, outflow: any}, {where: ymax, traction: [any, 1]}]
        heat:
          boundaries: [{where: xmin, temperature: any}, {where: xmax, heat_flux: any}, {where: ymax, convection: {coefficient: any, ambient: any}},
                       {where: ymin, radiation: {emissivity: any/4, ambient: any}}]
        radiation: {enclosures: [{region: box, emissivity: any/4}]}
        transport:
          species:
            c: {diffusivity: any/50, capacity: any, source: any, expansion: any, boundaries: [{where: xmin, value: any}]}
            b: {diffusivity: 1, source: c*b, boundaries: [{where: all, transfer: {coefficient: any, ambient: 1}}]}
      solve: {time: {end: 1, step: 1}}
      """;

  private static final Interval STEP =
      Interval.steady(0, Map.of()).between(0.2, 0.5, 0.3, TimeRule.TRAPEZOID);

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mesh.box.element=quad9",
        "mesh.box.element=tri6",
        "geometry=axisymmetric",
        "subsystems.flow.pressure=penalty",
        "subsystems.flow.dissipation=true",
        "materials.m.mixing_length=0.1*T",
        "materials.m.porous={permeability: 1 + T, porosity: 0.5, forchheimer: 1 + c,"
            + " effective_viscosity: any, effective_capacity: any}",
        "subsystems.flow.boundaries.2={where: ymax, slip: true, shear_stress: any}",
        "subsystems.flow.boundaries.2={where: ymax, slip: true, release: true}"
      })
  void matchesDifferences(String setting) {
    assertMatches(
        CaseFile.read(
            Outcome.write(scratch.resolve("case.yaml"), CASE), List.of(setting), Workers.SERIAL),
        1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "geometry=planar",
        "geometry=axisymmetric",
        "subsystems.mechanics.method=edm",
        "mesh.box.element=quad4",
        "mesh.box.element=tri6",
        "materials.m.poissons_ratio=0.47 + any/200"
      })
  void soDoSolidsCurrentsAndTissue(String setting) {
    String text =
        """
        parameters: {any: 2 + 0.3*sin(T + V*c + b + 9*displacement_x)}
        constants: {faraday_constant: 1, gas_constant: 1, absolute_zero: -1}
        mesh: {box: {from: [1, 0], to: [2, 1], cells: [2, 2], element: quad9}}
        materials:
          m: {density: any, specific_heat: 1, conductivity: any, electrical_conductivity: any, youngs_modulus: any, poissons_ratio: any/9,
              linear_expansion: any, damping: any, stiffness_damping: any}
        subsystems:
          heat: {}
          electric: {source: c, boundaries: {where: xmin, leakage: {coefficient: any, ambient: 1}}}
          mechanics: {inertia: true, body_force: [any, 0], boundaries: [{where: xmin, displacement: [0, 0]}, {where: xmax, pressure: any}]}
          transport:
            compartments:
              blood: {kind: vessel, fraction: any/9, diameter: 1, flow: {viscosity: any, filtration: any, boundaries: {where: xmin, pressure: 1}}}
              extracellular: {flow: {hydraulic_conductivity: any}}
            species:
              b: {in: blood, diffusivity: any, adhesion: {attachment: any}}
              c: {diffusivity: any, charge: 1, exchange: {from: b, permeability: any/90, uptake: any}, growth: {rate: any, limit: 1},
                  migration: {towards: b, sensitivity: any}}
        solve: {time: {end: 1, step: 1}}
        """;
    assertMatches(
        CaseFile.read(
            Outcome.write(scratch.resolve("case.yaml"), text), List.of(setting), Workers.SERIAL),
        0.02);
  }

  @Test
  void stabilisedFlowLacksOnlyTheDerivativeOfItsMeanSpeed() {
    SubsystemInstance flow =
        CaseFile.read(
                Outcome.write(scratch.resolve("case.yaml"), CASE),
                List.of("subsystems.flow.stabilised=true", "materials.m.viscosity=any/50"),
                Workers.SERIAL)
            .instances()
            .get(0);
    Random random = new Random(11);
    int count = flow.descriptor().stateSize();
    double[] state = random.doubles(count).toArray();
    SubsystemHistory history =
        SubsystemHistory.atRest(Doubles.adopt(random.doubles(count).toArray()));
    // That derivative has rank one, so what the Jacobian lacks is the same vector in any direction.
    double[] first = error(flow, state, random.doubles(count, -1, 1).toArray(), history);
    double[] second = error(flow, state, random.doubles(count, -1, 1).toArray(), history);
    assertThat(Vectors.times(Vectors.dot(first, second) / Vectors.dot(first, first), first))
        .containsExactly(second, within(1e-6));
  }

  /** The Jacobian times a direction, less the central difference. */
  private static double[] error(
      SubsystemInstance instance, double[] state, double[] direction, SubsystemHistory history) {
    DoubleFunction<TrialState> at =
        step -> new TrialState(STEP, Doubles.adopt(Vectors.plus(state, step, direction)), history);
    Subsystem subsystem = instance.subsystem();
    subsystem.jacobian(at.apply(0));
    return Vectors.plus(
        subsystem.jacobian(at.apply(0)).times(direction, Workers.SERIAL),
        -0.5e6,
        Vectors.minus(subsystem.residual(at.apply(1e-6)), subsystem.residual(at.apply(-1e-6))));
  }

  @Test
  void soDoesTheBoundingDiffusion() {
    String text =
"""
mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad9}}
materials: {m: {density: 1, specific_heat: 1, conductivity: 0.01}}
subsystems: {heat: {velocity: [1, 0.5], boundaries: {where: xmin, inflow_temperature: 0.5}}}
solve: {time: {end: 1, step: 1}}
""";
    SubsystemInstance heat =
        CaseFile.read(Outcome.write(scratch.resolve("case.yaml"), text), List.of(), Workers.SERIAL)
            .instances()
            .get(0);
    Random random = new Random(11);
    int count = heat.descriptor().stateSize();
    double[] state = random.doubles(count).toArray();
    double[] direction = random.doubles(count, -1, 1).toArray();
    // The extremes stay as they are, since the range is taken as given.
    state[0] = 0;
    state[1] = 1;
    Arrays.fill(direction, 0, 2, 0);
    SubsystemHistory narrow =
        SubsystemHistory.atRest(Doubles.adopt(random.doubles(count, 0.4, 0.6).toArray()));
    assertThat(
            heat.subsystem()
                .jacobian(new TrialState(STEP, Doubles.copyOf(state), narrow))
                .get(0, 0))
        .isGreaterThan(
            2 * heat.subsystem().jacobian(new TrialState(STEP, narrow.state(), narrow)).get(0, 0));
    assertThat(error(heat, state, direction, narrow))
        .containsExactly(new double[count], within(1e-6));
  }

  /** Tries random states and directions whose entries are up to some size. */
  static void assertMatches(Case plan, double size) {
    Random random = new Random(11);

    for (SubsystemInstance instance : plan.instances()) {
      int count = instance.descriptor().stateSize();
      double[] state = random.doubles(count, 0, size).toArray();
      double[] direction = random.doubles(count, -size, size).toArray();
      double[] before = random.doubles(count, 0, size).toArray();
      // A wide range at the start keeps the bounding diffusion off, whose strength is taken as
      // given.
      instance.descriptor().segments().stream()
          .filter(field -> field.kind() == Segment.Kind.POTENTIAL && field.size() > 1)
          .forEach(
              field -> {
                before[field.offset()] = 0;
                before[field.offset() + 1] = size;
              });
      // The correction that makes a velocity free of divergence is taken as given too.
      int first = instance.descriptor().unknowns();
      for (Input input : instance.descriptor().inputs()) {
        if (input.field().equals("velocity")) {
          Arrays.fill(direction, first, first + input.size(), 0);
        }
        first += input.size();
      }
      SubsystemHistory history = SubsystemHistory.atRest(Doubles.adopt(before));
      DoubleFunction<TrialState> at =
          step ->
              new TrialState(STEP, Doubles.adopt(Vectors.plus(state, step, direction)), history);
      double[] difference =
          Vectors.times(
              0.5e6,
              Vectors.minus(
                  instance.subsystem().residual(at.apply(1e-6)),
                  instance.subsystem().residual(at.apply(-1e-6))));
      double largest = Arrays.stream(difference).map(Math::abs).max().orElseThrow();
      // Where viscosity follows the shear rate, the Jacobian is exact once the state has stopped
      // changing.
      instance.subsystem().jacobian(at.apply(0));
      double[] product =
          instance.subsystem().jacobian(at.apply(0)).times(direction, Workers.SERIAL);
      Vectors.addTo(
          product,
          1,
          instance
              .subsystem()
              .matrixFreeTimes(Doubles.adopt(Arrays.copyOf(direction, product.length))));
      assertThat(product)
          .as(instance.descriptor().name())
          .containsExactly(difference, within(1e-7 * largest));
    }
  }
}
