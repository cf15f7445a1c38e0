package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;

/** The positions of a mesh's nodes at some time, and its inactive elements. */
record DeformedConfiguration(Mesh mesh, BitSet absent, double time) {
  static DeformedConfiguration atRest(Mesh mesh) {
    return new DeformedConfiguration(mesh, new BitSet(), 0);
  }

  /** Its differences from the undeformed mesh, as entries of a {@link SubsystemHistory}. */
  Map<String, Doubles> asEntries(String label, Mesh atRest) {
    return Map.of(
        label + " time", Doubles.adopt(time),
        label + " absent", Doubles.adopt(absent.stream().asDoubleStream().toArray()),
        label + " nodes", mesh == atRest ? Doubles.adopt() : mesh.coordinates());
  }

  static DeformedConfiguration fromEntries(Map<String, Doubles> stored, String label, Mesh atRest) {
    Doubles nodes = stored.getOrDefault(label + " nodes", Doubles.adopt());
    BitSet absent = new BitSet();
    Arrays.stream(stored.getOrDefault(label + " absent", Doubles.adopt()).toArray())
        .forEach(element -> absent.set((int) element));
    return new DeformedConfiguration(
        nodes.size() == 0 ? atRest : atRest.withCoordinates(nodes),
        absent,
        stored.getOrDefault(label + " time", Doubles.adopt(0)).get(0));
  }

  /**
   * Whether any node of some faces has moved, since an earlier configuration, by more than a share
   * of the face's size.
   */
  boolean hasMovedFrom(DeformedConfiguration earlier, int[] faces, double share) {
    return mesh != earlier.mesh
        && Arrays.stream(faces)
            .anyMatch(
                face -> {
                  double reach = share * earlier.mesh.faceCell(face).extent().diagonal();
                  return Arrays.stream(mesh.faceNodes(face))
                      .anyMatch(
                          node ->
                              Points.distance(mesh.point(node), earlier.mesh.point(node)) > reach);
                });
  }
}
