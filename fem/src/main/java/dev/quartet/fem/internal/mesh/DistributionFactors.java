package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The distribution factors of one set, by the numbers that its file has for elements and nodes. */
public final class DistributionFactors {
  /** For a factor that belongs to a node and to no element in particular. */
  public static final int ANY_ELEMENT = 0;

  private final Map<Long, DoubleSummaryStatistics> values = new HashMap<>();

  public void add(int elementNumber, int nodeNumber, double factor) {
    IntStream.of(elementNumber, ANY_ELEMENT)
        .distinct()
        .forEach(
            owner ->
                values
                    .computeIfAbsent(key(owner, nodeNumber), key -> new DoubleSummaryStatistics())
                    .accept(factor));
  }

  /** At one of an element's nodes; one that was added to the mesh is midway between its corners. */
  public OptionalDouble at(Mesh mesh, int element, int node) {
    OptionalDouble own = given(mesh, element, node);
    ElementType type = mesh.type(element);
    for (int local = type.shape().cornerCount();
        own.isEmpty() && local < type.nodeCount();
        local++) {
      if (mesh.elements().node(element, local) == node) {
        List<OptionalDouble> corners =
            Arrays.stream(type.cornersOf(local))
                .mapToObj(corner -> given(mesh, element, mesh.elements().node(element, corner)))
                .toList();
        return corners.stream().allMatch(OptionalDouble::isPresent)
            ? corners.stream().mapToDouble(OptionalDouble::getAsDouble).average()
            : own;
      }
    }
    return own;
  }

  private OptionalDouble given(Mesh mesh, int element, int node) {
    int number = mesh.metadata().nodeNumber(node);
    DoubleSummaryStatistics found =
        values.getOrDefault(
            key(mesh.metadata().elementNumber(element), number),
            values.get(key(ANY_ELEMENT, number)));
    return found == null ? OptionalDouble.empty() : OptionalDouble.of(found.getAverage());
  }

  private static long key(int elementNumber, int nodeNumber) {
    return (long) elementNumber << 32 | nodeNumber;
  }
}
