package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.formats.testing.CaseText;
import dev.quartet.formats.testing.Jacobians;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContactTest {
  /**
   * Two unit blocks, apart by a slit. The right one's nodes are spaced unevenly, so the meshes do
   * not match.
   */
  private static final String BLOCKS =
      """
      parameters: {slit: 0}
      mesh:
        box: {from: [0, 0], to: [3, 1], cells: [12, 4], element: quad4}
        regions: {left: x < 1, right: x > 2}
        remove: 1 < x < 2
        boundaries: {a: abs(x - 1) < 0.01, b: abs(x - 2) < 0.01}
        map: ["if(x > 1.5, x - 1 + slit, x)", "if(x > 1.5, y + y*(1 - y)/3, y)"]
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems:
        heat:
          boundaries: [{where: xmin, temperature: 10}, {where: xmax, temperature: 0}]
          contacts: [{between: [a, b], conductance: 2}]
      monitors: {through: {heat_flow: xmin}, across: {heat_flow: b}}
      """;

  private static final String CONTACT = "subsystems.heat.contacts.0.";

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "between=[left, right]|0|4",
        "between=[b, left]|0|4",
        "between=[all, all]|0|4",
        "conductance=0.2/gap|0.1|4",
        "conductance=0.2/gap|0|5",
        "conductance=6/gap|3|4",
        "conductance=2|0.5|4",
        "conductance=T/2.5|0|4",
        "conductance=(T_first - T_second)|0|4",
        "max_gap=0.2|0.1|4"
      })
  void resistancesAddUp(String setting, double slit, double through) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BLOCKS,
            CONTACT + setting,
            "parameters.slit=" + slit,
            "subsystems.heat.initial=10 - 5*x");
    assertThat(outcome.get("through")).isCloseTo(through, within(1e-6));
    assertThat(outcome.get("across")).isCloseTo(through, within(1e-6));
    HeatTest.budget(outcome);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hex8", "tet10", "wedge6"})
  void solidsPassAUniformFluxExactly(String element) {
    Outcome outcome =
        Outcome.run(
            scratch,
            BLOCKS,
            "mesh.box={from: [0, 0, 0], to: [3, 1, 1], cells: [6, 2, 3], element: " + element + "}",
            "mesh.map=['if(x > 1.5, x - 1, x)', 'if(x > 1.5, 1 - z, y)', 'if(x > 1.5, y, z)']");
    assertThat(outcome.get("through")).isCloseTo(4, within(1e-8));
  }

  @Test
  void aCladdingThatOnlyTheContactHoldsHasALevel() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BLOCKS,
            "geometry=axisymmetric",
            "mesh.order=2",
            "subsystems.heat.boundaries={where: xmax, temperature: 0}",
            "materials.m.heat_source={by_region: {left: 4, right: 0}}",
            "monitors={axis: {max: T}}");
    assertThat(outcome.get("axis")).isCloseTo(1 + 1 + 2 * Math.log(2), within(1e-4));
  }

  @Test
  void aSplitRingTouchesItselfAndItsThinWallDoesNot() {
    Outcome outcome =
        Outcome.run(
            scratch,
            BLOCKS,
            "mesh={box: {from: [0, 0], to: [2*pi, 0.01], cells: [64, 1], element: quad9}, map: [(1"
                + " + y)*cos(x), (1 + y)*sin(x)]}",
            "subsystems.heat={boundaries: {where: xmin, temperature: 1}, contacts: {between: [box,"
                + " box], conductance: 1}, point_sources: {at: [-1.005, 0], power: 1}}",
            "monitors={jump: {mean: T - 1, over: xmax}}");
    double half = Math.PI / Math.log(1.01);
    assertThat(outcome.get("jump")).isCloseTo(100 * half / (2 * half + 100), withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "staggered"})
  void itIsSearchedForAgainAsABodySlidesAway(String scheme) throws IOException {
    String[] settings = {
      "solve={scheme: " + scheme + ", time: {end: 1.25, step: 0.125, method: euler}}",
      "materials.m={conductivity: 1e6, density: 1e-6, specific_heat: 1}",
      "subsystems.motion={velocity: [0, {by_region: {left: 0, right: 1}}]}"
    };
    Outcome outcome = Outcome.run(scratch, BLOCKS, settings);
    assertThat(outcome.history("across"))
        .containsExactly(
            Arrays.stream(outcome.history("time"))
                .map(time -> 20 * Math.max(0, 1 - time))
                .toArray(),
            within(1e-3));
    HeatTest.budget(outcome);
    Restarts.assertSeamless(scratch, BLOCKS, settings);
  }

  @Test
  void itsJacobianMatchesDifferences() {
    Jacobians.assertMatches(
        CaseText.read(BLOCKS, CONTACT + "conductance=2 + sin(T*T_first + y + t)"), 1);
  }

  @Test
  void faultsAreNamed() {
    Outcome.run(scratch, BLOCKS, CONTACT + "between=[xmin, ymax]")
        .assertFailed(2, "look at each other");
    Outcome.run(scratch, BLOCKS, CONTACT + "conductance=T - 100").assertFailed(2, "0 or more");
    Outcome.run(scratch, BLOCKS, "mesh.remove=null", "mesh.map=null")
        .assertFailed(2, "share nodes");
  }
}
