package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.element.ElementType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoyoteDeckTest {
  private static final String WALL = Decks.text("wall.coyote");

  /** Insulated, and so uniform. */
  private static final String LUMP =
      """
      MATERIAL,A
      COND=1
      DENS=2
      SPEC HEAT=3
      INIT TEMP=10
      @material
      END
      PROBLEM DEFINITION
      GEOM=2D
      ELEM BLOC=10,A
      ELEM BLOC=20,A
      @problem
      END
      SOLUTION,1,TIME DEP
      TIME STEP OPTION=FIXED
      TIME STEP=0.05
      FINAL TIME=2
      @solution
      END
      TIME FUNCTION=7
      0,0
      10,120
      END
      STOP
      """;

  @TempDir Path scratch;

  @BeforeEach
  void writeMesh() {
    Decks.writeMesh(scratch, ElementType.QUAD9);
  }

  private static String lump(String material, String problem, String solution) {
    return Decks.changed(LUMP, "@material", material, "@problem", problem, "@solution", solution);
  }

  @Test
  void aWallOfTwoLayersHasItsResultsUnderCoyotesNames() {
    Outcome outcome = Decks.run(scratch, WALL);
    assertThat(
            new double[] {
              outcome.get("TP1"),
              outcome.get("QN1"),
              Decks.nodal(outcome, "QXFLUX").getMin(),
              Decks.nodal(outcome, "TEMP").getMax()
            })
        .containsExactly(new double[] {60, 40, 40, 100}, within(1e-7));
    assertThat(outcome.err()).contains("no effect: MATRIX SOLVER");
  }

  @Test
  void subroutinesAreExpressionsOfTheUsersConstants() {
    Outcome outcome =
        Decks.run(
            scratch,
            Decks.changed(
                WALL,
                "COEFFICIENT=0.5,2.",
                "COEF=USER,",
                "STOP",
                "USER CONSTANTS\nUSER REAL=3,0.025\nEND\nEXIT"),
            "--set=parameters.usrhtc=RCONST3*(T - 10)");
    assertThat(outcome.get("TP1")).isCloseTo(60, within(1e-6));
  }

  @Test
  void aFunctionOfTemperatureAndRadiationObeyKirchhoffAndStefan() {
    Outcome outcome =
        Decks.run(
            scratch,
            Decks.changed(
                WALL,
                "CONDUCTIVITY=1.",
                "CONDUCTIVITY=VFUNCTION,3",
                "STOP",
                "VARIABLE FUNCTION=3\n0.,0.\n200.,2.5\nEND\nSTOP",
                "CONVECTION,2,COEFFICIENT=0.5,2.",
                "RADIATION,2,COEFFICIENT=0.5,",
                "GEOMETRY",
                "SIGMA=" + 80 / (Math.pow(50, 4) - 1e4) + "\nGEOMETRY"));
    assertThat(outcome.get("TP1")).isCloseTo(60, within(1e-4));
  }

  @Test
  void aRunGoesOnFromARestartFileAtItsTime() throws IOException {
    assertThat(Decks.run(scratch, lump("VOL HEAT=TFUN,7", "", "INITIAL TIME=1")).get("T_max"))
        .isCloseTo(13, within(1e-6));
    Path earlier = Files.copy(scratch.resolve("out/results.exo"), scratch.resolve("earlier.exo"));
    String deck = lump("VOL HEAT=TFUN,7", "", "RESTART STEP=11");
    Decks.run(scratch, deck).assertFailed(2, "deck.restart=");
    Outcome resumed = Decks.run(scratch, deck, "--set=deck.restart=" + earlier);
    assertThat(new double[] {resumed.get("T_max"), resumed.get("steps")})
        .containsExactly(new double[] {13, 10}, within(1e-6));
  }

  @Test
  void heatMeltsAndReactionsWarm() {
    assertThat(
            Decks.run(
                    scratch,
                    lump(
                        "VOL HEAT=13\nPHASE CHANGE\nLAT HEAT=20\nSOL TEMP=10\nLIQ TEMP=12", "", ""))
                .get("T_max"))
        .isCloseTo(11, within(1e-6));
    String reactive =
        """
        REACTIVE MIXTURE=2,1
        SPECIES=FUEL,ASH
        SPECIES PHASE=COND,GAS
        INIT CONC=1,0
        LPRE FACT=0
        ENERGY RELEASE=60
        CONC EXP,1=2
        STOI COEF,1=-1
        STOI COEF,2=1\
        """;
    Outcome burnt =
        Decks.run(scratch, lump(reactive, "", "END\nPOST\nCHEMISTRY DATA=FUEL,GASFRAC"));
    assertThat(burnt.get("T_max")).isCloseTo(10 + 10 * 2 / 3.0, within(1e-4));
    assertThat(Decks.nodal(burnt, "GASFRAC").getMax()).isCloseTo(2 / 3.0, within(1e-5));
  }

  @Test
  void blocksMoveAndGoAndAnotherRunCanTellOfThat() throws IOException {
    String post = "END\nPOST\nNODAL DATA=DISPLX,TDOT,HFUN\nELEMENT DATA=STATUS";
    Outcome moved =
        Decks.run(
            scratch,
            lump(
                "", "VELOCITY=LAGR,10,1,0\nVELOCITY=LAGR,20,1,0\nDELETE MATERIAL,20,TIME,1", post));
    assertThat(Decks.nodal(moved, "DISPLX").getMax()).isCloseTo(2, within(1e-9));
    assertThat(Decks.nodal(moved, "STATUS").getMax()).isEqualTo(1);
    Path earlier = Files.copy(scratch.resolve("out/results.exo"), scratch.resolve("earlier.exo"));
    Outcome told =
        Decks.run(
            scratch,
            lump("", "EXTERNAL ELEMENT FIELD=STATUS", ""),
            "--set=deck.external=" + earlier,
            "--set=monitors.left={integral: 1}");
    assertThat(told.get("left")).isCloseTo(1, within(1e-9));
  }

  @Test
  void aMovingStripAndAnOpenEnclosureTakeWhatTheyShould() {
    Outcome strip =
        Decks.run(
            scratch,
            Decks.changed(
                lump(
                    "VOL HEAT=600",
                    "VEL=EULER,10,100\nVEL=EULER,20,100\nBCTYPE=TEMP,1,0\nSPECIAL OUTPUT=1,1,0.5",
                    ""),
                "TIME DEP",
                "TIME INDEP"));
    assertThat(strip.get("TP1")).isCloseTo(1, within(0.01));
    Outcome open =
        Decks.run(
            scratch,
            Decks.changed(
                lump(
                    "EMIS=0.5\nVOL HEAT=7.5",
                    "SIGMA=1\nBCTYPE=ENCL RAD,4,1\nENCLOSURE=1,PARTIAL,,,,1e6,1,1",
                    ""),
                "TIME DEP",
                "TIME INDEP"));
    assertThat(open.get("T_min")).isCloseTo(2, within(1e-5));
  }

  @Test
  void keywordsMayBeAsShortAsTheManualAllows() {
    String deck = Decks.changed(WALL, "BCTYPE", "BC", "PROBLEM DEFINITION", "PRO DEF");
    assertThat(Decks.run(scratch, deck).get("TP1")).isCloseTo(60, within(1e-7));
  }

  @Test
  void aTemperatureLimitEndsTheWholeSimulation() {
    String later = "ABS TEMP LIMIT=15.25\nEND\nSOLUTION,2,TIME DEP\nTIME STEP=0.1\nFINAL TIME=4";
    Outcome outcome = Decks.run(scratch, lump("VOL HEAT=60", "", later));
    assertThat(new double[] {outcome.get("T_max"), outcome.get("time")})
        .containsExactly(new double[] {15.5, 0.55}, within(1e-9));
  }

  @Test
  void onlyTheDecksOwnStepsCountTowardsItsLimit() {
    String deck =
        lump(
            "VOL HEAT=TFUN,7",
            "",
            "INIT TIME=1\nNUMBER TIME STEPS=10\nEND\nPOST\nOUTPUT TIME STEP=0.12");
    Outcome fixed = Decks.run(scratch, deck);
    assertThat(fixed.get("time")).isEqualTo(1.5);
    assertThat(fixed.history("time")).contains(1.12);
    fixed.assertWarned("NUMBER TIME STEPS", "ends at t = 1.5");
    Outcome adaptive =
        Decks.run(scratch, Decks.changed(deck, "FIXED", "AUTO", "STEPS=10", "STEPS=2"));
    assertThat(adaptive.get("T_max")).isCloseTo(13, within(1e-3));
    adaptive.assertWarned("no effect: NUMBER TIME STEPS");
  }

  /**
   * The top of the slab, of area 2, is wholly enclosed by the opening, as one concentric body is by
   * another.
   */
  @ParameterizedTest
  @CsvSource({"2, 0.5", "8, 0.2"})
  void aGreyOpeningReflects(double area, double emissivity) {
    Outcome outcome =
        Decks.run(scratch, radiating("ENCLOSURE=1,PARTIAL,,,," + area + ",1," + emissivity));
    double resistance = 1 / 0.5 + 2 / area * (1 / emissivity - 1);
    assertThat(outcome.get("T_min")).isCloseTo(Math.pow(1 + 7.5 * resistance, 0.25), within(1e-5));
  }

  @Test
  void anOpeningTooSmallToCloseItsEnclosureIsRefused() {
    Decks.run(scratch, radiating("ENCLOSURE=1,PARTIAL,,,,1,1,0.5"))
        .assertFailed(2, "less than the 2");
  }

  @Test
  void viewFactorsAreKeptInTheFileAndAsFineAsTheDeckSays() throws IOException {
    String open = "ENCLOSURE=1,PARTIAL,,,,2,1,1\nVIEW IO=";
    Path file = scratch.resolve("Factors.dat");
    Decks.run(scratch, radiating(open + "READ,Factors.dat")).assertWarned("not beside the deck");
    assertThat(Decks.run(scratch, radiating(open + "WRITE,Factors.dat")).warnings())
        .noneMatch(warning -> warning.contains("VIEWFACTOR"));
    byte[] usual = Files.readAllBytes(file);
    Outcome finer = Decks.run(scratch, radiating(open + "READ,Factors.dat\nVIEW GRID=1,15"));
    assertThat(finer.get("T_min")).isCloseTo(2, within(1e-5));
    assertThat(Files.readAllBytes(file)).isNotEqualTo(usual);
    Files.writeString(file, "of another program");
    Decks.run(scratch, radiating(open + "WRITE,Factors.dat"))
        .assertWarned("not written by Quartet");
    assertThat(file).hasContent("of another program");
  }

  private static String radiating(String cards) {
    return Decks.changed(
        lump("EMIS=0.5\nVOL HEAT=7.5", "SIGMA=1\nBC=ENCL RAD,4,1\n" + cards, ""),
        "TIME DEP",
        "TIME INDEP");
  }

  /** A speed of 12 t makes 24 in the time of 2, and the gradient moves with the material. */
  @Test
  void anExternalVelocityMovesTheMeshAndCarriesNothingThroughIt() throws IOException {
    Decks.run(scratch, lump("", "", ""), "--set=subsystems.heat.results={VELX: 12*t, VELY: 0}")
        .get("time");
    Path earlier = Files.copy(scratch.resolve("out/results.exo"), scratch.resolve("earlier.exo"));
    String held = "BC=TEMP,1,100\nSPECIAL OUTPUT=1,1,0.5\n";
    String post = "END\nPOST\nNODAL DATA=DISPLX";
    String mean = "--set=monitors.mean={mean: T}";
    double still = Decks.run(scratch, lump("", held, post), mean).get("mean");
    Outcome moved =
        Decks.run(
            scratch,
            lump("", held + "VELOCITY=EXTERNAL,10\nEXTERNAL NODAL FIELD=VELX,VELY", post),
            mean,
            "--set=deck.external=" + earlier);
    assertThat(Decks.nodal(moved, "DISPLX").getMin()).isCloseTo(24, within(1e-6));
    assertThat(moved.get("mean")).isCloseTo(still, within(1e-6));
  }
}
