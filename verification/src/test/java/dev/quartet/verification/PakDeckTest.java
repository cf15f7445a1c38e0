package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PakDeckTest {
  private static final String MEMBRANE = Decks.text("membrane.pak");
  private static final String VESSEL = Decks.text("vessel.pak");

  @TempDir Path scratch;

  /**
   * Two Euler steps of two linear equations, with walls of area 0.8 and 1.2 round volumes of 0.4
   * and 0.4.
   */
  @Test
  void aDrugPassesFromTheCapillariesToTheCells() throws IOException {
    double free = 0;
    double taken = 0;
    for (int step = 0; step < 2; step++) {
      double determinant = 2.4 * 1.6 - 1.2 * 1.2;
      double[] known = {0.4 * free + 0.8 * 3, 0.4 * taken};
      free = (1.6 * known[0] + 1.2 * known[1]) / determinant;
      taken = (1.2 * known[0] + 2.4 * known[1]) / determinant;
    }
    Outcome outcome = Decks.run(scratch, MEMBRANE);
    assertThat(outcome.get("extracellular_mean")).isCloseTo(free, within(1e-9));
    List<String> lines = outcome.text("results.unv").lines().toList();
    assertThat(
            Stream.of(lines.get(lines.size() - 2).strip().split(" +", -1))
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(new double[] {1, free, taken, 0, 0, 0, 0}, within(1e-7));
    Path unbroken = Files.copy(scratch.resolve("out/results.unv"), scratch.resolve("whole.unv"));
    Decks.run(scratch, MEMBRANE, "--set=solve.time.end=1");
    assertThat(Decks.run(scratch, MEMBRANE, "--restart").folder().resolve("results.unv"))
        .hasSameTextualContentAs(unbroken);
  }

  @Test
  void theManualsColumnsServeToo() {
    Outcome outcome = Decks.run(scratch, Decks.text("manual.pak"));
    assertThat(outcome.get("extracellular_mean")).isCloseTo(5, within(1e-9));
    assertThat(outcome.text("results.unv")).contains("CVORNE KONCENTRACIJE\n");
  }

  @Test
  void noBreakSpacesAreBlanks() {
    String deck =
        Decks.text("manual.pak")
            .replace("C critical values", "C\u00a0critical\u00a0values")
            .replace("  1.0  8.0", "\u00a0 1.0  8.0");
    assertThat(Decks.run(scratch, deck).get("extracellular_mean")).isCloseTo(5, within(1e-9));
  }

  @Test
  void pipesInSeriesShareThePressure() {
    assertThat(Decks.run(scratch, Decks.text("pipes.pak")).get("flow_rate_max"))
        .isCloseTo(17 * Math.PI / 128 / (1 + 1 / 16.0), withinPercentage(1e-6));
  }

  @Test
  void flagsWithoutAnEffectAreNamed() {
    String deck =
        Decks.changed(
            Decks.text("manual.pak"),
            "    1    0    0    0    0\n    0    0    0    0    0    0    0    2    0",
            "    1    0    0    0    1\n    0    1    0    0    0    0    0    2    1",
            "    1\n    1\n",
            "    1\n    0\n",
            "    2    2    0    0    1",
            "    2    2    0    0    0",
            "    1    0    2    1",
            "    1    1    2    1");
    Outcome outcome = Decks.run(scratch, deck);
    Stream.of("ILAMBDA", "IPARTSME", "IANIZS", "IREST", "INDIFUSE", "NQQ")
        .forEach(outcome::assertWarned);
    Decks.run(
            scratch,
            Decks.changed(
                Decks.text("pipes.pak"),
                "    1    0    2\n",
                "    1    0    2    0    0    0    0    1    1\n"))
        .assertWarned("IPARABOLIC");
  }

  /** The left half takes the value at its end, since nothing passes through the right half. */
  @Test
  void nothingDiffusesInAGroupWithoutTheFlag() {
    String deck =
        Decks.changed(
            Decks.text("manual.pak"),
            "    6    1    0",
            "    6    2    0",
            "    2    2    0    0    1",
            "    2    1    0    0    1",
            "    1    0    2    1\n",
            "    1\n    2    1    0    0    0\n    1    0    4\n    2    3    5    6    4    1\n");
    assertThat(Decks.run(scratch, deck).get("extracellular_mean"))
        .isCloseTo((8 + 5) / 2.0, within(1e-9));
  }

  @Test
  void aTimeThatIsGivenTwiceIsAJump() {
    String deck =
        Decks.changed(
            MEMBRANE,
            "    1    2\n 0.000e+00 2.000e+00\n",
            "    1    4\n 0.000e+00 0.000e+00\n 1.000e+00 0.000e+00\n 1.000e+00 2.000e+00\n");
    double[] history = Decks.run(scratch, deck).history("capillary_mean");
    assertThat(new double[] {history[0], history[history.length - 1]})
        .containsExactly(new double[] {0, 1}, within(1e-3));
  }

  @Test
  void printingBeginsWithTheFirstStep() {
    Outcome outcome =
        Decks.run(
            scratch,
            Decks.changed(
                MEMBRANE, "    1   -1", "    1    3", "         2\n 1.0", "         6\n 1.0"));
    assertThat(Decks.times(outcome)).containsExactly(0, 1, 4, 6);
  }

  /** The tissue of volume 2 after some Euler steps of 1, beside a wall of area 0.2 π. */
  private static double besideTheVessel(int steps) {
    return 1 - Math.pow(2 / (2 + 3 * 0.2 * Math.PI), steps);
  }

  @Test
  void aPipesWallPassesWhatItsDiffusivitySaysAndWarnsIfNoGroupFlagsIt() {
    Outcome flagged = Decks.run(scratch, VESSEL);
    assertThat(flagged.get("extracellular_mean")).isCloseTo(besideTheVessel(2), within(1e-9));
    assertThat(flagged.warnings()).noneMatch(warning -> warning.contains("IWALLD"));

    String deck =
        Decks.changed(
            VESSEL, "    2    0    0    0    0    1\n", "    2    0    0    0    0    0\n");
    Outcome unflagged = Decks.run(scratch, deck);
    assertThat(unflagged.get("extracellular_mean")).isCloseTo(besideTheVessel(2), within(1e-9));
    unflagged.assertWarned("IWALLD is 0 in every group");

    Outcome sealed = Decks.run(scratch, Decks.changed(deck, "       3.0\n", "       0.0\n"));
    assertThat(sealed.get("extracellular_mean")).isCloseTo(0, within(1e-12));
    assertThat(sealed.warnings()).noneMatch(warning -> warning.contains("IWALLD"));
  }

  @Test
  void aRestartContinuesTheTissueAndThePipes() throws IOException {
    Path out = Decks.run(scratch, VESSEL).folder();
    String tissue =
        "--set=deck.restart="
            + Files.copy(out.resolve("results.exo"), scratch.resolve("tissue.exo"));
    String pipes =
        "--set=deck.restart_pipes="
            + Files.copy(out.resolve("results-pipes.exo"), scratch.resolve("pipes.exo"));
    String deck =
        Decks.changed(VESSEL, "    1    0    0            0.0", "    2    0    0            2.0");
    Decks.run(scratch, deck, tissue).assertFailed(2, "deck.restart_pipes=");

    Outcome resumed = Decks.run(scratch, deck, tissue, pipes);
    assertThat(resumed.get("time")).isEqualTo(4);
    assertThat(resumed.get("extracellular_mean")).isCloseTo(besideTheVessel(4), within(1e-9));
    assertThat(resumed.warnings()).noneMatch(warning -> warning.contains("VREMO"));

    Outcome anew =
        Decks.run(
            scratch, Decks.changed(deck, "            2.0", "            0.0"), tissue, pipes);
    assertThat(anew.get("time")).isEqualTo(2);
    assertThat(anew.get("extracellular_mean")).isCloseTo(besideTheVessel(4), within(1e-9));
    anew.assertWarned("end at t = 2", "VREMO = 0");
  }

  /** The capillaries are held at 1, so each of the four steps binds 0.5 there. */
  @Test
  void aRestartContinuesTheCellsAndWhatIsBound() throws IOException {
    String deck =
        Decks.changed(MEMBRANE, "  0\n\n\n  0  1  1", "  0  1\n       0.0       0.5\n\n  0  1  1");
    double unbroken = Decks.run(scratch, deck, "--set=solve.time.end=4").get("cell1_mean");
    Path earlier =
        Files.copy(
            Decks.run(scratch, deck).folder().resolve("results.exo"),
            scratch.resolve("earlier.exo"));
    Outcome resumed =
        Decks.run(
            scratch,
            Decks.changed(
                deck, "   30\n    1    0    0\n", "   30\n    2    0    0            2.0\n"),
            "--set=deck.restart=" + earlier);
    assertThat(resumed.get("cell1_mean")).isCloseTo(unbroken, within(1e-9));
    assertThat(Decks.nodal(resumed, "capillary_bound").getAverage()).isCloseTo(2, within(1e-9));
  }
}
