package dev.quartet.fem.internal.space;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Finds the outer boundaries of plane bodies, as distinct from those of their holes. */
public final class OuterBoundaries {
  private OuterBoundaries() {}

  /** For each body, the first function of a nodal space on its outer boundary. */
  public static IntStream firstNodes(Domain domain, Space space) {
    Mesh mesh = domain.mesh();
    int[] faces = domain.outerFaces().toArray();
    Map<Integer, List<int[]>> facesAt = new HashMap<>();
    Arrays.stream(faces)
        .mapToObj(mesh::faceNodes)
        .forEach(
            nodes ->
                Arrays.stream(nodes)
                    .forEach(
                        node ->
                            facesAt.computeIfAbsent(node, key -> new ArrayList<>()).add(nodes)));
    int[] pieces = space.pieces();
    Map<Integer, Integer> leftmost = new TreeMap<>();
    mesh.nodesOn(faces)
        .forEach(
            node ->
                leftmost.merge(
                    pieces[space.indexAt(node)],
                    node,
                    (a, b) -> mesh.coordinate(b, 0) < mesh.coordinate(a, 0) ? b : a));
    return leftmost.values().stream().mapToInt(start -> space.indexAt(firstOfLoop(start, facesAt)));
  }

  private static int firstOfLoop(int start, Map<Integer, List<int[]>> facesAt) {
    TreeSet<Integer> reached = new TreeSet<>(List.of(start));
    for (Deque<Integer> waiting = new ArrayDeque<>(reached); !waiting.isEmpty(); ) {
      requireNonNull(facesAt.get(waiting.remove())).stream()
          .flatMapToInt(Arrays::stream)
          .filter(reached::add)
          .forEach(waiting::add);
    }
    return reached.first();
  }
}
