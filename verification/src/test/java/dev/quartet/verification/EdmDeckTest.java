package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdmDeckTest {
  private static final String SLAB = Decks.text("slab.edm");
  private static final String MESH = SLAB.substring(0, SLAB.indexOf("2\n1 1 1 4"));
  private static final String SOLID = Decks.changed(MESH, "2 1 2 9", "2 2 3 9");

  @TempDir Path scratch;

  @Test
  void aPositiveFluxLeavesAndTheTemperaturesServeAStressRun() throws IOException {
    Outcome heat = Decks.run(scratch, SLAB);
    assertThat(new double[] {heat.get("T_min"), heat.get("T_max")})
        .containsExactly(new double[] {96, 100}, within(1e-9));
    ByteBuffer plot =
        ByteBuffer.wrap(Files.readAllBytes(heat.folder().resolve("RESULTS.plt")))
            .order(ByteOrder.LITTLE_ENDIAN);
    int data = plot.limit() - 2 * 4 * Integer.BYTES - 6 * 15 * Double.BYTES;
    assertThat(plot.getDouble(data + (2 * 15 + 4) * Double.BYTES)).isCloseTo(96, within(1e-9));
    assertThat(plot.getFloat(data - 6 * 2 * Double.BYTES - (6 + 5) * Integer.BYTES)).isEqualTo(357);

    Files.copy(heat.folder().resolve("TEMPERATURE.DAT"), scratch.resolve("temperature.dat"));
    Outcome stress =
        Decks.run(
            scratch,
            SOLID
                + "4\n"
                + "1 1 1 4 1 10\n"
                + "2 2 1 2 1 10\n"
                + "1 2 1 1 1 01\n"
                + "1 2 1 3 1 1\n"
                + "1\n"
                + "1 1 0. 0.\n"
                + "0\n"
                + "1 0 0 1\n"
                + "1 10. 0. 0.01 0 0 0 0\n",
            "--set=monitors.stress={mean: stress_xx}");
    assertThat(stress.get("stress")).isCloseTo(-0.1 * (100 - 4 / 3.0), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 0 0 0\n1 1. 0. 2 2 0 0 1. 0.\n",
        "-1 0 0 0\n1 15 1 1. 0. 3 5 0 0 1. 4*0.\n",
        "-2 0 0 0\n1 15 2 1. 0. 2 2 0 0 1. 0.\n2 14 2 1. 0. 2 2 0 0\n1. 0.\n"
      })
  void aGradedSlabConductsALinearTemperature(String material) {
    Outcome outcome =
        Decks.run(
            scratch,
            MESH
                + "2\n1 1 1 4 1 2\n2 2 1 2 2 0\n2\n1 2 1.\n2 3 1. 5.\n1\n1 1 1 -1.\n0\n"
                + material);
    assertThat(new double[] {outcome.get("T_min"), outcome.get("T_max")})
        .containsExactly(new double[] {0, 2}, within(1e-9));
  }

  @Test
  void eachElementMayHaveTheSameValuesAtItsOwnNodes() {
    Outcome outcome =
        Decks.run(
            scratch,
            MESH
                + "2\n1 1 1 4 1 1\n2 2 1 2 2 1\n2\n1 1 0.\n2 1 1.\n0\n1 0 0 0\n-1\n"
                + "1. 0. 0 0\n1.1 0. 0 0\n1.2 0. 0 0\n".repeat(3),
            "--set=monitors.middle={probe: T, at: [1, 0]}");
    assertThat(outcome.get("middle")).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void aNonlinearTransientKeepsItsHeat() {
    Outcome outcome =
        Decks.run(
            scratch,
            MESH
                + "0\n"
                + "0\n"
                + "1\n"
                + "1 1 1 5.\n"
                + "0\n"
                + "1 1 1 0\n"
                + "1\n"
                + "0 1 1.\n"
                + "0 1 1.\n"
                + "1 2 1. 2.\n"
                + "1. 1e-6\n"
                + "1. 0.1 4\n"
                + "1\n"
                + "1 15 1 0.\n");
    assertThat(outcome.get("T_max")).isCloseTo(1, within(1e-7));
  }

  @Test
  void aBodyKeepsItsInitialVelocityAndFollowsAWave() {
    String rest = "\n0\n1 1 0 0\n1 1. 0. 1. 0. 0 0 0 0\n1 2 0.5 0.25 0.1 10\n";
    assertThat(
            Decks.run(scratch, SOLID + "0\n0" + rest + "1\n1 15 1 1. 0. 2. 0.\n")
                .get("displacement_max"))
        .isCloseTo(3, within(1e-9));
    Outcome sheared =
        Decks.run(
            scratch,
            SOLID
                + "0\n0"
                + rest
                + "3\n1 5 1 0. 0. 0. 0.\n6 10 1 .5 0. .5 0.\n11 15 1 1. 0. 1. 0.\n",
            "--set=monitors={drift: {mean: displacement_x}}",
            "--set=subsystems.mechanics.method=galerkin");
    assertThat(sheared.get("drift")).isCloseTo(1, within(1e-9));
    Outcome shaken =
        Decks.run(
            scratch,
            SOLID + "1\n1 1 1 4 1 11\n1\n1 1 2. 0.\nSIN\n3." + rest + "0\n",
            "--set=monitors.root={probe: displacement_x, at: [0, 0]}");
    assertThat(shaken.get("root")).isCloseTo(2 * Math.sin(3), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"2, 4", "2, 5", "3, 3", "3, 4"})
  void latticeElementsHaveTheirNodesAndFacesInEdmsOrder(int dimension, int side) {
    int count = (int) Math.pow(side, dimension);
    String nodes =
        IntStream.range(0, count)
            .mapToObj(
                node ->
                    (node + 1)
                        + IntStream.range(0, dimension)
                            .mapToObj(axis -> " " + Math.floor(node / Math.pow(side, axis)) % side)
                            .collect(Collectors.joining())
                        + "\n")
            .collect(Collectors.joining());
    Outcome outcome =
        Decks.run(
            scratch,
            "ONE ELEMENT\n"
                + dimension
                + " 1 2 "
                + count
                + " "
                + count
                + " 1 1\n"
                + nodes
                + "1 1 "
                + count
                + IntStream.rangeClosed(1, count)
                    .mapToObj(node -> " " + node)
                    .collect(Collectors.joining())
                + "\n"
                + "2\n"
                + "1 1 1 1 1 1\n"
                + "1 1 1 3 2 2\n"
                + "2\n"
                + "1 1 0.\n"
                + "2 2 -1.\n"
                + "0\n"
                + "1 0 0 0\n"
                + "1 1. 0. 0 0 0 0\n",
            "--set=monitors.error={max: abs(T - " + "xyz".charAt(dimension - 1) + ")}");
    assertThat(outcome.get("error")).isLessThan(1e-9);
    assertThat(outcome.text("TEMPERATURE.DAT").lines()).hasSize(count + 1);
  }

  /**
   * Only the middles of the elements store heat, and their values decay by one factor in each step.
   */
  @Test
  void anyThetaFromAHalfToOneHasItsOwnDecay() {
    double[] thetas = {0.6, 0.8, 1};
    double[] rates = new double[thetas.length];
    for (int i = 0; i < thetas.length; i++) {
      double[] history =
          Decks.run(
                  scratch,
                  MESH
                      + "1\n1 1 1 4 1 1\n1\n1 1 0.\n0\n1 1 0 0\n1 1. 0. 1. 1. 0 0 0 0\n"
                      + thetas[i]
                      + " 0.5 30\n1\n1 15 1 1.\n")
              .history("T_max");
      double factor = history[29] / history[28];
      rates[i] = (1 - factor) / (0.5 * (1 - thetas[i] + thetas[i] * factor));
    }
    assertThat(rates).containsExactly(new double[] {rates[2], rates[2], rates[2]}, within(1e-6));
    assertThat(rates[2]).isCloseTo(Math.pow(Math.PI / 4, 2), withinPercentage(5));
  }

  @Test
  void aLawThatDiffersFromTheManualsSaysSo() {
    Outcome outcome =
        Decks.run(
            scratch,
            MESH + "1\n1 1 1 4 1 1\n1\n1 1 0.\n1\n1 2 2 1. 1.\n0\n1 0 0 0\n1 1. 0. 9 1 0 0 0.7\n");
    outcome.assertWarned("MTYPE 9", "E0*exp(-x/6)", "manual");
    outcome.assertWarned("MBODY 2", "manual");
    outcome.assertWarned("no effect", "0.7");
  }

  @ParameterizedTest
  @CsvSource({"20, -3", "02, 0"})
  void aPressureActsInTheDirectionsThatAreFlagged(String flag, double stress) {
    Outcome outcome =
        Decks.run(
            scratch,
            SOLID
                + "3\n1 1 1 4 1 10\n1 2 1 1 1 01\n2 2 1 2 2 "
                + flag
                + "\n2\n1 1 0. 0.\n2 -2 3.\n0\n1 0 0 0\n1 10. 0. 0 0 0 0\n",
            "--set=monitors.stress={mean: stress_xx}");
    assertThat(outcome.get("stress")).isCloseTo(stress, within(1e-8));
  }

  /**
   * The far end bulges as a parabola. The force along x is the pressure times the face's height,
   * and along y its width, which is the 0.2 by which its top leans out.
   */
  @ParameterizedTest
  @CsvSource({"20, 3, 0", "02, 0, -0.6", "22, 3, -0.6"})
  void aPressureOnACurvedFaceHasTheResultantOfTheFlaggedDirections(
      String flag, double alongX, double alongY) {
    Outcome outcome =
        Decks.run(
            scratch,
            Decks.changed(SOLID, "10 2.0 0.5", "10 2.3 0.5", "15 2.0 1.0", "15 2.2 1.0")
                + "2\n1 1 1 4 1 11\n2 2 1 2 2 "
                + flag
                + "\n2\n1 1 0. 0.\n2 -2 3.\n0\n1 0 0 0\n1 10. 0. 0 0 0 0\n",
            "--set=subsystems.mechanics.method=galerkin",
            "--set=monitors={fx: {reaction: group_1, component: x}, fy: {reaction: group_1,"
                + " component: y}}");
    assertThat(new double[] {outcome.get("fx"), outcome.get("fy")})
        .containsExactly(new double[] {alongX, alongY}, within(1e-8));
  }

  /**
   * With no contraction, a pressure along x alone leaves a uniform stress whatever the end's shape.
   */
  @Test
  void aPressureAlongTheBarOnItsCurvedEndGivesAUniformStress() {
    Outcome outcome =
        Decks.run(
            scratch,
            Decks.changed(SOLID, "10 2.0 0.5", "10 2.3 0.5")
                + "2\n"
                + "1 1 1 4 1 11\n"
                + "2 2 1 2 2 20\n"
                + "2\n"
                + "1 1 0. 0.\n"
                + "2 -2 3.\n"
                + "0\n"
                + "1 0 0 0\n"
                + "1 10. 0. 0 0 0 0\n",
            "--set=monitors.error={max: abs(stress_xx + 3) + abs(stress_yy) + abs(stress_xy)}");
    assertThat(outcome.get("error")).isLessThan(1e-8);
  }
}
