package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The two sample problems of COUPLEFLO's manual, whose results are only plotted there. */
class CouplefloExampleDeckTest {
  @TempDir Path scratch;

  /**
   * A linear viscous ring flows as an elastic one bends, with a modulus of four times the
   * viscosity.
   */
  @Test
  void aTubeIsFlattenedAtTheRateOfACurvedBeam() {
    Outcome outcome =
        Decks.run(
            scratch,
            CouplefloDeckTest.ring()
                + """
                9
                108 259 259 0 6 6 0
                0
                0
                1 1
                108 442 259 183 9 6 3
                0
                0
                1 1
                1
                0.096, 1850., 0., 3.38, 0., 3.38, 0., 0.001
                43900., 0., 1.
                0
                500., 1., 250., 1., 3
                18
                1 103 6 3
                0.
                14
                1 7 1 3
                253 258 1 2
                259 259 1 2 0. -500.
                5, 5
                5, 10
                1, -1, 1.
                0 2 0 1 30 5 5 1
                100., 0.1, 0.1, 1., 1.
                0
                0 0
                """);
    double modulus = 4 * 43900;
    double bending = (Math.PI / 4 - 2 / Math.PI) * Math.pow(4.5, 3) * 12 / modulus;
    double stretchingAndShear = Math.PI / 4 * 4.5 * (1 + 1.2 * 4) / modulus;
    assertThat(-outcome.history("v_min")[0])
        .isCloseTo(500 * (bending + stretchingAndShear), withinPercentage(3));
    assertThat(outcome.get("steps")).isEqualTo(30);
    assertThat(outcome.get("T_min")).isLessThan(500);
    outcome.assertWarned("MNI allows 30 steps");
  }

  /** All the work of the ram becomes heat, and what it pushes in passes through the bore. */
  @Test
  void aBilletIsExtrudedThroughABluntDie() {
    double pressure = 1e5;
    Outcome outcome =
        Decks.run(
            scratch,
            CouplefloDeckTest.duct()
                + """
                9
                164 371 371 0 6 6 0
                66
                99 164 1 2
                0
                24, 1
                98 536 371 165 9 6 3
                0
                0
                24, 1
                2
                0.096, 1850., 0., 3.38, 0., 3.38, 0., 1.e-12
                97500., 0., 0.2
                0.289, 4162., 0., 0.775, 0., 0.775

                0
                100., 1., 0., 0.1, 3
                7
                116 122 2 2
                128 140 6 1
                0.
                59
                226 232 1 2
                162 225 9 4
                64 99 7 4
                7 7 1 4
                1 57 7 2
                70 154 7 2
                """
                + ram(pressure)
                + "1, 1\n"
                + "1, 1\n"
                + "1, -1, 0.\n"
                + "1 -2 1 1 10 20 3 0\n"
                + "100., 0.001, 0.1, 0.001, 0.001\n"
                + "0\n"
                + "0 0\n",
            "--set=monitors={inflow: {integral: v, over: T}, bore: {integral: 'if(y > 7.5 and y <"
                + " 12, v, 0)', in: flow}}");
    assertThat(outcome.summary().at("/energy_balance/heat/generated").doubleValue())
        .isCloseTo(pressure * outcome.get("inflow"), withinPercentage(0.5));
    assertThat(outcome.get("bore") / 4.5).isCloseTo(outcome.get("inflow"), withinPercentage(1));
  }

  /** The cards of the inlet's nodes, with the consistent forces of a pressure on one radian. */
  private static String ram(double pressure) {
    double[] radii =
        IntStream.range(0, 15).mapToDouble(k -> k <= 6 ? k / 3.0 : 2 + (k - 6) / 2.0).toArray();
    StringBuilder cards = new StringBuilder();
    for (int k = 0; k < radii.length; k++) {
      int node = k <= 6 ? 161 - k : 161 + 9 * (k - 6);
      double width =
          k % 2 == 1
              ? 4 * (radii[k + 1] - radii[k - 1])
              : radii[Math.min(14, k + 2)] - radii[Math.max(0, k - 2)];
      cards.append(
          node
              + ", "
              + node
              + ", 1, "
              + (k % 14 == 0 ? -2 : -1)
              + ", 0., "
              + pressure * radii[k] * width / 6
              + ", 100.\n");
    }
    return cards.toString();
  }
}
