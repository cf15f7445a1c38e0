package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inlets with a flow rate, linear elements, and the monitors of channels. */
class ThroughFlowTest {
  private static final String CHANNEL =
      """
      mesh: {box: {from: [0, 0], to: [4, 1], cells: [16, 4]}}
      materials: {oil: {density: 2, viscosity: 0.1, conductivity: 1, specific_heat: 5}}
      subsystems:
        flow: {boundaries: [{where: xmin, flow_rate: 3}, {where: xmax, outflow: 0}]}
      output: {fields: false}
      monitors:
        entering: {flow_rate: xmin}
        leaving: {flow_rate: xmax}
        peak: {max: sqrt(u^2 + v^2 + w^2)}
        stress: {mean: wall_shear_stress, over: ymin}
        drop: {mean: p, over: xmin}
      """;

  private static final String KOVASZNAY =
      """
      parameters: {l: 20 - sqrt(400 + 4*pi^2)}
      mesh: {box: {from: [-0.5, -0.5], to: [1, 0.5], cells: [12, 8]}, order: 1}
      materials: {m: {density: 1, viscosity: 1/40}}
      subsystems:
        flow: {boundaries: [{where: all, velocity: [1 - exp(l*x)*cos(2*pi*y), l/(2*pi)*exp(l*x)*sin(2*pi*y)]}]}
      output: {fields: false}
      monitors: {error: {mean: (u - 1 + exp(l*x)*cos(2*pi*y))^2}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"title=plain", "mesh.map=[0.8*x - 0.6*y, 0.6*x + 0.8*y]"})
  void aFlowRateGivesPoiseuilleFlow(String setting) {
    Outcome outcome = Outcome.run(scratch, CHANNEL, setting);
    Map.of("entering", 3.0, "leaving", -3.0, "peak", 4.5, "stress", 1.8, "drop", 14.4)
        .forEach(
            (name, exact) ->
                assertThat(outcome.get(name)).as(name).isCloseTo(exact, withinPercentage(1e-4)));
  }

  @Test
  void linearElementsGiveTheStressAtTheWallAndNotInTheCell() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "mesh={box: {from: [0, 0], to: [4, 1], cells: [24, 10], element: quad4}, order: 1}",
            "monitors.stress={probe: wall_shear_stress, at: [2, 0]}");
    assertThat(outcome.get("stress")).isCloseTo(1.8, withinPercentage(2));
  }

  @Test
  void theProfileIsFlatTowardsAPlaneOfSymmetry() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "subsystems.flow.boundaries=[{where: xmin, flow_rate: 3}, {where: xmax, outflow: 0},"
                + " {where: ymax, slip: true}]");
    assertThat(outcome.get("drop")).isCloseTo(3.6, withinPercentage(1e-4));
  }

  /** The series solution for a square duct has a peak of 2.0963 times the mean. */
  @Test
  void theProfileOfASquareDuct() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "mesh.box={from: [0, 0, 0], to: [1, 1, 1], cells: [2, 4, 4], element: hex27}");
    assertThat(outcome.get("peak")).isCloseTo(3 * 2.0963, withinPercentage(0.3));
    assertThat(outcome.get("leaving")).isCloseTo(-3, withinPercentage(1e-4));
  }

  @Test
  void theBulkTemperatureAndTheTransferCoefficient() {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "subsystems.heat={boundaries: [{where: xmin, inflow_temperature: 300}, {where: ymin,"
                + " heat_flux: 60}]}",
            "monitors={outlet: {bulk: T, over: xmax}, flux: {probe: heat_transfer_coefficient*(T -"
                + " 300), at: [3, 0]}}");
    assertThat(outcome.get("outlet")).isCloseTo(300 + 60.0 * 4 / (2 * 5 * 3), within(1e-4));
    assertThat(outcome.get("flux")).isCloseTo(60, withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"quad4", "tri3"})
  void linearElementsConvergeWithTheSecondOrder(String element) {
    double[] errors =
        Stream.of("[24, 16]", "[48, 32]")
            .mapToDouble(
                cells ->
                    Math.sqrt(
                        Outcome.run(
                                scratch,
                                KOVASZNAY,
                                "mesh.box.element=" + element,
                                "mesh.box.cells=" + cells)
                            .get("error")))
            .toArray();
    assertThat(errors[0] / errors[1]).isGreaterThan(3.4);
    assertThat(errors[1]).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hex8|[{where: xmin, flow_rate: 3}, {where: xmax, outflow: 0}]",
        "tet4|[{where: ymax, velocity: [5, 0, 0]}]"
      })
  void multigridOnLinearElementsAgreesWithTheDirectSolver(String element, String boundaries) {
    Function<String, Outcome> run =
        linear ->
            Outcome.run(
                scratch,
                CHANNEL,
                "mesh={box: {from: [0, 0, 0], to: [2, 1, 1], cells: [14, 7, 7], element: "
                    + element
                    + "}, order: 1}",
                "subsystems.flow.boundaries=" + boundaries,
                "solve.linear=" + linear);
    double direct = run.apply("{method: direct}").get("stress");
    Outcome outcome = run.apply("{preconditioner: multigrid}");
    assertThat(outcome.get("stress")).isCloseTo(direct, withinPercentage(1e-3));
    assertThat(outcome.get("linear_iterations"))
        .isLessThan(30 * outcome.get("coupling_iterations"));
  }

  /**
   * Couette flow with a hydrostatic pressure lies in the linear spaces, so no term may disturb it.
   */
  @ParameterizedTest
  @ValueSource(strings = {"hex8", "wedge6", "tet4"})
  void linearElementsPassThePatchTest(String element) {
    Outcome outcome =
        Outcome.run(
            scratch,
            CHANNEL,
            "mesh={box: {from: [0, 0, 0], to: [1, 1, 1], cells: [3, 3, 3], element: "
                + element
                + "}, order: 1}",
            "subsystems.flow={body_force: [0, 0, -3], boundaries: [{where: all, velocity: [y, 0,"
                + " 0]}]}",
            "monitors={error: {max: abs(u - y) + abs(v) + abs(w) + abs(p + 3*(z - 0.5))}}");
    assertThat(outcome.get("error")).isLessThan(1e-7);
  }

  @Test
  void radiationIsMeasuredApartFromConvection() {
    String plate =
        """
        mesh: {box: {from: [0, 0], to: [1, 2], cells: [2, 2]}}
        materials: {m: {conductivity: 1.0e+7}}
        subsystems:
          heat:
            boundaries:
              - {where: xmin, temperature: 500}
              - {where: xmax, convection: {coefficient: 10, ambient: 300}, radiation: {emissivity: 0.5, ambient: 300}}
        monitors: {radiated: {radiation_flow: xmax}}
        """;
    Outcome outcome = Outcome.run(scratch, plate);
    double exact = -5.670374419e-8 * (Math.pow(500, 4) - Math.pow(300, 4));
    assertThat(outcome.get("radiated")).isCloseTo(exact, withinPercentage(0.01));
    JsonNode balance = outcome.summary().path("energy_balance").path("heat");
    assertThat(balance.path("radiation").path("xmax").asDouble())
        .isCloseTo(exact, withinPercentage(0.01));
    assertThat(balance.path("boundaries").path("xmax").asDouble())
        .isCloseTo(exact - 4000, withinPercentage(0.01));
    Outcome.run(scratch, plate, "monitors.radiated.radiation_flow=ymin")
        .assertFailed(2, "no radiation");
  }

  @Test
  void theRadiosityIsKnownOnWallsAlone() {
    String box =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [4, 4]}}
        materials: {m: {conductivity: 1}}
        subsystems:
          heat: {boundaries: [{where: all, temperature: 400}]}
          radiation: {enclosures: [{region: box, emissivity: 0.3}]}
        monitors: {leaving: {mean: radiosity/T^4, over: xmin}}
        """;
    assertThat(Outcome.run(scratch, box).get("leaving"))
        .isCloseTo(5.670374419e-8, withinPercentage(0.01));
    Outcome.run(scratch, box, "monitors.leaving.over=null").assertFailed(2, "only on the walls");
  }
}
