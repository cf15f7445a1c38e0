package dev.quartet.fem.internal.mesh;

import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Splits faces into the groups that are connected through their nodes. */
public final class ConnectedFaces {
  private ConnectedFaces() {}

  /** Each group is in ascending order. */
  public static List<int[]> of(Mesh mesh, int[] faces) {
    Map<Integer, List<Integer>> facesAt = new HashMap<>();
    for (int face : faces) {
      Arrays.stream(mesh.faceNodes(face))
          .forEach(node -> facesAt.computeIfAbsent(node, key -> new ArrayList<>()).add(face));
    }
    Set<Integer> seen = new HashSet<>();
    List<int[]> groups = new ArrayList<>();
    for (int seed : faces) {
      IntList group = new IntList();
      if (seen.add(seed)) {
        group.add(seed);
        for (int i = 0; i < group.size(); i++) {
          for (int node : mesh.faceNodes(group.get(i))) {
            facesAt.getOrDefault(node, List.of()).stream().filter(seen::add).forEach(group::add);
          }
        }
        groups.add(Arrays.stream(group.toArray()).sorted().toArray());
      }
    }
    return groups;
  }
}
