package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The three examples of NACHOS II's manual, on coarser grids of our own. */
class NachosExampleDeckTest {
  @TempDir Path scratch;

  /**
   * An L of 147 points in two parts: with default addresses, with corners given, and with a gap in
   * I.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "13|ILOOP,10,2;QUAD9/9,1,1,1;IEND",
        "13|ILOOP,10,2;QUAD9/9,1,3,1,3,3,1,3,1,1;IEND",
        "23|ILOOP,6,2;QUAD9/9,1,1,1;IEND;QUAD9/9,1,13,1,25,1,25,3,13,3,24,1,25,2,24,3,13,2,24,2;ILOOP,3,2;QUAD9/9,1,25,1;IEND"
      })
  void anAngleIsMeshedInThreeWays(int joint, String row) {
    Outcome outcome =
        Decks.run(
            scratch,
            "MESH,INTERNAL,31,7\nQBLOCK,1,1,13,7\n0.,4.,3.,0.\n0.,0.,1.,1.\nQBLOCK,"
                + joint
                + ",1,"
                + (joint + 8)
                + ",7\n4.,4.,3.,3.\n0.,3.,3.,1.\nEND\n"
                + "PLOT,POINTS,0.,0.,4.,3.\nELEMENTS,30\nJLOOP,3,2\n"
                + row.replace(';', '\n')
                + "\nJEND\nEND\nPLOT,ELEMENTS,0.,0.,4.,3.\nSTOP\n",
            "--set=subsystems.mesh.results={one: 1}");
    assertThat(outcome.get("area")).isCloseTo(6, within(1e-9));
    assertThat(Decks.nodal(outcome, "one").getCount()).isEqualTo(147);
  }

  /**
   * The manual gives a Reynolds number of about 64, and a flow that separates behind the throat.
   */
  @Test
  void aConstrictedTubeHasTheManualsReynoldsNumber() {
    String axial = "sinh(log(sqrt(17) - 4) + (j - 1)/60*log((sqrt(37) + 6)/(sqrt(17) - 4)))";
    Outcome outcome =
        Decks.run(
            scratch,
            """
            MATERIALS
            LIQUID,NEWTONIAN,1,1.,0.01
            END
            MESH,INTERNAL,13,61
            EXTDEF
            END
            ELEMENTS
            ILOOP,6,2
            JLOOP,30,2
            QUAD9/9,1,1,1
            JEND
            BC,TNRMLSIDE,1,1,1,1.
            BC,USIDE,1,1,1
            BC,USIDE,1,59,3
            IEND
            JLOOP,30,2
            BC,STICK,11,1,2
            BC,USIDE,1,1,4
            JEND
            END
            FORMKF,AXISYM
            SOLVE
            STEADY,NEWTON
            END
            STOP
            """,
            "--set=deck.usrmsh_x=(i - 1)/12*(1 - 0.5*exp(-4*" + axial + "^2))",
            "--set=deck.usrmsh_y=" + axial,
            "--set=monitors.transport={integral: v}");
    double meanSpeed = outcome.get("transport") / 10 / Math.PI;
    assertThat(2 * meanSpeed / 0.01).isCloseTo(64, withinPercentage(3));
    assertThat(outcome.get("v_min")).isLessThan(-0.1 * meanSpeed);
  }

  /**
   * The manual's results are plots. Raithby and Hollands's correlation is for a concentric annulus,
   * here of the same area, so it is only a rough check.
   */
  @Test
  void aCylinderOnAPedestalWarmsTheAirInABox() {
    Outcome outcome =
        Decks.run(
            scratch,
            Decks.text("cylinder-in-a-box.nachos"),
            "--set=parameters.USRBC1=100 + 140*y/0.479");
    double outer = Math.sqrt(2.5 * 3.5 * 4 / Math.PI);
    double gap = Math.log(outer / 1.19);
    double viscosity = 1.157e-6 / 3.645e-5;
    double diffusivity = 4.004e-7 / (3.645e-5 * 0.2412);
    double rayleigh =
        386.4
            * 1.587e-3
            * 140
            / (viscosity * diffusivity)
            * Math.pow(gap, 4)
            / Math.pow(Math.pow(1.19, -0.6) + Math.pow(outer, -0.6), 5);
    double conductivity =
        4.004e-7 * 0.386 * Math.pow(rayleigh / (1 + 0.861 * diffusivity / viscosity), 0.25);
    assertThat(-outcome.get("heat_flow_T"))
        .isCloseTo(Math.PI * conductivity * 140 / gap, withinPercentage(10));
    assertThat(outcome.get("VVEL_1")).isPositive();
  }
}
