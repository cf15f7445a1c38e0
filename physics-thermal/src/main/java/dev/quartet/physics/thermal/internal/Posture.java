package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Mesh;
import java.util.Arrays;
import java.util.BitSet;

/** Where a mesh's nodes are at some moment, and which of its elements are absent. */
record Posture(Mesh mesh, BitSet absent, double time) {
  static Posture atRest(Mesh mesh) {
    return new Posture(mesh, new BitSet(), 0);
  }

  /**
   * Whether any node of some faces has moved, since another posture, by over a share of the face.
   */
  boolean hasMovedFrom(Posture earlier, int[] faces, double share) {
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
