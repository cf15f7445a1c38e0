package dev.quartet.physics.thermal.internal.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** View factors between single facets, against their closed forms. */
class ExchangeAreaIntegratorTest {
  private static final double ROUNDING = 1e-12;

  /** A unit square at z = 0 that faces upward. */
  private static final Polygon FLOOR = polygon(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0);

  private static final Polygon CEILING = polygon(0, 0, 1, 0, 1, 1, 1, 1, 1, 1, 0, 1);

  private static Polygon polygon(double... corners) {
    return new Polygon(
        IntStream.range(0, corners.length / 3)
            .mapToObj(i -> Arrays.copyOfRange(corners, 3 * i, 3 * i + 3))
            .toList());
  }

  /** A segment faces to its right. */
  private static Polygon segment(double fromX, double fromY, double toX, double toY) {
    return polygon(fromX, fromY, 0, toX, toY, 0);
  }

  private static double viewFactor(
      boolean axisymmetric, Polygon from, Polygon to, Polygon... screens) {
    List<Polygon> all = Stream.concat(Stream.of(from, to), Stream.of(screens)).toList();
    Obstructions obstructions = new Obstructions(all, List.of(from, to), axisymmetric, ROUNDING);
    ExchangeAreaIntegrator integrator =
        axisymmetric
            ? new RingIntegrator(obstructions, ROUNDING, 1)
            : new PolygonIntegrator(obstructions, ROUNDING, 1);
    return integrator.exchange(from, to) / from.area(axisymmetric);
  }

  @Test
  void oppositeAndAdjacentFacesOfACube() {
    assertThat(viewFactor(false, FLOOR, CEILING)).isCloseTo(0.199825, withinPercentage(0.1));
    assertThat(viewFactor(false, FLOOR, polygon(0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1)))
        .isCloseTo(0.200044, withinPercentage(0.1));
  }

  @Test
  void stripsFollowHottelsCrossedStrings() {
    Polygon bottom = segment(1, 0, 0, 0);
    assertThat(viewFactor(false, bottom, segment(0, 1, 1, 1)))
        .isCloseTo(Math.sqrt(2) - 1, withinPercentage(0.1));
    assertThat(viewFactor(false, bottom, segment(0, 0, 0, 1)))
        .isCloseTo(1 - Math.sqrt(0.5), withinPercentage(0.1));
  }

  @Test
  void coaxialDiscsOneRadiusApart() {
    assertThat(viewFactor(true, segment(1, 0, 0, 0), segment(0, 1, 1, 1)))
        .isCloseTo((3 - Math.sqrt(5)) / 2, withinPercentage(0.1));
  }

  @Test
  void aScreenOverHalfTheGapHidesHalfTheView() {
    // Reflection in x = 0.5 exchanges the rays that the screen stops with those that pass.
    Polygon top = polygon(-1, -1, 0.5, 0.5, -1, 0.5, 0.5, 2, 0.5, -1, 2, 0.5);
    Polygon underside = polygon(-1, -1, 0.5, -1, 2, 0.5, 0.5, 2, 0.5, 0.5, -1, 0.5);
    assertThat(viewFactor(false, FLOOR, CEILING, top, underside))
        .isCloseTo(0.199825 / 2, withinPercentage(0.1));
  }
}
