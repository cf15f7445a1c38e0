package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;

/**
 * A greedy graph colouring of ranges of elements. Ranges of one colour share no node, so they can
 * be assembled in parallel.
 */
final class Colouring {
  private final Elements all;
  private final int[] elements;

  /** For each node, a bit for each colour that has it. */
  private final long[] takenAt;

  private Colouring(Mesh mesh, int[] elements) {
    all = mesh.elements();
    this.elements = elements;
    takenAt = new long[mesh.nodeCount()];
  }

  /** For each colour, its ranges of {@code span} elements. */
  static Sparsity of(Mesh mesh, int[] elements, int span) {
    int[] colours = new int[(elements.length + span - 1) / span];
    if (colours.length > 1) {
      new Colouring(mesh, elements).choose(colours, span);
    }
    return Sparsity.transposeOf(
        colours.length,
        Arrays.stream(colours).max().orElse(0) + 1,
        (task, out) -> out.accept(colours[task]));
  }

  private void choose(int[] colours, int span) {
    int spare = Long.SIZE;
    for (int task = 0; task < colours.length; task++) {
      int end = Math.min(elements.length, (task + 1) * span);
      long lowestFree = Long.lowestOneBit(~mark(task * span, end, 0));
      colours[task] = lowestFree == 0 ? spare++ : Long.numberOfTrailingZeros(lowestFree);
      mark(task * span, end, lowestFree);
    }
  }

  /**
   * Adds a colour to the nodes of some cells, and returns the mask of all colours at those nodes.
   */
  private long mark(int from, int to, long colour) {

    long taken = 0;
    for (int i = from; i < to; i++) {
      for (int local = all.type(elements[i]).nodeCount() - 1; local >= 0; local--) {
        int node = all.node(elements[i], local);
        takenAt[node] |= colour;
        taken |= takenAt[node];
      }
    }
    return taken;
  }
}
