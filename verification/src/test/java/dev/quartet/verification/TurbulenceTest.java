package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The SST model, against simulations and correlations, and under a change of units and axes. */
class TurbulenceTest {
  private static final String CHANNEL =
      """
      parameters: {Re: 395, stretch: 5, H: 1, U: 1, rho: 1}
      mesh:
        box: {from: [0, 0], to: [1, 1], cells: [2, 30]}
        map: [H*x, H*(exp(stretch*y) - 1)/(exp(stretch) - 1)]
        order: 1
      materials:
        fluid: {density: rho, viscosity: rho*U*H/Re}
      subsystems:
        flow:
          turbulence: sst
          periodic: {between: [xmin, xmax], drop: rho*U^2}
          boundaries: [{where: ymax, slip: true}]
      output: {fields: false}
      monitors:
        bulk: {mean: sqrt(u^2 + v^2)/U}
        stress: {mean: wall_shear_stress/(rho*U^2), over: ymin}
        first: {max: y_plus}
      """;

  static final String PIPE =
      """
      geometry: axisymmetric
      parameters: {Re: 1.0e+5, R: 0.01, rho: 1.2, mu: 1.8e-5, k: 0.0255, c: 1006, U: Re*mu/(rho*2*R), q: 2000}
      mesh: {box: {from: [0, 0], to: [R, 1.6], cells: [30, 40]}, order: 1}
      materials:
        air: {density: rho, viscosity: mu, conductivity: k, specific_heat: c}
      subsystems:
        flow: {turbulence: sst, boundaries: [{where: ymin, flow_rate: pi*R^2*U}, {where: ymax, outflow: 0}]}
        heat: {boundaries: [{where: ymin, inflow_temperature: 300}, {where: xmax, heat_flux: q}]}
      monitors:
        friction: {probe: 8*wall_shear_stress/(rho*U^2), at: [R, 1.2]}
        nusselt: {probe: q*2*R/k/(T - 300 - 2*q*y/(R*rho*U*c)), at: [R, 1.2]}
        carried: {bulk: (T - 300)*rho*c*U*R/(2*1.6*q), over: ymax}
      """;

  @TempDir Path scratch;

  /** Moser, Kim and Mansour simulated a bulk speed of 17.54. The stress follows from the forces. */
  @ParameterizedTest
  @CsvSource({"5, 1, 2", "5, 2, 2", "2, 1, 8", "0.01, 1, 8"})
  void aChannelAtAnyYPlus(double stretch, int order, double percent) {
    Outcome outcome =
        Outcome.run(scratch, CHANNEL, "parameters.stretch=" + stretch, "mesh.order=" + order);
    assertThat(outcome.get("bulk")).isCloseTo(17.54, withinPercentage(percent));
    assertThat(outcome.get("stress")).isCloseTo(1, within(1e-5));
    assertThat(outcome.get("first"))
        .isCloseTo(
            395 * Math.expm1(stretch / 30 / order) / Math.expm1(stretch), withinPercentage(5));
  }

  @Test
  void theAnswerDoesNotDependOnUnitsOrAxes() {
    double plain = Outcome.run(scratch, CHANNEL).get("bulk");
    String across = "(exp(stretch*y) - 1)/(exp(stretch) - 1)";
    Outcome other =
        Outcome.run(
            scratch,
            CHANNEL,
            "parameters.H=2e-3",
            "parameters.U=0.3",
            "parameters.rho=998",
            "mesh.map=[H*(7 + 0.8*x - 0.6*" + across + "), H*(0.6*x + 0.8*" + across + ")]");
    assertThat(other.get("bulk")).isCloseTo(plain, withinPercentage(1e-3));
  }

  /** Plane Couette flow, seen from either wall. */
  @Test
  void aMovingWallHasTheSameLaw() {
    double[] stresses =
        Stream.of("ymin", "ymax")
            .mapToDouble(
                moving ->
                    Outcome.run(
                            scratch,
                            CHANNEL,
                            "parameters.stretch=0.001",
                            "subsystems.flow.periodic.drop=0",
                            "subsystems.flow.boundaries=[{where: "
                                + moving
                                + ", velocity: [60, 0]}]")
                        .get("stress"))
            .toArray();
    assertThat(stresses[0])
        .isCloseTo(stresses[1], withinPercentage(0.1))
        .isGreaterThan(3 * 60.0 / 395);
  }

  @Test
  void aTransientEndsAtTheSteadyState() {
    double steady = Outcome.run(scratch, CHANNEL, "parameters.stretch=0.01").get("bulk");
    Outcome inTime =
        Outcome.run(
            scratch,
            CHANNEL,
            "parameters.stretch=0.01",
            "subsystems.flow.initial=[15, 0]",
            "solve.time={end: 80, step: 2}");
    assertThat(inTime.get("bulk")).isCloseTo(steady, withinPercentage(0.2));
  }

  /** Prandtl's law gives 0.01799, and Gnielinski's correlation 180. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "staggered", "iterated"})
  void aHeatedPipe(String scheme) {
    Outcome outcome = Outcome.run(scratch, PIPE, "solve.scheme=" + scheme);
    assertThat(outcome.get("friction")).isCloseTo(0.01799, withinPercentage(10));
    assertThat(outcome.get("nusselt")).isCloseTo(180, withinPercentage(12));
    assertThat(outcome.get("carried")).isCloseTo(1, withinPercentage(0.2));
    assertThat(outcome.warnings()).isEmpty();
  }

  /** With equal Prandtl and Schmidt numbers, a species diffuses as heat does. */
  @Test
  void aSpeciesHasTheWallLawOfHeat() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "parameters.stretch=0.01",
            "materials.fluid={density: 1, viscosity: 1/Re, conductivity: 2/(5*Re), specific_heat:"
                + " 2, heat_source: 2, turbulent_schmidt: 0.9}",
            "subsystems.heat={periodic: {between: [xmin, xmax]}, boundaries: [{where: ymin,"
                + " temperature: 0}]}",
            "subsystems.transport={periodic: {between: [xmin, xmax]}, species: {c: {diffusivity:"
                + " 1/(5*Re), source: 1, boundaries: [{where: ymin, value: 0}]}}}",
            "monitors={warmth: {mean: T}, amount: {mean: c}}");
    assertThat(outcome.get("amount")).isCloseTo(outcome.get("warmth"), withinPercentage(1e-3));
  }

  @Test
  void explicitStepsAreRefusedWithAWallLaw() {
    Outcome.run(scratch, PIPE, "solve.time={end: 0.001, step: 0.001, method: explicit}")
        .assertFailed(2, "wall law", "implicit");
  }

  @Test
  void thickCellsAtTheWallAreWarnedOf() {
    Outcome.run(scratch, CHANNEL, "parameters.stretch=0.01", "mesh.box.cells=[2, 3]")
        .assertWarned("cells at the walls", "thinner");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "materials.fluid.mixing_length=0.1|turbulence",
        "materials.fluid.viscosity={power_law: {consistency: 1, index: 0.5}}|Newtonian",
        "subsystems.flow.inertia=false|inertia",
        "subsystems.flow.pressure=penalty|continuous",
        "subsystems.flow.boundaries=[{where: ymax, slip: true, turbulence_length: 1}]|opening"
      })
  void whatTheModelCannotDoIsRefused(String setting, String word) {
    Outcome.run(scratch, CHANNEL, setting).assertFailed(2, word);
  }

  /**
   * Water at Re 30,000 with the first node at y+ 80. Gnielinski's correlation gives 212, and a
   * little more near the inlet. Nearly all the temperature drop is within the first cell.
   */
  @Test
  void theWallTemperatureOfAShortPipeOfWater() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PIPE,
            "parameters={Re: 3.0e+4, R: 0.005, rho: 1000, mu: 1.0e-3, k: 0.6, c: 4200, U: 3, q:"
                + " 1.0e+5}",
            "mesh.box={from: [0, 0], to: [R, 0.2], cells: [10, 25]}",
            "monitors={nusselt: {probe: q*2*R/k/(T - 300 - 2*q*y/(R*rho*U*c)), at: [R, 0.1]},"
                + " bulk: {bulk: (T - 300)*rho*c*U*R/(2*0.2*q), over: ymax},"
                + " carried: {integral: rho*c*v*(T - 300)/(2*pi*R*0.2*q), over: ymax},"
                + " friction: {probe: 8*wall_shear_stress/(rho*U^2), at: [R, 0.19]}}");
    assertThat(outcome.get("nusselt")).isCloseTo(212, withinPercentage(6));
    assertThat(outcome.get("friction")).isCloseTo(0.0235, withinPercentage(8));
    assertThat(outcome.get("bulk")).isCloseTo(1, withinPercentage(0.05));
    assertThat(outcome.get("carried")).isCloseTo(1, withinPercentage(0.05));
  }

  /** A steel wall adds its own resistance, ln(1.2) R q / 16, and changes nothing in the air. */
  @Tag("slow")
  @Test
  void aSolidWallLeavesTheTransferCoefficientAsItIs() {
    double plain = Outcome.run(scratch, PIPE).get("nusselt");
    Outcome outcome =
        Outcome.run(
            scratch,
            PIPE,
            "mesh={box: {from: [0, 0], to: [1.2*R, 1.6], cells: [36, 40]}, order: 1, regions: {air:"
                + " x < R, steel: x > R}}",
            "materials.steel={conductivity: 16}",
            "subsystems.heat.boundaries.1.heat_flux=q/1.2",
            "monitors.inner={probe: T, at: [R, 1.2]}",
            "monitors.outer={probe: T, at: [1.2*R, 1.2]}",
            "monitors.carried={integral: rho*c*v*(T - 300)/(2*pi*R*1.6*q), over: ymax}");
    assertThat(outcome.get("nusselt")).isCloseTo(plain, withinPercentage(0.5));
    assertThat(outcome.get("outer") - outcome.get("inner"))
        .isCloseTo(Math.log(1.2) * 0.01 * 2000 / 16, withinPercentage(1));
    assertThat(outcome.get("carried")).isCloseTo(1, withinPercentage(0.2));
  }

  @Tag("slow")
  @Test
  void heatOnAMeshOfItsOwn() {
    double plain = Outcome.run(scratch, PIPE).get("nusselt");
    Outcome outcome =
        Outcome.run(
            scratch,
            PIPE,
            "monitors.carried={integral: rho*c*v*(T - 300)/(2*pi*R*1.6*q), over: ymax}",
            "subsystems.heat.mesh={box: {from: [0, 0], to: [R, 1.6], cells: [30, 55], element:"
                + " quad4}}");
    assertThat(outcome.get("nusselt")).isCloseTo(plain, withinPercentage(2));
    assertThat(outcome.get("carried")).isCloseTo(1, withinPercentage(0.2));
  }

  @Tag("slow")
  @Test
  void aRestartLeavesNoSeam() throws IOException {
    Restarts.assertSeamless(
        scratch,
        CHANNEL,
        "parameters.stretch=0.01",
        "subsystems.flow.initial=[15, 0]",
        "solve={tolerance: 1.0e-9, time: {end: 4, step: 0.5}}");
  }

  /**
   * Stable layers weaken the turbulence, so the same force drives a faster flow; unstable ones
   * strengthen it.
   */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void buoyancyFeedsOrDampsTheTurbulence(int rise) {
    double neutral = Outcome.run(scratch, CHANNEL).get("bulk");
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "materials.fluid={density: 1, viscosity: 1/Re, conductivity: 1/Re, specific_heat: 1,"
                + " expansion: 10, reference_temperature: 0}",
            "subsystems.flow.gravity=[0, -1]",
            "subsystems.heat={periodic: {between: [xmin, xmax]}, boundaries: [{where: ymin,"
                + " temperature: 0}, {where: ymax, heat_flux: 0.02*"
                + rise
                + "}]}");
    assertThat(rise * (outcome.get("bulk") / neutral - 1)).isBetween(0.002, 0.2);
  }

  /** Water between periodic ends stores all that the wall gives it, from the first step on. */
  @Test
  void theMeanTemperatureIsThatOfTheStoredHeat() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "parameters.stretch=0.01",
            "mesh.box.cells=[2, 10]",
            "materials.fluid={density: 1, viscosity: 1/Re, conductivity: 1/(7*Re), specific_heat:"
                + " 1}",
            "subsystems.flow.initial=[17, 0]",
            "subsystems.heat={periodic: {between: [xmin, xmax]}, boundaries: [{where: ymin,"
                + " heat_flux: 3}]}",
            "solve.time={end: 0.2, step: 0.1, method: euler}",
            "monitors={warmth: {mean: T}}");
    assertThat(outcome.get("warmth")).isCloseTo(0.6, withinPercentage(0.01));
  }

  /**
   * The first node is at y+ 80 here. Heat flows from a wall at a fixed temperature, whatever sets
   * the inlet's.
   */
  @Tag("slow")
  @Test
  void trianglesAndAPrescribedInletGiveTheSameHeatFlow() {
    BiFunction<String, String, Double> taken =
        (element, inlet) ->
            Outcome.run(
                    scratch,
                    PIPE,
                    "parameters={Re: 3.0e+4, R: 0.005, rho: 1000, mu: 1.0e-3, k: 0.6, c: 4200, U:"
                        + " 3}",
                    "mesh.box={from: [0, 0], to: [R, 0.1], cells: [10, 50], element: "
                        + element
                        + "}",
                    "subsystems.heat.boundaries=[{where: ymin, "
                        + inlet
                        + ": 300}, {where: xmax, temperature: 310}]",
                    "monitors={taken: {bulk: T - 300, over: ymax}}")
                .get("taken");
    double plain = taken.apply("quad4", "inflow_temperature");
    assertThat(taken.apply("tri3", "inflow_temperature")).isCloseTo(plain, withinPercentage(3));
    assertThat(taken.apply("quad4", "temperature")).isCloseTo(plain, withinPercentage(3));
  }

  /** The limiter of the eddy viscosity switches on at some points of this pipe. */
  @Tag("slow")
  @Test
  void quadraticElementsConvergeWhereTheLimiterSwitches() {
    Outcome outcome =
        Outcome.run(
            scratch,
            PIPE,
            "parameters={Re: 5.0e+4, R: 0.02, rho: 1.2, mu: 1.8e-5, k: 0.026, c: 1005, U: 18.75, q:"
                + " 100}",
            "mesh={box: {from: [0, 0], to: [R, 0.4], cells: [8, 160], element: quad4}}",
            "monitors={friction: {mean: 8*wall_shear_stress/(rho*U^2), over: xmax}}");
    assertThat(outcome.get("friction")).isCloseTo(0.0209, withinPercentage(12));
  }
}
