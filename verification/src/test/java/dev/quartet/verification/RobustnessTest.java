package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Answers and effort must not depend on units, offsets, threads, or a field being zero. */
class RobustnessTest {
  /** The Ra 1e4 cavity in any units of length, time, mass and temperature. */
  private static final String CAVITY =
      """
      parameters: {L: 1, S: 1, M: 1, K: 1, T0: 0, Ra: 1.0e+4}
      mesh: {box: {from: [0, 0], to: [L, L], cells: [8, 8], element: quad9}}
      materials:
        air: {density: M/L^3, viscosity: 0.71*M/L/S, conductivity: M*L/S^3/K, specific_heat: L^2/S^2/K, expansion: 0.71*Ra/K, reference_temperature: T0 + K/2}
      subsystems:
        flow: {gravity: [0, -L/S^2]}
        heat: {initial: T0 + K/2, boundaries: [{where: xmin, temperature: T0 + K}, {where: xmax, temperature: T0}]}
      monitors: {warmth: {probe: (T - T0)/K, at: [L/4, L/4]}, speed: {max: sqrt(u^2 + v^2)*S/L}}
      """;

  private static final String SLAB =
      """
      mesh: {box: {from: [0, 0], to: [1, 0.1], cells: [20, 1], element: quad9}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems: {heat: {boundaries: [{where: xmin, temperature: 1}]}}
      monitors: {far: {probe: T, at: [1, 0]}, hottest: {max: T}, inflow: {heat_flow: xmin}}
      """;

  @TempDir Path scratch;

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{scheme: fully-coupled}",
        "{scheme: iterated}",
        "{scheme: staggered}",
        "{scheme: iterated, acceleration: constant, relaxation: 0.3}",
        "{time: {end: 0.1*S, step: 0.001*S, tolerance: 1e-3}}",
        "{scheme: iterated, time: {end: 0.1*S, step: 0.02*S}}"
      })
  void unitsAndOffsetsChangeNothing(String solve) {
    Outcome plain = Outcome.run(scratch, CAVITY, "solve=" + solve);
    double[] expected = {plain.get("warmth"), plain.get("steps"), plain.get("coupling_iterations")};
    for (String units :
        List.of(
            "{L: 1e-6, S: 1e3, M: 1e-20, K: 0.01, T0: 300, Ra: 1e4}",
            "{L: 1e6, S: 1e-2, M: 1e25, K: 1e5, T0: -1e7, Ra: 1e4}")) {
      Outcome scaled = Outcome.run(scratch, CAVITY, "solve=" + solve, "parameters=" + units);
      assertThat(scaled.get("warmth")).isCloseTo(expected[0], within(1e-6));
      assertThat(scaled.get("steps")).isEqualTo(expected[1]);
      assertThat(scaled.get("coupling_iterations"))
          .isCloseTo(expected[2], within(1 + 0.2 * expected[2]));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated", "staggered"})
  void fieldsThatAreZeroOrAllNoiseConverge(String scheme) {
    for (String time : List.of("null", "{end: 1, step: 0.1, tolerance: 1e-6}")) {
      Outcome outcome =
          Outcome.run(
              scratch,
              CAVITY,
              "solve.scheme=" + scheme,
              "solve.time=" + time,
              "parameters.T0=300",
              "subsystems.heat={initial: 307, boundaries: [{where: xmin, temperature: 307}]}",
              "subsystems.transport.species.c={diffusivity: 1, expansion: 1, boundaries: [{where:"
                  + " xmin, value: 0}]}");
      assertThat(outcome.get("speed")).isLessThan(1e-8);
      assertThat(outcome.get("rejected_steps")).isZero();
      assertThat(outcome.get("coupling_iterations")).isLessThan(40);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"iterated", "staggered"})
  void partitionedSchemesReachAHardSteadyStateFromRest(String scheme) {
    String[] hard = {"parameters.Ra=1e6", "mesh.box.cells=[12, 12]", "solve.scheme=fully-coupled"};
    double coupled = Outcome.run(scratch, CAVITY, hard).get("warmth");
    hard[2] = "solve.scheme=" + scheme;
    assertThat(Outcome.run(scratch, CAVITY, hard).get("warmth")).isCloseTo(coupled, within(1e-6));
  }

  @Test
  void iteratedAndFullyCoupledTransientsAgree() {
    double coupled =
        Outcome.run(scratch, CAVITY, "solve.time={end: 0.05, step: 0.01}").get("speed");
    assertThat(
            Outcome.run(
                    scratch, CAVITY, "solve.time={end: 0.05, step: 0.01}", "solve.scheme=iterated")
                .get("speed"))
        .isCloseTo(coupled, withinPercentage(1e-5));
  }

  @Test
  void resultsAreTheSameBitsOnAnyNumberOfThreads() {
    Path file = Outcome.write(scratch.resolve("case.yaml"), CAVITY.replace("[8, 8]", "[40, 40]"));
    assertThat(
            Stream.of("1", "3")
                .map(
                    threads ->
                        Outcome.ofFile(
                                file, scratch.resolve(threads), List.of("--threads", threads))
                            .text("monitors.csv"))
                .distinct())
        .hasSize(1);
  }

  @Test
  void pseudoTimeFindsTheBurningBranchBeyondAFold() {
    // The field is uniform, so the source is zero: its only root lies past ignition.
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat={}",
            "materials.m.heat_source=0.06*(10 - T)*exp(T/(1 + T/20)) - T");
    double root = outcome.get("far");
    assertThat(root)
        .isGreaterThan(9)
        .isCloseTo(0.06 * (10 - root) * Math.exp(root / (1 + root / 20)), within(1e-6));
    assertThat(outcome.err()).contains("pseudo-time");
  }

  @Test
  void aCoefficientThatVanishesAtTheGuessStillConverges() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat.boundaries=[{where: xmin, heat_flux: 32}, {where: xmax, convection:"
                + " {coefficient: abs(T - 300)^0.25, ambient: 300}}]");
    assertThat(outcome.get("far")).isCloseTo(316, within(1e-7));
  }

  @Test
  void aSteeplyNonlinearConductivityConverges() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "materials.m.conductivity=exp(12*T)",
            "subsystems.heat={initial: 0, boundaries: [{where: xmin, heat_flux: 100}, {where: xmax,"
                + " temperature: 0}]}",
            "mesh.map=[(1 - exp(-7*x))/(1 - exp(-7)), y]");
    assertThat(outcome.get("hottest")).isCloseTo(Math.log(1201) / 12, withinPercentage(0.01));
  }

  @Test
  void theFirstStepDampsAShock() {
    Outcome outcome = Outcome.run(scratch, SLAB, "solve.time={end: 500, step: 100}");
    assertThat(Arrays.stream(outcome.history("far")))
        .allSatisfy(value -> assertThat(value).isCloseTo(1, within(1e-6)));
  }

  @Test
  void aKinkInTheDataDoesNotLeaveThePressureRinging() {
    Outcome outcome =
        Outcome.run(
            scratch,
            """
            mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2]}}
            materials: {m: {density: 1, viscosity: 1}}
            subsystems: {flow: {boundaries: [{where: [xmin, ymin, ymax], velocity: ["min(t, 1)", 0]}, {where: xmax, outflow: 0}]}}
            solve: {time: {end: 2, step: 0.1}}
            monitors: {inlet: {mean: p, over: xmin}}
            """);
    assertThat(outcome.history("inlet")[9]).isCloseTo(1, within(1e-7));
    assertThat(outcome.get("inlet")).isCloseTo(0, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"trapezoid", "bdf2", "euler"})
  void adaptiveStepsCrossAJumpInTheData(String method) {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat.boundaries.0.temperature=if(t > 0.5, 301, 300)",
            "subsystems.heat.initial=300",
            "solve.time={end: 1, step: 0.1, tolerance: 1e-4, method: " + method + "}");
    assertThat(outcome.get("far"))
        .isCloseTo(301 - 4 / Math.PI * Math.exp(-Math.PI * Math.PI / 8), within(5e-3));
    assertThat(outcome.get("steps")).isLessThan(method.equals("euler") ? 1500 : 400);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{of: t, table: [[0, 0], [600, 0], [600.001, 1], [600.01, 1], [600.011, 0], [1000, 0]]}",
        "exp(-((t - 500)/3)^2)/(300*sqrt(pi))",
        "if(700 < t < 701, 0.01, 0)"
      })
  void adaptiveStepsDoNotStrideOverAPulse(String source) {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat={}",
            "mesh.box.cells=[1, 1]",
            "materials.m.heat_source=" + source,
            "solve.time={end: 1000, tolerance: 1e-4, max_step: 100}");
    assertThat(outcome.get("far")).isCloseTo(0.01, withinPercentage(0.1));
    assertThat(outcome.history("time")[outcome.history("time").length - 2])
        .isGreaterThanOrEqualTo(900);
  }

  @Test
  void aSaturatingSinkFindsItsPhysicalRoot() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "mesh.box.cells=[100, 1]",
            "monitors={uptake: {species_flow: xmin, species: c}}",
            "subsystems={transport: {species: {c: {diffusivity: 1, source: -5*c/(0.005 + c),"
                + " boundaries: [{where: xmin, value: 0.2}]}}}}");
    assertThat(outcome.get("uptake"))
        .isCloseTo(0.1 * Math.sqrt(10 * (0.2 - 0.005 * Math.log(41))), withinPercentage(0.01));
  }

  @Test
  void turnsThatCannotHoldAStratifiedFluidAtRestGiveWayToNewton() {
    String[] settings = {
      "parameters.Ra=1e9",
      "solve.scheme=iterated",
      "subsystems.heat.boundaries=[{where: ymin, temperature: 0}, {where: ymax, temperature: 1}]"
    };
    Outcome outcome = Outcome.run(scratch, CAVITY, settings);
    assertThat(outcome.get("warmth")).isCloseTo(0.25, within(1e-3));
  }

  @Test
  void aSlowIterationIsNotTakenForAConvergedOne() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "solve={scheme: staggered, tolerance: 1e-3}",
            "materials.m.heat_source=1e4*(c - T)",
            "monitors={warmth: {mean: T}, mean: {mean: c}}",
            "subsystems.transport.species.c={diffusivity: 1, source: 1e4*(T - c), boundaries:"
                + " [{where: xmax, value: 0}]}");
    assertThat(outcome.get("warmth") + outcome.get("mean"))
        .as("by symmetry")
        .isCloseTo(1, within(5e-3));
  }

  @Test
  void aFlowTooCoarseToDetermineItsPressureFails() {
    Outcome.run(
            scratch,
            SLAB,
            "mesh.box={from: [0, 0], to: [4, 1], cells: [1, 1]}",
            "materials.m.viscosity=1",
            "subsystems={flow: {boundaries: [{where: ymax, velocity: [1, 0]}]}}",
            "monitors={}")
        .assertFailed(3, "pressure");
  }

  @Test
  void aBlowUpEndsTheRunAndIsNotReportedAsAResult() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLAB,
            "subsystems.heat={initial: 1}",
            "materials.m.heat_source=T^2",
            "solve.time={end: 2, step: 0.01, tolerance: 1e-3}");
    outcome.assertFailed(3, "heat", "t = ");
    assertThat(outcome.summary().path("status").asText()).isEqualTo("failed");
    assertThat(outcome.summary().path("time").asDouble()).isCloseTo(1, within(0.02));
    assertThat(outcome.out()).isEmpty();
  }
}
