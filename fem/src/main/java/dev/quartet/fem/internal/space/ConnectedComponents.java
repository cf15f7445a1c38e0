package dev.quartet.fem.internal.space;

import java.util.stream.IntStream;

/** Finds the connected components of a space, by union-find over its elements. */
final class ConnectedComponents {
  private ConnectedComponents() {}

  static int[] of(Space space) {
    int[] roots = IntStream.range(0, space.size()).toArray();
    space.domain().elements().forEach(element -> join(space, element, roots));
    int[] pieces = new int[roots.length];
    for (int index = 0, count = 0; index < pieces.length; index++) {
      pieces[index] = roots[index] == index ? count++ : pieces[roots[index]];
    }
    return pieces;
  }

  private static void join(Space space, int element, int[] roots) {
    int count = space.size(space.mesh().type(element));
    int first = count > 1 ? root(roots, space.index(element, 0)) : 0;
    for (int local = 1; local < count; local++) {
      int other = root(roots, space.index(element, local));
      roots[Math.max(first, other)] = Math.min(first, other);
      first = Math.min(first, other);
    }
  }

  private static int root(int[] roots, int index) {
    int at = index;
    while (roots[at] != at) {
      roots[at] = roots[roots[at]];
      at = roots[at];
    }
    return at;
  }
}
