package dev.quartet.formats.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An element type with the order of nodes that some file format gives it.
 *
 * @param places for each of our nodes, its place in that order
 */
public record FileElement(ElementType type, List<Integer> places) {
  public static FileElement inOurOrder(ElementType type) {
    return new FileElement(type, IntStream.range(0, type.nodeCount()).boxed().toList());
  }

  /** Each word of {@code nodes} is a corner, or the corners that a node lies midway between. */
  public static FileElement of(ElementType type, String nodes) {
    List<List<Integer>> theirs =
        Arrays.stream(nodes.split(" ", -1))
            .map(word -> word.chars().map(digit -> digit - '0').sorted().boxed().toList())
            .toList();
    return new FileElement(
        type,
        IntStream.range(0, type.nodeCount())
            .mapToObj(
                node -> Arrays.stream(type.cornersOf(node)).boxed().collect(Collectors.toList()))
            .map(theirs::indexOf)
            .toList());
  }

  public int nodeCount() {
    return type.nodeCount();
  }

  public int[] toOurOrder(int[] theirs) {
    int[] ours = new int[places.size()];
    Arrays.setAll(ours, node -> theirs[places.get(node)]);
    return ours;
  }
}
