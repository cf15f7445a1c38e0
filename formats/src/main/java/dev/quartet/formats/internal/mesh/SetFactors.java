package dev.quartet.formats.internal.mesh;

import dev.quartet.fem.internal.element.Shape;
import dev.quartet.fem.internal.mesh.DistributionFactors;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Copies the distribution factors of a file's sets to the mesh that is built from it. */
final class SetFactors {
  private final RawMesh raw;
  private final Mesh mesh;
  private final int[] numbers;
  private final Map<Label, DistributionFactors> all = new HashMap<>();

  /**
   * The mesh still has all of the file's nodes; {@code numbers} are its numbers for the file's
   * elements.
   */
  SetFactors(RawMesh raw, Mesh mesh, int[] numbers) {
    this.raw = raw;
    this.mesh = mesh;
    this.numbers = numbers;
  }

  Map<Label, DistributionFactors> all() {
    return all;
  }

  void addNodeSet(RawMesh.Group set, Label label) {
    if (!isPlain(set) && set.factors().size() == set.members().size()) {
      DistributionFactors factors = all.computeIfAbsent(label, key -> new DistributionFactors());
      IntStream.range(0, set.members().size())
          .forEach(
              i ->
                  factors.add(
                      DistributionFactors.ANY_ELEMENT,
                      raw.metadata().nodeNumber(set.members().get(i)),
                      set.factors().get(i)));
    }
  }

  /** There is a factor for each node of each side; a set with any other number has none. */
  void addSideSet(RawMesh.Group set) {
    if (isPlain(set)) {
      return;
    }
    DistributionFactors factors = new DistributionFactors();
    int next = 0;
    for (int side : set.members().toArray()) {
      int element = numbers[Faces.element(side)];
      if (element < 0) {
        return;
      }
      for (int node : inExodusOrder(Faces.of(element, Faces.local(side)))) {
        factors.add(
            mesh.metadata().elementNumber(element),
            mesh.metadata().nodeNumber(node),
            set.factors().get(Math.min(next++, set.factors().size() - 1)));
      }
    }
    if (next == set.factors().size()) {
      all.put(set.label(), factors);
    }
  }

  private int[] inExodusOrder(int face) {
    int[] nodes = mesh.faceNodes(face);
    boolean turned =
        mesh.type(Faces.element(face)).shape() == Shape.PYRAMID && Faces.local(face) == 3;
    return turned ? new int[] {nodes[1], nodes[2], nodes[0]} : nodes;
  }

  private static boolean isPlain(RawMesh.Group set) {
    return Arrays.stream(set.factors().toArray()).allMatch(factor -> factor == 1);
  }
}
