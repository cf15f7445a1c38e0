package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Subsystems on their own meshes. */
class InterfaceTest {
  private static final String SLABS =
      """
      materials: {m: {conductivity: 2, density: 1, specific_heat: 1}}
      subsystems:
        left:
          physics: heat
          mesh: {box: {from: [0, 0], to: [1, 1], cells: [3, 5], element: tri6}}
          boundaries: [{where: xmin, temperature: 310}]
        right:
          physics: heat
          mesh: {box: {from: [1, 0], to: [2, 1], cells: [4, 7], element: quad4}}
          boundaries: [{where: xmax, temperature: 300}]
      interfaces: [{between: [left.xmax, right.xmin]}]
      monitors: {in: {heat_flow: xmin, in: left}, across: {heat_flow: xmin, in: right}, back: {heat_flow: xmax, in: left}, left: {mean: T, in: left}, right: {mean: T, in: right}}
      """;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{scheme: fully-coupled}",
        "{scheme: iterated}",
        "{scheme: staggered}",
        "{scheme: iterated, parallel: true}",
        "{scheme: iterated, order: [right, left]}"
      })
  void aUniformFluxPassesExactlyWithAndWithoutAJump(String solve) {
    Outcome perfect = Outcome.run(scratch, SLABS, "solve=" + solve);
    assertThat(new double[] {perfect.get("in"), perfect.get("across"), perfect.get("back")})
        .containsExactly(new double[] {10, 10, -10}, within(1e-6));
    assertThat(
            Outcome.run(scratch, SLABS, "solve=" + solve, "interfaces.0.conductance=4").get("in"))
        .isCloseTo(8, within(1e-6));
    assertThat(
            Outcome.run(
                    scratch,
                    SLABS,
                    "solve=" + solve,
                    "interfaces.0.conductance=4",
                    "materials.m.thickness=0.1")
                .get("in"))
        .isCloseTo(0.8, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated"})
  void anInterfaceMayEndOnHeldSidesAlsoIn3dAndAboutAnAxis(String scheme) {
    String[] held = {
      "solve.scheme=" + scheme,
      "subsystems.left.boundaries=[{where: [xmin, ymin, ymax], temperature: 5*x + y}]",
      "subsystems.right.boundaries=[{where: [xmax, ymin, ymax], temperature: 5*x + y}]",
      "monitors={off: {max: abs(T - 5*x - y), in: right}}",
      "title=flat",
      "title=flat"
    };
    assertThat(Outcome.run(scratch, SLABS, held).get("off")).isLessThan(1e-7);
    held[4] =
        "subsystems.left.mesh.box={from: [0, 0, 0], to: [1, 1, 1], cells: [2, 3, 2], element:"
            + " tet10}";
    held[5] =
        "subsystems.right.mesh.box={from: [1, 0, 0], to: [2, 1, 1], cells: [2, 4, 3], element:"
            + " hex8}";
    assertThat(Outcome.run(scratch, SLABS, held).get("off")).isLessThan(1e-7);
    Outcome stacked =
        Outcome.run(
            scratch,
            SLABS,
            "solve.scheme=" + scheme,
            "geometry=axisymmetric",
            "subsystems.left.mesh.map=[y, x]",
            "subsystems.right.mesh.map=[y, x]");
    assertThat(stacked.get("across")).isCloseTo(10 * Math.PI, within(1e-5));
  }

  @Test
  void aCurvedInterfaceLosesNothing() {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLABS,
            "subsystems.left.mesh.map=[(1 + x)*cos(y), (1 + x)*sin(y)]",
            "subsystems.right.mesh.map=[(1 + x)*cos(y), (1 + x)*sin(y)]");
    assertThat(outcome.get("across"))
        .isCloseTo(outcome.get("in"), within(1e-8))
        .isCloseTo(20 / Math.log(3), withinPercentage(0.3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated", "staggered"})
  void heatIsConservedInTimeAndEverySchemeIsStable(String scheme) {
    Outcome outcome =
        Outcome.run(
            scratch,
            SLABS,
            "solve={scheme: " + scheme + ", time: {end: 4, step: 0.05}}",
            "subsystems.left.boundaries=[]",
            "subsystems.right.boundaries=[]",
            "subsystems.left.initial=10");
    assertThat(outcome.get("left") + outcome.get("right")).isCloseTo(10, within(1e-6));
    assertThat(outcome.get("right")).isCloseTo(5, within(1e-3));
  }

  @Test
  void aBodyWithNoLevelOfItsOwnTakesTheTemperature() {
    assertThat(
            Outcome.run(
                    scratch,
                    SLABS,
                    "solve.scheme=iterated",
                    "subsystems.right.boundaries=[{where: xmax, heat_flux: 4}]")
                .get("right"))
        .isCloseTo(313, within(1e-6));
    Outcome.run(scratch, SLABS, "subsystems.left.boundaries=[]", "subsystems.right.boundaries=[]")
        .assertFailed(2, "nothing sets the level");
  }

  @Test
  void substepsKeepSecondOrderAndTheOrderOfTurnsMatters() {
    Path circle = Outcome.ROOT.resolve("verification/coupling/second-order.yaml");
    ToDoubleFunction<List<String>> error =
        settings -> {
          Outcome outcome =
              Outcome.ofFile(
                  circle,
                  scratch.resolve("out"),
                  settings.stream().flatMap(setting -> Stream.of("--set", setting)).toList());
          return outcome.get("sine") - Math.sin(6);
        };
    assertThat(
            error.applyAsDouble(List.of("subsystems.heat.substeps=3", "solve.time.step=0.1"))
                / error.applyAsDouble(List.of("subsystems.heat.substeps=3")))
        .isCloseTo(4, within(0.3));
    assertThat(
            Stream.of(
                    "solve.order=[heat, transport]",
                    "solve.order=[transport, heat]",
                    "solve.parallel=true")
                .map(order -> error.applyAsDouble(List.of("solve.scheme=staggered", order))))
        .doesNotHaveDuplicates();
  }

  @Test
  void aFlowMayCoverPartOfAnotherMesh() {
    Outcome outcome =
        Outcome.run(
            scratch,
            """
            materials: {wall: {conductivity: 1}, oil: {regions: [oil, box], conductivity: 1, viscosity: 1, density: 1, specific_heat: 1}}
            subsystems:
              flow: {mesh: {box: {from: [0, 1], to: [1, 2], cells: [3, 3]}}, boundaries: [{where: [xmin, xmax], velocity: [null, 0]}, {where: ymax, velocity: [2, 0]}]}
              heat: {mesh: {box: {from: [0, 0], to: [1, 2], cells: [2, 8]}, regions: {wall: y < 1, oil: y > 1}}, boundaries: [{where: ymin, temperature: 2}, {where: ymax, temperature: 0}]}
            monitors: {carried: {integral: u*T, in: heat, over: oil}}
            """);
    assertThat(outcome.get("carried")).isCloseTo(1.0 / 3, within(1e-9));
    assertThat(outcome.folder().resolve("results-heat.pvd")).exists();
  }

  @Test
  void meshesThatBarelyOverlapAreRefusedWithBothExtents() {
    Outcome.run(scratch, SLABS, "subsystems.right.mesh.scale=1000")
        .assertFailed(2, "(1, 0) to (1, 1)", "(1000, 0) to (1000, 1000)");
    Outcome.ofFile(
            Outcome.ROOT.resolve("verification/coupling/two-meshes.yaml"),
            scratch.resolve("out"),
            List.of("--set", "subsystems.heat.mesh.scale=0.001"))
        .assertFailed(2, "(0.001, 0.001)", "(1, 1)");
  }
}
