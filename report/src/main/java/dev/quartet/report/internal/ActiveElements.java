package dev.quartet.report.internal;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Recovers which elements are active from a nodal field that gives the active fraction of the
 * elements at each node.
 */
final class ActiveElements {
  private final Domain domain;
  private final Sparsity elementsAt;
  private final double[] shares;
  private final BitSet settled = new BitSet();
  private final BitSet absent = new BitSet();

  private ActiveElements(Domain domain, double[] shares) {
    this.domain = domain;
    this.shares = shares;
    elementsAt = domain.mesh().topology().elementsAt();
  }

  /**
   * The inactive elements. Where the fractions are ambiguous, as in a chequerboard, an element
   * counts as active.
   */
  static BitSet absent(Domain domain, double[] shares) {
    ActiveElements presence = new ActiveElements(domain, shares);
    int[] open = IntStream.range(0, shares.length).toArray();
    for (int before = -1; open.length != before; ) {
      before = open.length;
      open = Arrays.stream(open).filter(node -> !presence.settle(node)).toArray();
    }
    return presence.absent;
  }

  /**
   * Decides the undecided elements at a node, if they must all be active or all be inactive.
   * Returns whether it could.
   */
  private boolean settle(int node) {
    int count = 0;
    int present = 0;
    int inDoubt = 0;
    for (int at = elementsAt.start(node); at < elementsAt.end(node); at++) {
      int element = elementsAt.column(at);
      if (domain.contains(element)) {
        count++;
        inDoubt += settled.get(element) ? 0 : 1;
        present += settled.get(element) && !absent.get(element) ? 1 : 0;
      }
    }
    long lacking = Math.round(shares[node] * count) - present;
    if (lacking > 0 && lacking < inDoubt) {
      return false;
    }
    for (int at = elementsAt.start(node); at < elementsAt.end(node); at++) {
      int element = elementsAt.column(at);
      if (domain.contains(element) && !settled.get(element)) {
        settled.set(element);
        absent.set(element, lacking <= 0);
      }
    }
    return true;
  }
}
