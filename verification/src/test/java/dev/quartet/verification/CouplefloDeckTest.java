package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CouplefloDeckTest {
  private static final String UPSETTING = Decks.text("upsetting.coupleflo");

  @TempDir Path scratch;

  /**
   * The stress is uniform: X1 times the effective strain rate of 0.25, to the power X3. All its
   * work is heat.
   */
  @Test
  void aCylinderIsSqueezedAsItsLawSays() {
    Outcome outcome = Decks.run(scratch, UPSETTING, "--set=monitors.stress={mean: stress_yy}");
    assertThat(
            new double[] {
              outcome.get("u_max"),
              outcome.get("stress"),
              outcome.summary().at("/energy_balance/heat/generated").doubleValue()
            })
        .containsExactly(new double[] {0.125, -50, 50 * 0.25 * 2 * Math.PI}, within(1e-4));
  }

  @Test
  void theThreeDecksMayBeThreeFilesAndTheMeshMayMove() {
    String[] decks =
        Decks.changed(
                UPSETTING,
                "        -1       0.0\n         1         1         1",
                "        -1       1.0\n         1         1         0")
            .split("\\*EOR\n", -1);
    Outcome.write(scratch.resolve("job.FRONT9"), decks[1]);
    Outcome.write(scratch.resolve("job.plast9"), decks[2]);
    Outcome outcome =
        Outcome.ofFile(
            Outcome.write(scratch.resolve("job.mesh9"), decks[0]),
            scratch.resolve("out"),
            List.of("--set=monitors.radius={max: x}"));
    assertThat(outcome.get("radius")).isCloseTo(Math.sqrt(2 / 1.5), within(1e-3));
  }

  @Test
  void forcesAreForOneRadianAndAWallThatPullsLetsGo() {
    String pushed =
        Decks.changed(
            UPSETTING,
            "   14   15    1    3       0.0      -0.5",
            "   14   14    1    1       0.0-16.666667\n   15   15    1    1       0.0 -8.333333",
            "   13   13    1    4       0.0      -0.5",
            "   13   13    1    2");
    assertThat(Decks.run(scratch, pushed).get("v_min")).isCloseTo(-0.5, within(1e-5));
    String pulled =
        Decks.changed(
            UPSETTING,
            "      -0.5",
            "       0.5",
            "         0\n      20.0",
            "         3\n   13   15    1    2\n      20.0");
    assertThat(Decks.run(scratch, pulled).get("v_max")).isCloseTo(0, within(1e-9));
  }

  /** The mesh of the manual's first sample: a quarter of a tube. */
  static String ring() {
    StringBuilder ring = new StringBuilder("5\n0. 5. 0. 5.\n1\n9\n");
    for (int region = 0; region < 5; region++) {
      ring.append("3 ")
          .append(region % 4 == 0 ? 3 : 4)
          .append('\n')
          .append(region)
          .append(region == 0 ? "\n" : " 3\n");
      for (double[] point :
          new double[][] {
            {4, 0}, {4.25, 0}, {5, 0}, {5, 0.5}, {5, 1}, {4.25, 1}, {4, 1}, {4, 0.5}
          }) {
        double angle = (region + point[1]) * Math.PI / 10;
        ring.append(
            String.format(
                Locale.ROOT,
                "%10.4f%10.4f\n",
                point[0] * Math.cos(angle),
                point[0] * Math.sin(angle)));
      }
    }
    return ring.toString();
  }

  /** The mesh of its second: a billet, its product and the die. */
  static String duct() {
    return "7\n0. 10. 0. 18.\n1\n9\n"
        + rectangle("3 4", "0", 0, 12, 2, 12, 2, 18, 0, 18)
        + rectangle("3 3", "1 1", 2, 12, 0, 12, 0, 7.5, 2, 7.5)
        + rectangle("3 4", "2 3", 2, 7.5, 0, 7.5, 0, 0, 2, 0)
        + rectangle("4 4", "3 4", 2, 7.5, 2, 0, 6, 0, 6, 7.5)
        + rectangle("4 3", "4 3", 6, 7.5, 6, 0, 10, 0, 10, 7.5)
        + rectangle("3 3", "5 4", 6, 7.5, 10, 7.5, 10, 12, 6, 12)
        + rectangle("3 4", "2 4 4 4 6 4", 2, 12, 2, 7.5, 6, 7.5, 6, 12);
  }

  /**
   * The manual's two sample problems have these counts, and its cards name these nodes and sides.
   */
  @Test
  void subregionsAreNumberedAsTheManualsSamplesAre() {
    String outer =
"""
6 12 6 1
18 18 1 2
24 30 6 1
36 42 6 2
48 54 6 1
60 66 6 2
72 78 6 1
84 90 6 2
96 102 6 1
108 108 1 2
""";
    Outcome tube =
        Decks.run(
            scratch,
            ring()
                + "9\n"
                + "108 259 259 0 6 6 0\n"
                + "0\n"
                + "0\n"
                + "1 1\n"
                + "108 442 259 183 9 6 3\n"
                + "0\n"
                + "0\n"
                + "1 1\n"
                + "1\n"
                + "1. 1. 0. 1. 0. 1.\n"
                + "1. 0. 1.\n"
                + "0\n"
                + "0. 1. 0. 1. 3\n"
                + "36\n"
                + "1 103 6 3\n"
                + outer
                + "0.\n1\n259 259 1 1 0. 0. 1.\n1 1\n1 1\n-1 1 0.\n0 1 1\n\n0\n0 0\n",
            "--set=monitors={length: {integral: 1, over: cooled}, top: {min: y, over: heated}}");
    assertThat(new double[] {tube.get("length"), tube.get("top")})
        .containsExactly(new double[] {4.5 * Math.PI, 5}, within(1e-3));

    Outcome die =
        Decks.run(
            scratch,
            duct()
                +
"""
9
164 371 371 0 6 6 0
0
0
24 1
98 536 371 165 9 6 3
0
0
24 1
1
1. 1. 0. 1. 0. 1.
1. 0. 1.
0
0. 1. 0. 1. 3
7
116 122 2 2
128 140 6 1
0.
15
155 161 1 -1 0. 0. 9.
170 233 9 -1 0. 0. 9.
1 1
1 1
-1 1 0.
0 1 1

0
0 0
""",
            "--set=monitors={side: {min: x, over: cooled}, length: {integral: 1, over: cooled},"
                + " inlet: {integral: 1 + y, over: T}}");
    assertThat(new double[] {die.get("side"), die.get("length"), die.get("inlet")})
        .containsExactly(new double[] {10, 12, 6}, within(1e-9));
  }

  private static String rectangle(String divisions, String joins, double... corners) {
    return divisions
        + "\n"
        + joins
        + "\n"
        + IntStream.range(0, 8)
            .mapToObj(
                k ->
                    String.format(
                        Locale.ROOT,
                        "%10.3f%10.3f\n",
                        (corners[k / 2 * 2] + corners[(k + 1) / 2 * 2 % 8]) / 2,
                        (corners[k / 2 * 2 + 1] + corners[(k + 1) / 2 * 2 % 8 + 1]) / 2))
            .collect(Collectors.joining());
  }

  @Test
  void aThermalRunGoesOnFromAnEarlierOnesIncrement() throws IOException {
    String cooling =
        Decks.changed(
            UPSETTING,
            "         1        -1       0.0",
            "        -1         1       1.0",
            "      20.0       1.0",
            "      90.0       1.0");
    double whole = Decks.run(scratch, cooling, "--set=solve.time.method=euler").get("T_max");
    Path earlier = Files.copy(scratch.resolve("out/results.exo"), scratch.resolve("earlier.exo"));
    Outcome resumed =
        Decks.run(
            scratch,
            Decks.changed(
                cooling,
                "         0\n         0         0\n",
                "         0\n         1         4\n"),
            "--set=solve.time.method=euler",
            "--set=deck.restart=" + earlier);
    assertThat(new double[] {resumed.get("steps"), resumed.get("T_max")})
        .containsExactly(new double[] {6, whole}, within(1e-6));
  }

  /** The cylinder keeps its volume while its height falls from 2 to 1.5. */
  @Test
  void aRunOnAMovingMeshGoesOnFromTheShapeThatItHadReached() throws IOException {
    String moving =
        Decks.changed(
            UPSETTING,
            "        -1       0.0\n         1         1         1",
            "        -1       1.0\n         1         1         0",
            "      0.05       0.1",
            "       0.0       0.1");
    String shape = "--set=monitors={radius: {max: x}, height: {max: y}, warmth: {mean: T}}";
    double unbroken =
        Decks.run(scratch, moving, shape, "--set=solve.time.method=euler").get("warmth");
    String earlier =
        "--set=deck.restart="
            + Files.copy(scratch.resolve("out/results.exo"), scratch.resolve("earlier.exo"));
    String deck =
        Decks.changed(
            moving, "         0\n         0         0\n", "         0\n         1         4\n");
    Outcome resumed = Decks.run(scratch, deck, shape, earlier, "--set=solve.time.method=euler");
    assertThat(new double[] {resumed.get("steps"), resumed.get("height"), resumed.get("warmth")})
        .containsExactly(new double[] {6, 1.5, unbroken}, within(1e-6));

    Files.copy(
        Decks.run(scratch, moving).folder().resolve("results.exo"),
        scratch.resolve("earlier.exo"),
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(Decks.run(scratch, deck, shape, earlier).get("radius"))
        .isCloseTo(Math.sqrt(2 / 1.5), within(1e-3));

    Decks.run(
            scratch,
            Decks.changed(
                deck, "         0\n      20.0", "         3\n   13   15    1    2\n      20.0"),
            earlier)
        .assertFailed(2, "released nodes");
    Decks.run(scratch, UPSETTING, "--set=subsystems.flow.initial_displacement=[0, 0]")
        .assertFailed(2, "frame: lagrangian");
  }

  @Test
  void theLimitOnStepsAndACardThatIsOverriddenAreNamed() {
    Outcome outcome =
        Decks.run(
            scratch,
            Decks.changed(
                UPSETTING,
                "        -1       0.0",
                "        -1       1.0",
                "       100",
                "         4",
                "         9\n    1    1    1    4",
                "        10\n    1    1    1    2\n    1    1    1    4"));
    assertThat(outcome.get("time")).isEqualTo(0.4);
    outcome.assertWarned("MNI allows 4 steps", "t = 0.4");
    outcome.assertWarned("deck.inp:35", "line 36 names again");
  }

  @Test
  void heatWithAVelocityOfItsOwnWarnsThatItLosesTheDissipation() {
    Decks.run(scratch, UPSETTING, "--set=subsystems.heat.velocity=[0, 0]")
        .assertWarned("dissipation");
  }
}
