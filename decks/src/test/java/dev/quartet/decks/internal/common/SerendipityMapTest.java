package dev.quartet.decks.internal.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A patch with quadratic sides reproduces any quadratic map. */
class SerendipityMapTest {
  private static double[] exact(double a, double b) {
    return new double[] {1 + 2 * a + 0.3 * b * b + 0.1 * a * b, b - 0.2 * a * a};
  }

  /** The images of the ends and the middle of each side of a reference polygon. */
  private static List<List<double[]>> sides(double[]... corners) {
    List<List<double[]>> sides = new ArrayList<>();
    for (int i = 0; i < corners.length; i++) {
      double[] from = corners[i];
      double[] to = corners[(i + 1) % corners.length];
      sides.add(
          List.of(
              exact(from[0], from[1]),
              exact((from[0] + to[0]) / 2, (from[1] + to[1]) / 2),
              exact(to[0], to[1])));
    }
    return sides;
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0", "0.2, 0.7", "0.4, 0.1"})
  void onQuadrilateralsAndTriangles(double a, double b) {
    double[][] square = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    double[][] triangle = {{0, 0}, {1, 0}, {0, 1}};
    assertThat(SerendipityMap.quadrilateral(sides(square), a, b))
        .containsExactly(exact(a, b), within(1e-14));
    assertThat(SerendipityMap.triangle(sides(triangle), a, b))
        .containsExactly(exact(a, b), within(1e-14));
  }
}
