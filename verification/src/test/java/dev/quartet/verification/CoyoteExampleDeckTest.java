package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.model.internal.value.Table;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The three examples of COYOTE's manual. Their dimensions are in figures that are lost, so these
 * are our own.
 */
class CoyoteExampleDeckTest {
  private static final double CAPACITY = 0.0978 * 0.208;
  private static final double CONDUCTIVITY = 2.778e-3;
  private static final String ALUMINIUM = "MAT,AL\nCOND=2.778e-3\nDENS=0.0978\nSPEC HEAT=0.208\n";

  @TempDir Path scratch;

  /**
   * The mean over a section obeys the equation of a rod with a source, which has a Fourier series.
   */
  @Test
  void aFinWarmsUnderARisingFlux() {
    Decks.writeMesh(
        scratch,
        BoxMesh.of(
            new double[3], new double[] {1, 0.1, 0.2}, new int[] {20, 2, 1}, ElementType.HEX8));
    Outcome outcome =
        Decks.run(
            scratch,
            ALUMINIUM
                + """
                INIT TEMP=100
                END
                TIME FUN=4
                0,0, 1,0.1, 15,0.1
                END
                PROB DEF
                GEOM=3D
                ELEM BLOCK=10,AL
                BC=HEAT FLUX,4,TFUN=4
                BC=TEMP,1,100
                END
                SOL,1,TIME DEP
                FINAL TIME=10
                TIME STEP=0.05
                MIN TIME STEP=0.05
                END
                STOP
                """,
            "--set=monitors.mean={mean: T}");
    double rise = 0;
    for (int n = 0; n < 100; n++) {
      double wave = (n + 0.5) * Math.PI;
      double rate = CONDUCTIVITY / CAPACITY * wave * wave;
      rise +=
          2
              / (wave * wave)
              / CAPACITY
              * (1 / rate - (Math.exp(-9 * rate) - Math.exp(-10 * rate)) / (rate * rate));
    }
    assertThat(outcome.get("mean") - 100).isCloseTo(rise, withinPercentage(0.3));
  }

  @Test
  @Tag("other-tools")
  void aHeatedCylinderOfThreeLayersCoolsByFreeConvection() {
    Decks.writeMesh(
        scratch,
        BoxMesh.of(new double[2], new double[] {2, 0.1}, new int[] {20, 1}, ElementType.QUAD4),
        1,
        1.2);
    Outcome outcome =
        Decks.run(
            scratch,
            layer("CORE", 2.274e-3, 0.244, 0.01, "VOL HEAT=TFUN,1\n")
                + layer("GAP", 1.081e-3, 0.122, 0.004, "")
                + layer("SHELL", 2.162e-3, 0.244, 0.04, "")
                + """
                TIME FUN=1
                0,0, 2,0.12, 11,0.12, 12,0.18, 18,0.18, 24,0, 35,0
                END
                PROB DEF
                GEOM=AXIS
                ELEM BLOCK=10,CORE
                ELEM BLOCK=20,GAP
                ELEM BLOCK=30,SHELL
                BC=CONV,2,COEF=USER,,TREF=20
                SPECIAL OUTPUT=1,2,0
                END
                SOL,1,TIME DEP
                FINAL TIME=30
                TIME STEP=0.1
                END
                STOP
                """,
            "--set=parameters.rise=1.8*max(T - 20, 1e-9)",
            "--set=parameters.film=0.9*(T + 20) + 491.4",
            "--set=parameters.grashof=32.2*1.5^3*rise/film*(39.68*(film +"
                + " 198)/(7.3094e-7*film^2.5))^2",
            "--set=parameters.USRHTC=5.678e-4*if(grashof < 1e4, 0, if(grashof < 1e9,"
                + " 0.29*(rise/1.5)^0.25, 0.19*rise^(1/3)))");
    assertThat(outcome.get("TP1") - 20)
        .isCloseTo(surfaceRiseByFiniteVolumes(), withinPercentage(0.5));
  }

  private static String layer(
      String name, double density, double heat, double conductivity, String more) {
    return "MAT,"
        + name
        + "\nINIT TEMP=20\nDENS="
        + density
        + "\nSPEC HEAT="
        + heat
        + "\nCOND="
        + conductivity
        + "\n"
        + more
        + "END\n";
  }

  /** Explicit steps on rings of width 0.1, for one radian. */
  private static double surfaceRiseByFiniteVolumes() {
    Table source =
        new Table(
            new double[] {0, 2, 11, 12, 18, 24, 35},
            new double[] {0, 0.12, 0.12, 0.18, 0.18, 0, 0},
            false);
    double[] capacity =
        IntStream.range(0, 20)
            .mapToDouble(
                i -> i < 10 ? 2.274e-3 * 0.244 : i < 12 ? 1.081e-3 * 0.122 : 2.162e-3 * 0.244)
            .toArray();
    double[] resistance =
        IntStream.range(0, 20)
            .mapToDouble(i -> 0.05 / (i < 10 ? 0.01 : i < 12 ? 0.004 : 0.04))
            .toArray();
    double[] rise = new double[20];
    double step = 5e-5;
    for (int n = 0; n < 600_000; n++) {
      double heating = source.apply(n * step);
      double inward = 0;
      for (int i = 0; i < 20; i++) {
        double outward =
            0.1
                * (i + 1)
                * (i < 19
                    ? (rise[i] - rise[i + 1]) / (resistance[i] + resistance[i + 1])
                    : film(rise[i]) * rise[i]);
        rise[i] +=
            step / capacity[i] * ((inward - outward) / (0.01 * (i + 0.5)) + (i < 10 ? heating : 0));
        inward = outward;
      }
    }
    return rise[19];
  }

  /** McAdams's correlations for air, which are in English units. */
  private static double film(double rise) {
    double degrees = 1.8 * rise;
    double mean = 0.9 * (rise + 40) + 491.4;
    double viscosity = 7.3094e-7 * mean * Math.sqrt(mean) / (mean + 198) / (39.68 / mean);
    double grashof = 32.2 * 3.375 * degrees / mean / (viscosity * viscosity);
    return 5.678e-4
        * (grashof < 1e4
            ? 0
            : grashof < 1e9
                ? 0.29 * Math.sqrt(Math.sqrt(degrees / 1.5))
                : 0.19 * Math.cbrt(degrees));
  }

  /** The insulated plate keeps all that the spot has given it. */
  @Test
  @Tag("other-tools")
  void aSpotCirclesOnAPlateWhichThenEvensOut() {
    Decks.writeMesh(
        scratch,
        BoxMesh.of(
            new double[] {-5, -0.5, -5},
            new double[] {5, 0, 5},
            new int[] {16, 1, 16},
            ElementType.HEX8));
    Outcome outcome =
        Decks.run(
            scratch,
            ALUMINIUM
                + """
                INIT TEMP=20
                END
                USER CONSTANTS
                USER REAL=1,3
                USER REAL=2,0.1047198
                END
                PROB DEF
                GEOM=3D
                ELEM BLOCK=10,AL
                BC=HEAT FLUX,4,USER
                END
                SOL,1,TIME DEP
                FINAL TIME=150
                TIME STEP=0.1
                INTEG TOL=1e-3
                NUM TIME STEPS=500
                END
                STOP
                """,
            "--set=parameters.USRFLX=if(t <= 60 and hypot(x - RCONST1*cos(RCONST2*t), z -"
                + " RCONST1*sin(RCONST2*t)) <= 1, 0.1, 0)",
            "--set=monitors.mean={mean: T}",
            "--set=output.fields=false");
    assertThat(outcome.get("time")).isEqualTo(150);
    assertThat(outcome.get("mean") - 20)
        .isCloseTo(0.1 * Math.PI * 60 / (CAPACITY * 50), withinPercentage(1));
  }
}
