package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The scaled Jacobian of a mesh's solid elements: at its worst corner, an element's volume over the
 * product of its edges. It is 1 for a square or a regular simplex, and 0 or less if the corner is
 * flat.
 */
public final class Quality {
  private Quality() {}

  public static DoubleSummaryStatistics of(Mesh mesh) {
    Map<ElementType, int[][]> neighbours = new EnumMap<>(ElementType.class);
    int dimension = mesh.dimension();
    double[][] edges = new double[dimension][dimension];
    return IntStream.range(0, mesh.elementCount())
        .filter(element -> mesh.type(element).dimension() == dimension)
        .mapToDouble(
            element -> {
              double worst = 1;
              for (int[] corner :
                  neighbours.computeIfAbsent(mesh.type(element), Quality::corners)) {
                double lengths = 1;
                for (int k = 0; k < dimension; k++) {
                  for (int axis = 0; axis < dimension; axis++) {
                    edges[k][axis] =
                        mesh.coordinate(mesh.elements().node(element, corner[k + 1]), axis)
                            - mesh.coordinate(mesh.elements().node(element, corner[0]), axis);
                  }
                  lengths *= Points.length(edges[k]);
                }
                worst =
                    Math.min(
                        worst,
                        lengths == 0
                            ? 0
                            : Points.determinant(edges)
                                / lengths
                                / ideal(mesh.type(element).shape()));
              }
              return worst;
            })
        .summaryStatistics();
  }

  private static double ideal(Shape shape) {
    return switch (shape) {
      case TRIANGLE, WEDGE -> Math.sqrt(0.75);
      case TETRAHEDRON, PYRAMID -> Math.sqrt(0.5);
      default -> 1;
    };
  }

  /**
   * Each corner with as many edges as there are axes, followed by their far ends in right-handed
   * order.
   */
  private static int[][] corners(ElementType type) {
    ElementType linear = type.linear();
    List<int[]> corners = new ArrayList<>();
    for (int corner = 0; corner < linear.nodeCount(); corner++) {
      Set<Integer> ends = new LinkedHashSet<>(List.of(corner));
      for (int face = 0; face < type.shape().faceCount(); face++) {
        List<Integer> ring = linear.faceNodes(face);
        if (ring.contains(corner)) {
          ends.add(ring.get((ring.indexOf(corner) + 1) % ring.size()));
        }
      }
      int[] listed = ends.stream().mapToInt(end -> end).toArray();
      if (listed.length == type.dimension() + 1) {
        if (Points.determinant(
                Arrays.stream(listed)
                    .skip(1)
                    .mapToObj(
                        end ->
                            Points.difference(
                                type.referenceNode(end), type.referenceNode(listed[0])))
                    .toArray(double[][]::new))
            < 0) {
          int held = listed[1];
          listed[1] = listed[2];
          listed[2] = held;
        }
        corners.add(listed);
      }
    }
    return corners.toArray(new int[0][]);
  }
}
