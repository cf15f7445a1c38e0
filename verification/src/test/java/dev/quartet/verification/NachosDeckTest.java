package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.element.ElementType;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NachosDeckTest {
  private static final String CHANNEL = Decks.text("channel.nachos");
  private static final String BLOCK = "QBLOCK,1,1,9,5\n0.,2.,2.,0.\n0.,0.,1.,1.\n";

  @TempDir Path scratch;

  @Test
  void aChannelHasPoiseuillesProfileAndTheHeatOfItsFriction() {
    Outcome outcome = Decks.run(scratch, CHANNEL);
    assertThat(
            new double[] {
              outcome.get("UVEL_1"), outcome.get("STREAM_max") - outcome.get("STREAM_min")
            })
        .containsExactly(new double[] {1, 2 / 3.0}, within(0.003));
    assertThat(outcome.get("TEMP_1")).isCloseTo(2 / 3.0, within(0.003));
    assertThat(Decks.nodal(outcome, "TAUXY").getMax()).isCloseTo(8, within(1e-7));
    assertThat(outcome.text("profile-UVEL_1.csv")).contains("UVEL");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "QBLOCK,1,1,9,3,3.,,3.\n0.,2.,2.,0.\n0.,0.,.5,.5\nREFLECT,1,1,9,3,1,5,9,3\n0.,.5,1.,.5\n",
"""
QBLOCK,1,1,5,5
0.,1.,1.,0.,.333,,,,.667
0.,0.,1.,1.
COPY,1,1,5,5,5,1,9,5
1.,0.,2.,1.
""",
"""
ARC,1,1,9,1
0.,2.
0.,0.
ARC,1,5,9,5
0.,2.
1.,1.
ARC,1,1,1,5
0.,0.
0.,1.
ARC,9,1,9,5,,POLAR,2.,-1.
1.,2.
90.,90.
FILLIN,1,1,9,5
""",
        BLOCK
            +
"""
TBLOCK,1,1,5,1,1,5
0.,1.,0.,.333333333333,,,.666666666667
0.,0.,1.
POINT,3,3,.5,.5
"""
      })
  void everyWayOfPlacingPointsServes(String cards) {
    assertThat(
            Decks.run(scratch, Decks.changed(CHANNEL, BLOCK, cards, "QUAD9/9", "QUAD9/4"))
                .get("UVEL_1"))
        .isCloseTo(1, within(1e-7));
  }

  @Test
  void pointsMayComeFromAFormulaAndElementsFromAFile() {
    assertThat(
            Decks.run(
                    scratch,
                    Decks.changed(
                        CHANNEL,
                        BLOCK,
                        "EXTDEF\n",
                        "QUAD9/9,1,1,1",
                        "TRI6/3,1,1,1,3,1,1,3\nTRI6/3,1,3,3,1,3,3,1",
                        "STICK,1,3,3",
                        "STICK,3,5,1",
                        "TSIDE,1,3,3",
                        "TSIDE,3,5,1",
                        "1,1,4,",
                        "1,1,3,",
                        "7,1,2,",
                        "9,3,3,"),
                    "--set=deck.usrmsh_x=(i - 1)/4",
                    "--set=deck.usrmsh_y=(j - 1)/4")
                .get("UVEL_1"))
        .isCloseTo(1, within(1e-7));
    Decks.writeMesh(scratch, ElementType.QUAD8);
    String outside =
        """
        MATERIALS
        OIL,NEWTONIAN,1,1.,2.
        STEEL,SOLID,2,1.
        END
        MESH,EXTERNAL
        GENESIS
        END
        ELEMENTS
        QUAD8/8,1,10
        QUAD8/8,2,20
        BC,USIDE,3,0.
        BC,USIDE,4,0.
        BC,USIDE,1,0.
        BC,TSHRSIDE,1,6.
        END
        FORMKF,,,PENALTY
        SOLVE
        STEADY,NEWTON
        END
        STOP
        """;
    assertThat(Decks.run(scratch, outside).get("v_max")).isCloseTo(3, within(0.5));
  }

  @Test
  void nodalVelocitiesCloseABodyAndItsPressureIsSetAtANode() {
    String deck =
        Decks.changed(
            CHANNEL,
            "BC,TNRMLSIDE,1,1,4,32.\n",
            "",
            "FORMKF,,FORCED",
            "FORMKF",
            "HEATFLUX",
            "STRESS",
            ",TEMP",
            "",
            "JEND\nEND",
            "JEND\nBC,P,7,1,2,5.\n"
                + Stream.of(
                        "1,1,8,.75", "1,1,4,1.", "1,3,8,.75", "7,1,6,.75", "7,1,3,1.", "7,3,6,.75")
                    .map(card -> "BC,U," + card + "\n")
                    .collect(Collectors.joining())
                + "END");
    assertThat(Decks.run(scratch, deck).get("p_max")).isCloseTo(37, within(1e-6));
  }

  @Test
  void aPorousFluidCarriesAnAuxiliaryVariableWithItsCapacity() {
    String deck =
        Decks.changed(
            CHANNEL,
            "END\nMESH",
            "SAND,POROUS,2,1,.125,0.,.5,0.,1.,1.\nSALT,AUXDATA,2,4.,1.E-3,0.,VARIABLE\nEND\nMESH",
            "QUAD9/9,1",
            "QUAD9/9,2",
            "STICK",
            "VSIDE",
            "FORMKF,,FORCED",
            "FORMKF,,FORCED,,,,AUXVAR1",
            "BC,VSIDE,1,1,4,0.",
            "BC,VSIDE,1,1,4,0.\nBC,V1VARY,1,1,4,3");
    Decks.run(scratch, deck).assertFailed(2, "USRVS1", "USRBC3");
    Outcome outcome =
        Decks.run(scratch, deck, "--set=parameters.USRVS1=8", "--set=parameters.USRBC3=1");
    assertThat(new double[] {outcome.get("UVEL_1"), outcome.get("AUXVAR1_1")})
        .containsExactly(new double[] {1, 3}, within(0.01));
  }

  @Test
  void warmFluidRisesAndATransientSettles() {
    String deck =
        Decks.changed(
            CHANNEL,
            "1.,2.,1.,1.,,,,,,DISSIPATE",
            "1.,2.,1.,1.,2.,4.,,,,,1.,3.",
            "FORCED",
            "FREE",
            "4,32.",
            "4,0.",
            "TSIDE,1,1,1,0.",
            "TSIDE,1,1,1,3.",
            "TSIDE,1,3,3,0.",
            "QCONV,1,3,3,1\nSET,QCONV,1,5.,3.",
            "STEADY,PICARD,.25,2\nSTEADY,NEWTON",
            "TRANSIENT,EULER,,,1.,2.,.1\nTRANSIENT,TRAPEZOID,AUTOSTEP,,2.,9.,.1");
    assertThat(Decks.run(scratch, deck).get("UVEL_1")).isCloseTo(1, within(1e-5));
  }

  @Test
  void aPressureBesideAnOutletYieldsToItAndTwoThatDifferAreRefused() {
    Outcome outcome =
        Decks.run(scratch, Decks.changed(CHANNEL, "JEND\nEND", "JEND\nBC,P,7,1,2,0.\nEND"));
    assertThat(outcome.get("UVEL_1")).isCloseTo(1, within(1e-7));
    outcome.assertWarned("no effect", "level of pressure", "open");
    Decks.run(
            scratch, Decks.changed(CHANNEL, "JEND\nEND", "JEND\nBC,P,7,1,2,0.\nBC,P,1,1,1,9.\nEND"))
        .assertFailed(2, "two different pressures");
  }

  @Test
  void aDeckWithoutElementsShowsItsGrid() {
    Outcome outcome =
        Decks.run(scratch, "MESH,INTERNAL,9,5\n" + BLOCK + "END\nPLOT,POINTS,0.,0.,2.,1.\nSTOP\n");
    assertThat(new double[] {outcome.get("x_max"), outcome.get("y_max")}).containsExactly(2, 1);
    outcome.assertWarned("only the mesh");
  }

  @Test
  void onlyFixedStepsAreLimitedInNumber() {
    String steady = "STEADY,PICARD,.25,2\nSTEADY,NEWTON";
    Outcome fixed =
        Decks.run(scratch, Decks.changed(CHANNEL, steady, "TRANSIENT,EULER,,,1.,2.,.1,3"));
    assertThat(fixed.get("time")).isEqualTo(1.3);
    fixed.assertWarned("no.steps", "1.3");
    assertThat(
            Decks.run(
                    scratch,
                    Decks.changed(
                        CHANNEL, steady, "STEADY,NEWTON\nTRANSIENT,EULER,AUTOSTEP,.1,0.,.1,.01,2"))
                .get("time"))
        .isEqualTo(0.1);
  }

  @Test
  void aSolveThatSetsTheClockAnewLastsAsLongAsItsCardSays() {
    String steady = "STEADY,PICARD,.25,2\nSTEADY,NEWTON";
    String first = "TRANSIENT,EULER,,,0.,.02,.01\n";
    double unbroken =
        Decks.run(scratch, Decks.changed(CHANNEL, steady, "TRANSIENT,EULER,,,0.,.06,.01"))
            .get("UVEL_1");
    assertThat(unbroken).isBetween(0.1, 0.9);
    for (String later :
        List.of(
            "TRANSIENT,EULER,,,0.,.04,.01",
            "TRANSIENT,EULER,,,5.,5.03,.01\nTRANSIENT,EULER,,,5.03,5.04,.01")) {
      Outcome outcome = Decks.run(scratch, Decks.changed(CHANNEL, steady, first + later));
      assertThat(outcome.get("time")).isEqualTo(0.06);
      assertThat(outcome.get("UVEL_1")).isCloseTo(unbroken, within(1e-7));
      outcome.assertWarned("starts at t = 0.02", "shifted");
    }
    Decks.run(
            scratch,
            Decks.changed(
                CHANNEL, steady, first + first.strip(), "TSIDE,1,3,3,0.", "TVARY,1,3,3,1"),
            "--set=parameters.USRBC1=2*t")
        .assertFailed(2, "a jump in time");
  }
}
