package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.protocol.Step;
import dev.quartet.protocol.v1.MeshPart;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What external codes can read and supply, against exact answers. */
@Timeout(120)
class ExternalFieldsTest {
  static final String BLOCK =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [4, 4], element: quad9}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems:
        heat: {initial: 0}
        outside: {physics: external, reads: [temperature], provides: [joule_heating]}
      solve: {time: {end: 1, step: 0.1}}
      monitors: {warmth: {mean: T}, hottest: {max: T}}
      """;

  private static final String HELD =
      "subsystems.heat.boundaries=[{where: xmin, temperature: 0}, {where: xmax, temperature: 1}]";

  @TempDir Path scratch;

  private Coupled start(String... settings) throws IOException {
    return Coupled.start(
        scratch,
        BLOCK,
        Stream.of(settings).flatMap(setting -> Stream.of("--set", setting)).toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fully-coupled", "iterated", "staggered"})
  void bratusProblemNearItsTurningPoint(String scheme) throws IOException {
    Outcome outcome =
        start(
                "solve={scheme: " + scheme + "}",
                "mesh.box.cells=[20, 1]",
                "subsystems.heat.boundaries=[{where: [xmin, xmax], temperature: 0}]")
            .serve(
                "outside",
                (points, step) ->
                    step.provide(
                        "joule_heating",
                        Arrays.stream(step.read("temperature"))
                            .map(t -> 3 * Math.exp(t))
                            .toArray()));
    assertThat(outcome.get("hottest")).isCloseTo(0.640147, withinPercentage(0.01));
    assertThat(outcome.folder().resolve("endpoint.json")).doesNotExist();
  }

  @Test
  void feedbackInTimeIsOfSecondOrderAndAlsoAdaptive() throws IOException {
    BiConsumer<double[], Step> decay =
        (points, step) ->
            step.provide(
                "joule_heating", Arrays.stream(step.read("temperature")).map(t -> 1 - t).toArray());
    double coarse =
        start("solve.time.step=0.05").serve("outside", decay).get("warmth") - 1 + Math.exp(-1);
    double fine =
        start("solve.time.step=0.025").serve("outside", decay).get("warmth") - 1 + Math.exp(-1);
    assertThat(coarse / fine).isCloseTo(4, within(0.3));
    assertThat(start("solve.time.tolerance=1e-4").serve("outside", decay).get("warmth"))
        .isCloseTo(1 - Math.exp(-1), within(1e-4));
  }

  @Test
  void stepsCanBeLimitedAndRefusedAndAreCountedAsTheProtocolSays() throws IOException {
    List<Step> seen = new ArrayList<>();
    Outcome outcome =
        start()
            .serve(
                "outside",
                (points, step) -> {
                  seen.add(step);
                  step.provide("joule_heating", Coupled.at(points, (x, y) -> 1));
                  step.limitNext(step.end() < 0.25 ? 0.04 : 0);
                  if (step.start() == 0.5 && step.end() > 0.53) {
                    step.refuse("too long");
                  }
                });
    assertThat(outcome.get("warmth")).isCloseTo(1, within(1e-8));
    assertThat(outcome.get("rejected_steps")).isEqualTo(2);
    assertThat(outcome.history("time")[0]).isLessThanOrEqualTo(0.04);
    assertThat(outcome.history("time")).contains(0.1, 0.525, 0.9, 1);
    assertThat(seen.stream().filter(step -> step.attempt() == 1).map(Step::number))
        .containsExactlyElementsOf(
            java.util.stream.LongStream.rangeClosed(0, (long) outcome.get("steps"))
                .boxed()
                .toList());
    assertThat(seen.get(0).end()).isZero();
  }

  @Test
  void displacementKeepsMassAndEnergy() throws IOException {
    Outcome outcome =
        start(
                "subsystems.outside={physics: external, provides: [displacement]}",
                "subsystems.heat.initial=x",
                "subsystems.transport.species.c={diffusivity: 0.1, initial: 1 + y}",
                "monitors={area: {integral: 1}, amount: {integral: c}, energy: {integral: T/(1 +"
                    + " t)^2}, corner: {probe: x, at: [1, 1]}}")
            .serve(
                "outside",
                (points, step) -> step.provide("displacement", Vectors.times(step.end(), points)));
    assertThat(Stream.of("area", "amount", "energy", "corner").mapToDouble(outcome::get).toArray())
        .containsExactly(new double[] {4, 1.5, 0.5, 2}, within(1e-7));
    start("subsystems.outside={physics: external, provides: [displacement]}")
        .serve(
            "outside",
            (points, step) ->
                step.provide(
                    "displacement",
                    IntStream.range(0, points.length)
                        .mapToDouble(i -> i % 2 == 0 ? -2 * points[i] : 0)
                        .toArray()))
        .assertFailed(2, "folds");
  }

  @Test
  void twoParticipantsSupplyAVelocityAndANamedField() throws IOException {
    Coupled run =
        start(
            "solve={}",
            "mesh.box.cells=[20, 1]",
            HELD,
            "materials.m.conductivity=k",
            "monitors={T: {probe: T, at: [0.8, 0]}}",
            "subsystems.outside={physics: external, provides: [velocity]}",
            "subsystems.other={physics: external, reads: [heat_flux], provides: [k]}");
    var other =
        CompletableFuture.supplyAsync(
            () ->
                run.serve(
                    "other",
                    (points, step) -> {
                      assertThat(step.read("heat_flux")).hasSameSizeAs(points);
                      step.provide("k", Coupled.at(points, (x, y) -> 2));
                    }),
            task -> new Thread(task).start());
    run.serve(
        "outside",
        (points, step) ->
            step.provide(
                "velocity",
                IntStream.range(0, points.length).mapToDouble(i -> i % 2 == 0 ? 10 : 0).toArray()));
    assertThat(other.join().get("T"))
        .isCloseTo(Math.expm1(4) / Math.expm1(5), withinPercentage(0.01));
  }

  /** The participant is a slab of conductance 3 whose far side is at 8. */
  @ParameterizedTest
  @CsvSource({"temperature, heat_flux", "heat_flux, temperature"})
  void conjugateHeatTransferOnABoundaryEitherWayRound(String reads, String provides)
      throws IOException {
    MeshPart line =
        MeshPart.newBuilder()
            .addAllCoordinates(List.of(1.0, 0.0, 1.0, 0.3, 1.0, 1.0))
            .addCells(
                dev.quartet.protocol.v1.Cells.newBuilder()
                    .setVtkType(3)
                    .addAllPoints(List.of(0, 1, 1, 2)))
            .build();
    for (List<MeshPart> mesh :
        List.of(
            List.<MeshPart>of(), List.of(line), List.of(line.toBuilder().clearCells().build()))) {
      Outcome outcome =
          start(
                  "solve={}",
                  "materials.m.thickness=0.25 + y/2",
                  "subsystems.heat.boundaries=[{where: xmin, temperature: 0}]",
                  "subsystems.outside={physics: external, where: xmax, reads: ["
                      + reads
                      + "], provides: ["
                      + provides
                      + "]}",
                  "monitors.flow={heat_flow: xmax}")
              .serve(
                  "outside",
                  mesh,
                  (points, step) ->
                      step.provide(
                          provides,
                          Arrays.stream(step.read(reads))
                              .map(
                                  value ->
                                      reads.equals("temperature") ? 3 * (8 - value) : 8 - value / 3)
                              .toArray()));
      assertThat(outcome.get("hottest")).isCloseTo(6, within(1e-6));
      assertThat(outcome.get("flow")).isCloseTo(3, within(1e-6));
    }
  }

  @Test
  void aSourceOnASmallMeshOfItsOwnArrivesWhole() throws IOException {
    MeshPart patch =
        MeshPart.newBuilder()
            .addAllCoordinates(List.of(0.3, 0.3, 0.36, 0.3, 0.36, 0.35, 0.3, 0.35))
            .addCells(
                dev.quartet.protocol.v1.Cells.newBuilder()
                    .setVtkType(9)
                    .addAllPoints(List.of(0, 1, 2, 3)))
            .build();
    assertThat(
            start()
                .serve(
                    "outside",
                    List.of(patch),
                    (points, step) ->
                        step.provide("joule_heating", Coupled.at(points, (x, y) -> 1000)))
                .get("warmth"))
        .isCloseTo(3, within(1e-8));
  }

  @Test
  void elementsThatAreSwitchedOffKeepTheirHeatUntilTheyReturn() throws IOException {
    Outcome outcome =
        start(
                "subsystems.outside={physics: external, provides: [element_status]}",
                "materials.m.heat_source=1",
                "solve.time.method=euler",
                "monitors={area: {integral: 1}, near: {probe: T, at: [0, 0]}, far: {probe: T, at:"
                    + " [1, 0]}}")
            .serve(
                "outside",
                (points, step) ->
                    step.provide(
                        "element_status",
                        Coupled.at(points, (x, y) -> x > 0.51 && step.end() < 0.55 ? 0 : 1)));
    assertThat(
            new double[] {
              outcome.history("area")[4],
              outcome.history("near")[4],
              outcome.history("far")[4],
              outcome.get("area")
            })
        .containsExactly(new double[] {0.5, 0.5, 0, 1}, within(1e-9));
  }

  @Test
  void aWallVelocityDrivesAFlowWhoseStressIsRead() throws IOException {
    double[][] stress = new double[1][];
    Outcome outcome =
        start(
                "solve={}",
                "materials.m={viscosity: 3, density: 1}",
                "monitors={speed: {mean: u}}",
                "subsystems={flow: {boundaries: [{where: [xmin, xmax], velocity: [null, 0]}]},"
                    + " outside: {physics: external, where: ymax, reads: [stress_xy], provides:"
                    + " [velocity]}}")
            .serve(
                "outside",
                (points, step) -> {
                  stress[0] = step.read("stress_xy");
                  step.provide(
                      "velocity",
                      IntStream.range(0, points.length)
                          .mapToDouble(i -> i % 2 == 0 ? 2 : 0)
                          .toArray());
                });
    assertThat(outcome.get("speed")).isCloseTo(1, within(1e-8));
    assertThat(Arrays.stream(stress[0]))
        .hasSize(9)
        .allSatisfy(value -> assertThat(value).isCloseTo(6, within(1e-6)));
  }

  @Test
  void slipsInTheCaseAreFoundBeforeAnyoneJoins() throws IOException {
    start("subsystems.outside.reads=[temprature]")
        .outcome()
        .assertFailed(2, "did you mean temperature");
    start("subsystems.outside.provides=[joule_heatng]").outcome().assertFailed(2, "joule_heating");
    start("subsystems.outside.provides=[heat_flux]").outcome().assertFailed(2, "where");
  }
}
