package dev.quartet.physics.transport.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.formats.testing.CaseText;
import dev.quartet.formats.testing.Convergence;
import dev.quartet.formats.testing.Jacobians;
import dev.quartet.formats.testing.SingleSubsystem;
import dev.quartet.model.internal.subsystem.TimeRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Species transport against exact solutions, and its Jacobian against finite differences. */
class TransportTest {
  @ParameterizedTest
  @CsvSource({"tri3, 2", "quad4, 2", "quad9, 3"})
  void advectionDiffusionAndReactionConvergeAtTheOrderOfTheElement(String element, double order) {
    // For c = exp(x + y), advection gives 3 c and diffusion 2 c, so the source is c.
    String text =
        """
        parameters: {n: 1, exact: exp(x + y)}
        mesh: {box: {from: [0, 0], to: [1, 1], cells: [n, n]}}
        subsystems:
          transport:
            velocity: [1, 2]
            species: {c: {diffusivity: 1, source: 2*exact - c, boundaries: {where: all, value: exact}}}
        monitors: {error: {integral: (c - exact)^2}}
        """;
    assertThat(
            Convergence.order(
                8,
                n ->
                    Math.sqrt(
                        SingleSubsystem.solveSteady(
                                text, "parameters.n=" + n, "mesh.box.element=" + element)
                            .monitor("error"))))
        .isCloseTo(order, within(0.15));
  }

  @Test
  void aDecayChainFollowsBatemansSolutionAndConservesItsTotal() {
    SingleSubsystem chain =
        SingleSubsystem.solveUntil(
            1,
            100,
            TimeRule.TRAPEZOID,
            """
            mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 1], element: quad4}}
            subsystems:
              transport:
                species:
                  a: {diffusivity: 1, initial: 1, source: -2*a}
                  b: {diffusivity: 1, source: 2*a - b}
                  c: {diffusivity: 1, source: b}
            solve: {time: {end: 1, step: 1}}
            monitors: {first: {mean: a}, second: {mean: b}, total: {mean: a + b + c}}
            """);
    assertThat(chain.monitor("first")).isCloseTo(Math.exp(-2), withinPercentage(0.05));
    assertThat(chain.monitor("second"))
        .isCloseTo(2 * (Math.exp(-1) - Math.exp(-2)), withinPercentage(0.05));
    assertThat(chain.monitor("total")).isCloseTo(1, within(1e-10));
  }

  @Test
  void aPartitionCoefficientMakesTheConcentrationJumpAndKeepsTheFlux() {
    SingleSubsystem layers =
        SingleSubsystem.solveSteady(
            """
            mesh:
              box: {from: [0, 0], to: [2, 1], cells: [4, 1], element: quad4}
              regions: {gel: x < 1, skin: x > 1}
            subsystems:
              transport:
                species:
                  c:
                    diffusivity: {by_region: {gel: 1, skin: 0.5}}
                    partitions: [{between: [gel, skin], ratio: 3}]
                    boundaries: [{where: xmin, value: 1}, {where: xmax, value: 0}]
            monitors: {entering: {species_flow: xmin, species: c}, leaving: {species_flow: xmax, species: c}, skin: {mean: c, over: skin}}
            """);
    double flux = 1 / (1 + 1 / (3 * 0.5));
    assertThat(layers.monitor("entering")).isCloseTo(flux, within(1e-9));
    assertThat(layers.monitor("leaving")).isCloseTo(-flux, within(1e-9));
    assertThat(layers.monitor("skin")).isCloseTo(3 * (1 - flux) / 2, within(1e-9));
  }

  @Test
  void cellsGrowLogistically() {
    SingleSubsystem culture =
        SingleSubsystem.solveUntil(
            2,
            100,
            TimeRule.TRAPEZOID,
            """
            mesh: {box: {from: [0, 0], to: [1, 1], cells: [1, 1], element: quad4}}
            subsystems: {transport: {species: {c: {diffusivity: 1, initial: 1, growth: {rate: 1, limit: 5}}}}}
            solve: {time: {end: 2, step: 1}}
            monitors: {cells: {mean: c}}
            """);
    assertThat(culture.monitor("cells"))
        .isCloseTo(5 / (1 + 4 * Math.exp(-2)), withinPercentage(0.05));
  }

  @ParameterizedTest
  @ValueSource(strings = {"geometry=planar", "geometry=axisymmetric", "mesh.box.element=tri6"})
  void theJacobiansOfTissueAndCurrentMatchFiniteDifferences(String setting) {
    String text =
        """
        parameters: {any: 2 + 0.3*sin(V*c + b)}
        mesh: {box: {from: [1, 0], to: [2, 1], cells: [2, 2], element: quad9}}
        materials: {m: {electrical_conductivity: any}}
        subsystems:
          electric: {source: c, boundaries: {where: xmin, leakage: {coefficient: any, ambient: 1}}}
          transport:
            compartments:
              blood: {kind: vessel, fraction: any/9, diameter: 1, flow: {viscosity: any, filtration: any, boundaries: {where: xmin, pressure: 1}}}
              extracellular: {flow: {hydraulic_conductivity: any}}
            species:
              b: {in: blood, diffusivity: any, adhesion: {attachment: any}}
              c: {diffusivity: any, exchange: {from: b, permeability: any/90, uptake: any}, growth: {rate: any, limit: 1},
                  migration: {towards: b, sensitivity: any}}
        solve: {time: {end: 1, step: 1}}
        """;
    Jacobians.assertMatches(CaseText.read(text, setting), 0.02);
  }
}
