package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Reads a stored value at the integration points of an element block. */
final class StoredReader {
  private final String key;
  private final boolean perNode;

  /** The number of entries for each element in the array. */
  private final int stride;

  /** For each point, the element's stored values that are averaged to give its value. */
  private final int[][] places;

  StoredReader(ElementBlock elementBlock, Stored stored) {
    key = stored.key();
    perNode = stored.per() == Stored.Per.NODE;
    stride =
        switch (stored.per()) {
          case OWN_POINT, GAUSS_POINT -> elementBlock.assemblyContext.storedPerElement();
          case FACE -> Stored.FACES;
          case ELEMENT, ACTIVE_ELEMENT, NODE -> 1;
          case ALL -> 0;
        };
    places = new int[elementBlock.points.size()][];
    for (int q = 0; q < places.length; q++) {
      places[q] =
          switch (stored.per()) {
            case OWN_POINT -> new int[] {q};
            case GAUSS_POINT -> nearestGaussPoints(elementBlock, elementBlock.points.point(q));
            case FACE -> new int[] {elementBlock.local};
            case ELEMENT, ACTIVE_ELEMENT, NODE, ALL -> new int[] {0};
          };
    }
  }

  /**
   * Reads a batch that has an element in each lane. A value that is stored per node is read at the
   * nodes instead.
   */
  void read(State state, int[] elementOf, int[] nodes, double[] target) {
    Doubles values = state.stored().get(key);
    if (values == null) {
      Arrays.fill(target, 0);
    } else if (perNode) {
      Arrays.setAll(target, at -> values.get(nodes[at]));
    } else {
      for (int q = 0, lanes = elementOf.length; q < places.length; q++) {
        for (int lane = 0; lane < lanes; lane++) {
          target[q * lanes + lane] = values.get(elementOf[lane] * stride + places[q][0]);
        }
        for (int k = 1; k < places[q].length; k++) {
          for (int lane = 0, at = q * lanes; lane < lanes; lane++, at++) {
            target[at] +=
                (values.get(elementOf[lane] * stride + places[q][k]) - target[at]) / (k + 1);
          }
        }
      }
    }
  }

  private static int[] nearestGaussPoints(ElementBlock elementBlock, double[] point) {
    Quadrature gauss = elementBlock.assemblyContext.gauss().on(elementBlock.type);
    double[] distances =
        IntStream.range(0, gauss.size())
            .mapToDouble(g -> Points.distance(gauss.point(g), point))
            .toArray();
    double least = Arrays.stream(distances).min().orElseThrow();
    return IntStream.range(0, distances.length).filter(g -> distances[g] <= least + 1e-9).toArray();
  }
}
