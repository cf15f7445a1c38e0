package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flows balance where an interface or a periodic boundary meets a Dirichlet boundary. */
class ConnectionFlowTest {
  private static final String PLATES =
      """
      materials: {m: {conductivity: 10, density: 1, specific_heat: 1}}
      subsystems:
        upper: {physics: heat, mesh: {box: {from: [0, 0], to: [1, 1], cells: [8, 8]}}, boundaries: [{where: xmin, temperature: 0}]}
        lower: {physics: heat, mesh: {box: {from: [0, -1], to: [1, 0], cells: [5, 5]}}, boundaries: [{where: ymin, heat_flux: 100}]}
      interfaces: [{between: [upper.ymin, lower.ymax]}]
      monitors:
        leaves: {heat_flow: xmin, in: upper}
        side: {heat_flow: xmin, in: lower}
        received: {heat_flow: ymin, in: upper}
        given: {heat_flow: ymax, in: lower}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve.scheme=fully-coupled",
        "solve.scheme=iterated",
        "interfaces.0.conductance=50",
        "solve={scheme: staggered, time: {end: 40, step: 0.1}}",
        "solve={time: {end: 10, step: 0.5, method: euler}}",
        "subsystems.upper.mesh.order=2",
        "subsystems.lower.boundaries=[{where: ymin, heat_flux: 100}, {where: xmin, temperature:"
            + " 0}]",
        "subsystems.upper.mesh.extrude={length: 1, cells: 2};subsystems.lower.mesh.extrude={length:"
            + " 1, cells: 3}"
      })
  @Tag("slow")
  void anInterfaceLosesNothing(String settings) {
    for (String between : List.of("[upper.ymin, lower.ymax]", "[lower.ymax, upper.ymin]")) {
      Outcome outcome =
          Outcome.run(scratch, PLATES, (settings + ";interfaces.0.between=" + between).split(";"));
      assertThat(outcome.get("leaves") + outcome.get("side")).isCloseTo(-100, within(1e-4));
      assertThat(outcome.get("received")).isCloseTo(-outcome.get("leaves"), within(1e-4));
      assertThat(outcome.get("given")).isCloseTo(-outcome.get("received"), within(1e-4));
    }
  }

  /** The held boundary touches one periodic face or both. The source is 1 in all. */
  @ParameterizedTest
  @ValueSource(strings = {"y < 1e-9", "y < 1e-9 and x < 0.5", "y < 1e-9 and x > 0.5"})
  void aPeriodicPairLosesNothing(String held) {
    String text =
        """
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [4, 4]}, boundaries: {held: %s}}
        materials: {m: {conductivity: 1 + x, heat_source: 3*x^2, electrical_conductivity: 1e9*(1 + x)}}
        subsystems:
          heat: {inputs: {joule_heating: none}, periodic: {between: [xmin, xmax]}, boundaries: {where: held, temperature: 0}}
          electric: {source: 3*x^2, periodic: {between: [xmin, xmax]}, boundaries: {where: held, potential: 0}}
          transport: {periodic: {between: [xmin, xmax]}, species: {c: {diffusivity: 1 + x, source: 3*x^2, boundaries: {where: held, value: 0}}}}
        monitors:
          heat: {heat_flow: held}
          first: {heat_flow: xmin}
          second: {heat_flow: xmax}
          current: {current: held}
          species: {species_flow: held, species: c}
        """
            .formatted(held);
    for (String setting :
        List.of(
            "mesh.order=1",
            "mesh.order=2",
            "mesh.extrude={length: 1, cells: 2}",
            "mesh.map=[x, y + 0.3*x*y*(1 - y)]")) {
      Outcome outcome = Outcome.run(scratch, text, setting);
      for (String flow : List.of("heat", "current", "species")) {
        assertThat(outcome.get(flow)).as(setting + " " + flow).isCloseTo(-1, within(1e-7));
      }
      assertThat(outcome.get("first")).as(setting).isCloseTo(-outcome.get("second"), within(1e-7));
    }
  }
}
